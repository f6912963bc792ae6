package org.flexslot.solver.search;

import org.flexslot.model.problem.Design;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Scored;

/**
 * The best that a search has found for one design.
 *
 * @param origin the kind of task that found it
 * @param singleChannelBound the fewest slots that one channel could do with; 0 if unknown
 * @param slotsWithoutVariants the length found for one schedule of all signals; 0 if not compared
 */
public record BestSchedule(
        Design design,
        Scored scored,
        LowerBound bound,
        String origin,
        int singleChannelBound,
        int slotsWithoutVariants) {
    public Schedule schedule() {
        return scored.schedule();
    }

    public int slots() {
        return scored.score().slots();
    }
}
