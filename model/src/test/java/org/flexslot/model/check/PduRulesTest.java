package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.check.TestBus.key;

import java.util.List;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PduRulesTest {
    private final TestBus bus = new TestBus(TestBus.PDUS).signal("x", "Left");

    @ParameterizedTest
    @CsvSource({"P,0,true", "Q,0,false", "P,8,false"})
    void aSignalLivesInOnePduAtOnePosition(String pdu, int position, boolean isValid) {
        send(4, pdu("P", 2, bus.at("x", 0)), 0, 63);
        assertThat(send(5, pdu(pdu, 2, bus.at("x", position)), 16, 63).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P1, "x")));
    }

    @ParameterizedTest
    @CsvSource({"8,true", "9,false"})
    void aSignalLiesInsideItsPdu(int position, boolean isValid) {
        assertThat(send(4, pdu("P", 2, bus.at("x", position)), 0, 63).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P1, "x")));
    }

    @ParameterizedTest
    @CsvSource({
        "Msg,3,15,false,true",
        "Msg_2,3,15,false,true",
        "Other,3,15,false,false",
        "Msg,4,15,false,false",
        "Msg,3,8,false,false",
        "Msg,3,15,true,false"
    })
    void aMessageKeepsItsNameLengthAndLayout(String name, int bytes, int position, boolean bigEndian, boolean isValid) {
        bus.messages.add(pdu("Msg", 3, bus.at("x", 15)));
        assertThat(send(4, pdu(name, bytes, SignalInstance.at(0, position, bigEndian)), 0, 63)
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P1, "x")));
    }

    @Test
    void whatAMessageLeavesOpenIsFree() {
        bus.messages.add(pdu("Msg", 0, bus.at("x", SignalInstance.NONE)));
        assertThat(send(4, pdu("Msg", 5, bus.at("x", 11)), 0, 63).faults()).isEmpty();
    }

    @Test
    void dynamicFramesCountOnlyWhereEventsAreScheduled() {
        send(4, pdu("P", 1, bus.at("x", 0)), 0, 63);
        assertThat(send(11, pdu("Q", 1, bus.at("x", 0)), 0, SignalInstance.NONE).faults())
                .containsExactly(key(Rule.P1, "x"));
        assertThat(bus.settings(old -> old.withProfile(TestBus.pdus(true, 0, Profile.NO_EVENTS)))
                        .faults())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"8,true", "48,true", "12,false", "56,false"})
    void aPduIsOnWholeBytesOfItsFrame(int position, boolean isValid) {
        assertThat(send(4, pdu("P", 2, bus.at("x", 0)), position, 0).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P2, "P")));
    }

    @ParameterizedTest
    @CsvSource({"16,true", "8,false"})
    void pdusShareNoByteEvenIfItIsUnused(int position, boolean isValid) {
        bus.signal("y", "Left")
                .frame(
                        "Left",
                        A,
                        new FrameTiming(4, 0, 2),
                        new Frame.PduInstance(pdu("P", 2, bus.at("x", 0)), 0, 63),
                        bus.alone("y", position, 62));
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.P2, "yPdu")));
    }

    @ParameterizedTest
    @CsvSource({"16,true", "63,true", "-1,false", "15,false"})
    void aPduHasAnUpdateBitOutsideAllPdus(int updateBit, boolean isValid) {
        assertThat(send(4, pdu("P", 2, bus.at("x", 0)), 0, updateBit).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P3, "P")));
    }

    @Test
    void anUpdateBitIsInsideTheFrame() {
        assertThat(send(4, pdu("P", 2, bus.at("x", 0)), 0, 64).faults()).contains(key(Rule.P3, "P"));
    }

    @Test
    void pdusShareNoUpdateBit() {
        bus.signal("y", "Left")
                .frame("Left", A, new FrameTiming(4, 0, 2), bus.alone("x", 0, 63), bus.alone("y", 8, 63));
        assertThat(bus.faults()).contains(key(Rule.P3, "yPdu")).doesNotContain(key(Rule.P3, "xPdu"));
    }

    @Test
    void updateBitsCanBeTurnedOff() {
        bus.settings(old -> old.withProfile(TestBus.pdus(false, 0, 0)));
        assertThat(send(4, pdu("P", 8, bus.at("x", 0)), 0, SignalInstance.NONE).faults())
                .isEmpty();
    }

    @Test
    void looseSignalsKnowNoneOfTheseRules() {
        bus.settings(old -> old.withProfile(Profile.SIGNALS));
        assertThat(send(4, pdu("P", 1, bus.at("x", 9)), 3, SignalInstance.NONE).faults())
                .isEmpty();
    }

    private static Pdu pdu(String name, int bytes, SignalInstance signal) {
        return Pdu.of(name, bytes, List.of(signal));
    }

    private TestBus send(int slot, Pdu pdu, int position, int updateBit) {
        return bus.frame("Left", A, new FrameTiming(slot, 0, 2), new Frame.PduInstance(pdu, position, updateBit));
    }
}
