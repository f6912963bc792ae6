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
public record Built(@Nullable Schedule schedule, int lengthA, int lengthB) {
    static Built of(Workspace workspace, Schedule schedule) {
        boolean isWanted = Score.of(workspace.instance().network(), schedule).beats(workspace.cutoff());
        return new Built(isWanted ? schedule : null, schedule.length(Channel.A), schedule.length(Channel.B));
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
