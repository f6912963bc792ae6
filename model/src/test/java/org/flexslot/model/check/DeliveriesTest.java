package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;
import static org.flexslot.model.check.TestBus.key;

import java.util.List;
import org.flexslot.model.Profile;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveriesTest {
    private final TestBus bus = new TestBus(Profile.SIGNALS);

    @Test
    void aSignalIsSentByItsSender() {
        assertThat(bus.signal("x", "Left").faults()).containsExactly(key(Rule.R2, "x"));
        assertThat(bus.send("x", "One", A, 1, 0, 2).faults()).containsExactly(key(Rule.R2, "x"));
    }

    @Test
    void andByNobodyElseButTheGateway() {
        assertThat(bus.signal("x", "Left").send("x", "Left", A, 4, 0, 2).faults())
                .isEmpty();
        assertThat(bus.send("x", "One", B, 1, 0, 2).faults()).containsExactly(key(Rule.R2, "x"));
    }

    @Test
    void aSenderUsesOnlyItsOwnChannel() {
        assertThat(bus.signal("x", "Left").send("x", "Left", B, 4, 0, 2).faults())
                .containsExactly(key(Rule.R2, "x"));
    }

    @Test
    void aDynamicFrameDoesNotDeliverACyclicSignal() {
        assertThat(bus.signal("x", "Left").send("x", "Left", A, 11, 0, 2).faults())
                .containsExactly(key(Rule.R2, "x"));
    }

    @ParameterizedTest
    @CsvSource({"10000,1,true", "10000,2,true", "10000,4,false", "19999,4,false", "25000,5,true", "20000,5,false"})
    void aSignalIsSentAtLeastOncePerPeriod(long period, int repetition, boolean isValid) {
        bus.signal("x", "Left").timing(Timing.every(period)).send("x", "Left", A, 4, 0, repetition);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R2, "x")));
    }

    @ParameterizedTest
    @CsvSource({"2,true", "1,false"})
    void severalFramesMayShareThatDuty(int secondBase, boolean isValid) {
        bus.signal("x", "Left").send("x", "Left", A, 4, 0, 4).send("x", "Left", A, 4, secondBase, 4);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R2, "x")));
    }

    @ParameterizedTest
    @CsvSource({"4,0,0,true", "5,0,0,false", "4,1,0,false", "4,0,8,false"})
    void aSignalHasOnePositionInAllVariants(int slot, int base, int position, boolean isValid) {
        bus.variants("Base", "Sport")
                .signal("x", "Left")
                .send("x", "Left", A, 4, 0, 2)
                .frameIn(0);
        bus.frame("Left", A, new FrameTiming(slot, base, 2), bus.alone("x", position, 63))
                .frameIn(1);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R2, "x")));
    }

    @Test
    void aReceiverOnTheOtherChannelNeedsAnImage() {
        assertThat(bus.signal("x", "Left", "Right", "One")
                        .send("x", "Left", A, 4, 0, 2)
                        .faults())
                .containsExactly(key(Rule.R3, "x"));
        assertThat(bus.send("x", "GW", B, 5, 0, 2).faults()).isEmpty();
    }

    @Test
    void unlessItSharesNoVariantWithTheSignal() {
        bus.variants("Base", "Sport")
                .fitted("Right", 1)
                .signal("x", "Left", "Right")
                .signalIn(0);
        assertThat(bus.send("x", "Left", A, 4, 0, 2).frameIn(0).faults()).isEmpty();
        assertThat(bus.fitted("Right", 0).faults()).containsExactly(key(Rule.R3, "x"));
    }

    @Test
    void aCommonSenderServesBothChannelsItself() {
        assertThat(bus.signal("x", "One", "Left", "Right")
                        .send("x", "One", A, 1, 0, 2)
                        .send("x", "GW", B, 3, 0, 2)
                        .faults())
                .containsExactly(key(Rule.R3, "x"));
    }

    @ParameterizedTest
    @CsvSource({"0,6,1,true", "1,4,0,false", "0,5,0,false", "0,4,1,true", "0,4,0,false", "0,6,0,true", "1,6,0,false"})
    void anImageFollowsItsOriginal(int originalBase, int imageSlot, int imageBase, boolean isValid) {
        bus.signal("x", "Left", "Right")
                .send("x", "Left", A, 5, originalBase, 2)
                .send("x", "GW", B, imageSlot, imageBase, 2);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R4, "x")));
    }

    @ParameterizedTest
    @CsvSource({"4,0,0,true", "5,0,0,false", "4,1,0,false", "4,0,8,false"})
    void aFaultTolerantSignalHasOnePositionOnBothChannels(int slot, int base, int position, boolean isValid) {
        assertThat(bus.signal("x", "One")
                        .faultTolerant()
                        .send("x", "One", A, 4, 0, 2)
                        .faults())
                .containsExactly(key(Rule.R5, "x"));
        bus.frame("One", B, new FrameTiming(slot, base, 2), bus.alone("x", position, 63));
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R5, "x")));
    }

    @Test
    void unlessThereIsOnlyOne() {
        assertThat(bus.singleChannel(Wiring.A)
                        .signal("x", "One")
                        .faultTolerant()
                        .send("x", "One", A, 4, 0, 2)
                        .faults())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0,false", "1,true", "2,true", "3,false"})
    void aSignalIsSentWithinItsWindow(int base, boolean isValid) {
        bus.signal("x", "Left").timing(window(20_000, 5000, 15_000)).send("x", "Left", A, 4, base, 4);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R6, "x")));
    }

    @ParameterizedTest
    @CsvSource({"1,true", "2,true", "3,false"})
    void soIsItsImage(int base, boolean isValid) {
        bus.signal("x", "Left", "Right").timing(window(20_000, 5000, 15_000));
        assertThat(bus.send("x", "Left", A, 4, 1, 4)
                        .send("x", "GW", B, 5, base, 4)
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R6, "x")));
    }

    @ParameterizedTest
    @CsvSource({"2,true", "4,false"})
    void aWindowHoldsInEveryPeriodAlthoughTheyDrift(int repetition, boolean isValid) {
        bus.signal("x", "Left").timing(window(25_000, 0, 10_000)).send("x", "Left", A, 4, 0, repetition);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R6, "x")));
    }

    /** The original lasts from 300 to 400 us, so slot 10 is the first that the gateway can fill. */
    @ParameterizedTest
    @CsvSource({"10,0,true", "9,0,false", "4,0,false", "5,1,true", "3,0,true"})
    void anImageOfAPduWaitsForTheGatewayAndEndsWithinAPeriod(int slot, int base, boolean isValid) {
        TestBus pdus = new TestBus(TestBus.PDUS).signal("x", "Left", "Right");
        assertThat(pdus.send("x", "Left", A, 4, 0, 2)
                        .send("x", "GW", B, slot, base, 2)
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P4, "x")));
    }

    @ParameterizedTest
    @CsvSource({"6,true", "5,false"})
    void aStatedDelayAlsoHoldsForLooseSignals(int slot, boolean isValid) {
        bus.settings(old -> old.withProfile(Profile.SIGNALS.withGateway(new Profile.Gateway(100, ""))));
        assertThat(bus.signal("x", "Left", "Right")
                        .send("x", "Left", A, 4, 0, 2)
                        .send("x", "GW", B, slot, 0, 2)
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P4, "x")));
    }

    @ParameterizedTest
    @CsvSource({"1,2", "2,1"})
    void whereOneOfThemIsSentMoreOftenTheSlowerCounts(int original, int image) {
        TestBus pdus = new TestBus(TestBus.PDUS).signal("x", "Left", "Right");
        assertThat(pdus.send("x", "Left", A, 4, 0, original)
                        .send("x", "GW", B, 5, 0, image)
                        .faults())
                .isEmpty();
    }

    /** With slots of 400 us, the longest wait may be 2.9 ms. */
    @ParameterizedTest
    @CsvSource({"10,true", "9,false", "5,false"})
    void aPeriodOfHalfACycleTakesTwoEvenlySpacedSlots(int second, boolean isValid) {
        bus.parameters.put(ProtocolParameters.STATIC_SLOT, "400");
        assertThat(bus.signal("x", "Left")
                        .timing(Timing.every(2500))
                        .send("x", "Left", A, 4, 0, 1)
                        .faults())
                .containsExactly(key(Rule.P8, "x"));
        assertThat(bus.send("x", "Left", A, second, 0, 1).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P8, "x")));
    }

    private static Timing window(long period, long release, long deadline) {
        return new Timing(period, release, deadline, 0, Timing.SendType.CYCLIC);
    }
}
