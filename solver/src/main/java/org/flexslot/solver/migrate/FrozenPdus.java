package org.flexslot.solver.migrate;

import java.util.List;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.TabuSearch;

/** How version 2 formed its PDUs: once, before the search, and for a wiring of its own. */
final class FrozenPdus {
    private static final long WIRING_WORK = 8_000_000;
    private static final int LEAST_SPARE_SHARE = 64;
    private static final int MOST_SPARE_SHARE = 4;

    private FrozenPdus() {}

    /** Where buffers were short, slow signals joined faster PDUs, ever more freely until a rough schedule had enough. */
    static Grouping of(Problem stated) {
        if (stated.loose().count() == 0) {
            return Grouping.NONE;
        }
        Problem problem = stated.keeping(List.of(), List.of(), List.of());
        Instance instance = Instance.of(problem);
        // Its bounds knew nothing of whole bytes and copies.
        Instance plain = Instance.of(problem.withLoose(Loose.NONE));
        Assignment wiring = new TabuSearch(plain, new LoadModel(plain), SenderBounds.demand(plain), 1)
                .search(List.of(), WIRING_WORK)
                .get(0)
                .assignment();
        Grouping best = FrozenGrouping.group(problem, wiring, 0);
        int least = instance.isShortOfFrames() ? missingBuffers(instance.groupedBy(best), wiring) : 0;
        for (int share = LEAST_SPARE_SHARE; least > 0 && share >= MOST_SPARE_SHARE; share /= 2) {
            Grouping fewer = FrozenGrouping.group(
                    problem, wiring, (double) problem.network().bus().usableBits() / share);
            int missing = missingBuffers(instance.groupedBy(fewer), wiring);
            best = missing < least ? fewer : best;
            least = Math.min(missing, least);
        }
        return best;
    }

    private static int missingBuffers(Instance grouped, Assignment wiring) {
        return Score.atBest(grouped.problem(), new ScheduleBuilder(grouped, wiring, List.of(), 0, 1).build())
                .missingBuffers();
    }
}
