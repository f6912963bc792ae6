package org.flexslot.solver.pdu;

import java.util.List;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.TabuSearch;

/** PDUs, and the wiring that they are formed for. The seed is fixed, so the same input has the same PDUs in every run. */
public record Formed(Grouping grouping, Assignment wiring) {
    /** The work of the search for that wiring, which the later search can hardly leave. */
    private static final long WIRING_WORK = 8_000_000;

    /** One PDU fewer is at first worth this part of a slot; less saves hardly any. */
    private static final int LEAST_SPARE_SHARE = 64;

    /** It is at last worth this part, beyond which the slots grow faster than the buffers shrink. */
    private static final int MOST_SPARE_SHARE = 4;

    /** Where buffers are short, slow signals join faster PDUs, ever more freely until a rough schedule has enough. */
    public static Formed of(Instance ungrouped) {
        Instance instance = ungrouped.with(ungrouped.problem().keeping(List.of(), List.of(), List.of()));
        Problem problem = instance.problem();
        Assignment wiring = new TabuSearch(instance, new LoadModel(instance), SenderBounds.demand(instance), 1)
                .search(List.of(), WIRING_WORK)
                .get(0)
                .assignment();
        Grouping best = PduGrouping.group(problem, wiring, 0);
        int least = instance.isShortOfFrames() ? missingBuffers(instance, best, wiring) : 0;
        for (int share = LEAST_SPARE_SHARE; least > 0 && share >= MOST_SPARE_SHARE; share /= 2) {
            Grouping fewer = PduGrouping.group(
                    problem, wiring, (double) problem.network().bus().usableBits() / share);
            int missing = missingBuffers(instance, fewer, wiring);
            best = missing < least ? fewer : best;
            least = Math.min(missing, least);
        }
        return new Formed(best, wiring);
    }

    private static int missingBuffers(Instance ungrouped, Grouping grouping, Assignment wiring) {
        Instance grouped = ungrouped.with(grouping.applyTo(ungrouped.problem()));
        return Score.atBest(grouped.problem(), new ScheduleBuilder(grouped, wiring, List.of(), 0, 1).build())
                .missingBuffers();
    }
}
