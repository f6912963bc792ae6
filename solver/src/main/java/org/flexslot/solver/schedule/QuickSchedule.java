package org.flexslot.solver.schedule;

import java.util.List;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.TabuSearch;

/** A good schedule in one go: a short search for an assignment, then first fit. */
public final class QuickSchedule {
    /** The work of the search before the first schedule, which the user is waiting for. */
    public static final long FIRST_WIRING_WORK = 1_000_000;

    private QuickSchedule() {}

    public static Schedule of(Instance instance, LoadModel loadModel, int[] ecuDemand, int effort, long seed) {
        return of(instance, loadModel, ecuDemand, List.of(), FIRST_WIRING_WORK, effort, seed);
    }

    /** Takes assignments to beat, and the work of the search for one. */
    public static Schedule of(
            Instance instance,
            LoadModel loadModel,
            int[] ecuDemand,
            List<Assignment> known,
            long wiringWork,
            int effort,
            long seed) {
        Candidate best = new TabuSearch(instance, loadModel, ecuDemand, seed)
                .search(known, wiringWork)
                .get(0);
        return new ScheduleBuilder(instance, best.assignment(), List.of(), effort, seed).build();
    }
}
