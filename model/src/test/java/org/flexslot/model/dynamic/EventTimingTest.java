package org.flexslot.model.dynamic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventTimingTest {

    @Test
    void withoutAnyStatementTheUsualGapIsAlsoTheDeadline() {
        assertThat(EventTiming.of(Timing.NONE, List.of(Timing.NONE), Profile.AUTOSAR))
                .isEqualTo(new EventTiming(100_000, 100_000));
    }

    @Test
    void theShortestStatedGapHolds() {
        assertThat(EventTiming.of(gap(50), List.of(Timing.NONE, gap(20)), Profile.AUTOSAR))
                .isEqualTo(new EventTiming(20, 20));
        assertThat(EventTiming.of(gap(10), List.of(gap(20)), Profile.AUTOSAR).gap())
                .isEqualTo(10);
    }

    @Test
    void theProfilesGapWinsOverTheInputsButNotOverAPeriod() {
        Profile usual = Profile.AUTOSAR;
        Profile profile = new Profile(usual.kind(), true, 3, usual.gateway(), usual.buffers(), usual.segment(), 70);
        assertThat(EventTiming.of(gap(20), List.of(), profile).gap()).isEqualTo(70);
        assertThat(EventTiming.of(Timing.every(500), List.of(), profile).gap()).isEqualTo(500);
    }

    @ParameterizedTest
    @CsvSource({"CYCLIC,20,500", "CYCLIC_AND_EVENT,20,20", "CYCLIC_AND_EVENT,900,500", "EVENT,900,900"})
    void aPeriodCountsAsTheSendTypeSays(Timing.SendType type, long stated, long gap) {
        assertThat(EventTiming.of(new Timing(500, 0, Timing.NO_DEADLINE, stated, type), List.of(), Profile.AUTOSAR)
                        .gap())
                .isEqualTo(gap);
    }

    @Test
    void theTightestDeadlineCountsFromItsRelease() {
        List<Timing> signals = List.of(
                new Timing(0, 0, 30, 0, Timing.SendType.EVENT), new Timing(0, 15, 40, 0, Timing.SendType.EVENT));
        assertThat(EventTiming.of(gap(50), signals, Profile.AUTOSAR)).isEqualTo(new EventTiming(50, 25));
    }

    @ParameterizedTest
    @CsvSource({"50,25", "25,50"})
    void theLimitIsTheShorterOfGapAndDeadline(long gap, long deadline) {
        assertThat(new EventTiming(gap, deadline).limit()).isEqualTo(25);
    }

    private static Timing gap(long micros) {
        return new Timing(0, 0, Timing.NO_DEADLINE, micros, Timing.SendType.EVENT);
    }
}
