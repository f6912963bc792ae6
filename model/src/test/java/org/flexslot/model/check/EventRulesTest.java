package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;
import static org.flexslot.model.check.TestBus.key;

import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Profile;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dynamic segment starts at id 11. A frame of 8 bytes takes four minislots, so it can start in 37 of the 40. */
class EventRulesTest {
    private final TestBus bus = new TestBus(TestBus.PDUS);

    @Test
    void anEventHasAFrameFromItsSender() {
        assertThat(event("x", "Left").faults()).containsExactly(key(Rule.P9, "x"));
        assertThat(bus.send("x", "One", A, 11, 0, 1).faults()).containsExactly(key(Rule.P9, "x"));
        assertThat(bus.send("x", "Left", A, 12, 0, 1).faults()).isEmpty();
    }

    @Test
    void theFaultNamesItsMessageIfItHasOne() {
        event("x", "Left").messages.add(Pdu.of("Msg", 1, List.of(bus.at("x", 0))));
        assertThat(bus.faults()).containsExactly(key(Rule.P9, "Msg"));
    }

    @Test
    void eventsCanBeLeftOut() {
        assertThat(event("x", "Left")
                        .settings(old -> old.withProfile(TestBus.pdus(true, 0, Profile.NO_EVENTS)))
                        .faults())
                .isEmpty();
        assertThat(bus.settings(old -> old.withProfile(Profile.SIGNALS)).faults())
                .isEmpty();
    }

    @Test
    void anEventNeedsAFrameOnlyInItsOwnVariants() {
        event("x", "Left").variants("Base", "Sport").signalIn(1);
        assertThat(bus.send("x", "Left", A, 11, 0, 1).frameIn(0).faults()).containsExactly(key(Rule.P9, "x"));
        assertThat(bus.frameIn(1).faults()).isEmpty();
    }

    @Test
    void anEventReachesEachChannelThatNeedsIt() {
        assertThat(event("x", "Left", "Right").send("x", "Left", A, 11, 0, 1).faults())
                .containsExactly(key(Rule.P9, "x"));
        assertThat(bus.send("x", "GW", B, 11, 0, 1).faults()).isEmpty();
    }

    @Test
    void aFaultTolerantEventIsOnBothChannels() {
        assertThat(event("x", "One")
                        .faultTolerant()
                        .send("x", "One", A, 11, 0, 1)
                        .faults())
                .containsExactly(key(Rule.P9, "x"));
        assertThat(bus.send("x", "One", B, 11, 0, 1).faults()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1,100000,5040,true",
        "1,100000,5039,false",
        "4,100000,20040,true",
        "4,100000,20039,false",
        "1,5040,100000,true",
        "1,5039,100000,false"
    })
    void anEventArrivesBeforeItsDeadlineAndBeforeTheNext(int repetition, long gap, long deadline, boolean isValid) {
        bus.signal("x", "Left").timing(timing(gap, deadline)).send("x", "Left", A, 11, 0, repetition);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.P9, "xPdu")));
    }

    @ParameterizedTest
    @CsvSource({"10580,true", "10579,false"})
    void theWayThroughTheGatewayCounts(long deadline, boolean isValid) {
        bus.signal("x", "Left", "Right").timing(timing(100_000, deadline));
        assertThat(bus.send("x", "Left", A, 11, 0, 1)
                        .send("x", "GW", B, 11, 0, 1)
                        .faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P9, "xPdu")));
    }

    @ParameterizedTest
    @CsvSource({"47,true", "48,false"})
    void aFrameThatCanNeverStartIsLate(int id, boolean isValid) {
        assertThat(event("x", "Left").send("x", "Left", A, id, 0, 1).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P9, "xPdu")));
    }

    @Test
    void aFrameOfUnknownRateCanStarveALaterOne() {
        event("x", "Left").send("x", "Left", A, 46, 0, 1);
        assertThat(bus.frame(
                                "One",
                                A,
                                new FrameTiming(11, 0, 1),
                                new Frame.PduInstance(Pdu.of("Transport", 8, List.of()), 0, SignalInstance.NONE))
                        .faults())
                .containsExactly(key(Rule.P9, "xPdu"));
    }

    @ParameterizedTest
    @CsvSource({"A,11,1,true", "A,12,0,true", "B,11,0,true", "A,11,0,false"})
    void dynamicFramesNeverMeet(Channel channel, int id, int base, boolean isValid) {
        bus.frame("Left", A, new FrameTiming(11, 0, 2)).frame("One", channel, new FrameTiming(id, base, 2));
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "F2")));
    }

    @Test
    void aThirdFrameMayMeetTheFirst() {
        bus.frame("Left", A, new FrameTiming(11, 0, 2)).frame("One", A, new FrameTiming(11, 1, 2));
        assertThat(bus.frame("Two", A, new FrameTiming(11, 2, 4)).faults()).containsExactly(key(Rule.R7, "F3"));
    }

    @ParameterizedTest
    @CsvSource({"2047,true", "2048,false"})
    void frameIdsEndAt2047(int id, boolean isValid) {
        assertThat(bus.frame("Left", A, new FrameTiming(id, 0, 1)).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P9, "F1")));
    }

    @ParameterizedTest
    @CsvSource({"A,true", "B,false"})
    void aDynamicFrameIsOnAChannelOfItsSender(Channel channel, boolean isValid) {
        assertThat(bus.frame("Left", channel, new FrameTiming(11, 0, 1)).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R2, "F1")));
    }

    @ParameterizedTest
    @CsvSource({"37,true", "38,false"})
    void noControllerStartsAFrameThatWouldRunPastTheSegment(int latestTx, boolean isValid) {
        bus.controller("Left", ProtocolParameters.LATEST_TX, latestTx);
        assertThat(bus.frame("Left", A, new FrameTiming(11, 0, 1)).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P9, "F1")));
    }

    @ParameterizedTest
    @CsvSource({"4,true", "3,false"})
    void aFrameFitsItsControllersDynamicPayload(int words, boolean isValid) {
        bus.controller("Left", ProtocolParameters.DYNAMIC_PAYLOAD, words);
        assertThat(bus.frame("Left", A, new FrameTiming(11, 0, 1)).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P9, "F1")));
    }

    private TestBus event(String name, String sender, String... receivers) {
        return bus.signal(name, sender, receivers).timing(timing(100_000, Timing.NO_DEADLINE));
    }

    private static Timing timing(long gap, long deadline) {
        return new Timing(0, 0, deadline, gap, Timing.SendType.EVENT);
    }
}
