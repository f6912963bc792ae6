package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;
import static org.flexslot.model.check.TestBus.key;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexslot.model.Profile;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlotUseTest {
    private final TestBus bus = new TestBus(Profile.SIGNALS);
    private final FrameTiming slot4 = new FrameTiming(4, 0, 2);

    @ParameterizedTest
    @CsvSource({"0,true", "56,true", "57,false", "-1,false", "200,false"})
    void aSignalLiesInsideTheFrame(int position, boolean isValid) {
        assertThat(holding(bus.signal("x", "Left").at("x", position)))
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "x")));
    }

    /** A payload of 12 bits has the low half of its second byte, where a big-endian signal ends. */
    @ParameterizedTest
    @CsvSource({"8,false,true", "9,false,false", "11,true,true", "15,true,false"})
    void aPayloadMayEndWithinAByte(int position, boolean bigEndian, boolean isValid) {
        bus.settings(old -> old.withPayloadBits(12)).signal("x", "Left").bits(4);
        assertThat(holding(SignalInstance.at(0, position, bigEndian)))
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "x")));
    }

    @Test
    void slotsCountFromOne() {
        bus.signal("x", "Left").frame("Left", A, new FrameTiming(0, 0, 2), bus.alone("x", 0, SignalInstance.NONE));
        assertThat(bus.faults()).containsExactly(key(Rule.R7, "x"));
    }

    /** The first signal has bits 4 to 11. */
    @ParameterizedTest
    @CsvSource({"12,false,true", "11,false,false", "3,true,true", "4,true,false", "15,true,false", "23,true,true"})
    void signalsShareNoBitInEitherByteOrder(int position, boolean bigEndian, boolean isValid) {
        bus.signal("x", "Left").signal("y", "Left");
        assertThat(holding(bus.at("x", 4), SignalInstance.at(1, position, bigEndian)))
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "y")));
    }

    @ParameterizedTest
    @CsvSource({"0,false", "1,true"})
    void unlessTheyShareNoVariant(int variant, boolean isValid) {
        bus.variants("Base", "Sport")
                .signal("x", "Left")
                .signalIn(0)
                .signal("y", "Left")
                .signalIn(variant);
        assertThat(holding(bus.at("x", 0), bus.at("y", 0))).isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "y")));
    }

    @ParameterizedTest
    @CsvSource({"1,false", "2,true"})
    void orAMultiplexerKeepsThemApart(long code, boolean isValid) {
        bus.signal("mode", "Left").signal("x", "Left").signal("y", "Left");
        assertThat(holding(bus.at("mode", 0), page(1, 1), page(2, code)))
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "y")));
    }

    @ParameterizedTest
    @CsvSource({"9,true", "8,false"})
    void aSignalsUpdateBitIsTaken(int position, boolean isValid) {
        bus.signal("x", "Left").signal("y", "Left");
        assertThat(holding(new SignalInstance(0, 0, false, 8, Optional.empty()), bus.at("y", position)))
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "y")));
    }

    @ParameterizedTest
    @CsvSource({"8,true", "7,false"})
    void soIsThatOfAPdu(int updateBit, boolean isValid) {
        assertThat(bus.signal("x", "Left")
                        .frame("Left", A, slot4, bus.alone("x", 0, updateBit))
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "x")));
    }

    @Test
    void everyOverlapIsFoundHoweverManyThereAre() {
        IntStream.range(0, 300).forEach(n -> bus.signal("s" + n, "Left"));
        assertThat(holding(IntStream.range(0, 300)
                        .mapToObj(n -> bus.at("s" + n, 0))
                        .toArray(SignalInstance[]::new)))
                .containsExactlyElementsOf(IntStream.range(1, 300)
                        .mapToObj(n -> key(Rule.R7, "s" + n))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"1,2,true", "2,4,false", "0,1,false"})
    void framesOfOneSlotNeverMeet(int base, int repetition, boolean isValid) {
        assertThat(bus.frame("Left", A, slot4)
                        .frame("Left", A, new FrameTiming(4, base, repetition))
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "F2")));
    }

    @ParameterizedTest
    @CsvSource({"V2_1,1,false", "V3_0,1,true", "V3_0,0,false"})
    void onlyProtocol3SharesASlotByCycle(Protocol protocol, int base, boolean isValid) {
        bus.settings(old -> old.withProtocol(protocol));
        assertThat(bus.frame("Left", A, slot4)
                        .frame("One", A, new FrameTiming(4, base, 2))
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R8, "A4")));
    }

    @Test
    void theChannelsHaveSlotsOfTheirOwn() {
        assertThat(bus.frame("Left", A, slot4).frame("Right", B, slot4).faults())
                .isEmpty();
    }

    @Test
    void aKeySlotIsOwnedInEveryCycleEvenIfEmpty() {
        bus.settings(old -> old.withProtocol(Protocol.V3_0));
        assertThat(bus.frame("Right", B, new FrameTiming(1, 63, 64)).faults()).containsExactly(key(Rule.R8, "B1"));
    }

    @Test
    void nodesThatShareNoVariantMayShareASlot() {
        bus.variants("Base", "Sport")
                .node("Other", Role.FREE, Wiring.A)
                .fitted("Left", 0)
                .fitted("Other", 1);
        assertThat(bus.frame("Left", A, slot4)
                        .frameIn(0)
                        .frame("Other", A, slot4)
                        .frameIn(1)
                        .faults())
                .isEmpty();
        // It owns the slot also where it leaves it empty.
        assertThat(bus.fitted("Left", 1).faults()).containsExactly(key(Rule.R8, "A4"));
    }

    private List<Fault.Key> holding(SignalInstance... signals) {
        return bus.frame(
                        "Left",
                        A,
                        slot4,
                        new Frame.PduInstance(Pdu.of("P", 8, List.of(signals)), 0, SignalInstance.NONE))
                .faults();
    }

    private static SignalInstance page(int signal, long code) {
        return new SignalInstance(
                signal, 8, false, SignalInstance.NONE, Optional.of(new SignalInstance.Selection(0, List.of(code))));
    }
}
