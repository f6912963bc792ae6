package org.flexslot.solver.search;

import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of building a schedule.
 *
 * @param schedule null if it missed its cutoff, and is not worth sending or checking
 */
public record Built(@Nullable Schedule schedule, int lengthA, int lengthB, boolean hasBuffers) {
    static Built of(Workspace workspace, Schedule schedule) {
        Score score = Score.of(workspace.instance().network(), schedule);
        return new Built(
                score.beats(workspace.cutoff()) ? schedule : null,
                schedule.length(Channel.A),
                schedule.length(Channel.B),
                score.excess() == 0);
    }

    Stream<String> faults(ResultCheck check) {
        return schedule == null ? Stream.empty() : check.scheduleFaults(schedule);
    }

    void offerTo(SearchState state, Task<?> origin) {
        if (schedule != null) {
            state.offer(schedule, origin);
        }
    }
}
