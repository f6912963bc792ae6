package org.flexslot.coordinator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.StopReason;
import org.flexslot.solver.search.Workspace;

/** Runs a plan without actors, finishing its open jobs in random order and some of them twice. */
public final class PlanDriver {
    private final Designs designs;
    private final PlanSettings settings;
    private final Map<Integer, Workspace> workspaces = new HashMap<>();
    private final SplittableRandom order;
    private final List<Job> open = new ArrayList<>();
    private SearchPlan plan;

    public PlanDriver(Network network, PlanSettings settings, long orderSeed) {
        this(Designs.of(Problem.of(network), Designs.Purpose.BUILD), settings, orderSeed);
    }

    public PlanDriver(Designs designs, PlanSettings settings, long orderSeed) {
        this.designs = designs;
        this.settings = settings;
        order = new SplittableRandom(orderSeed);
        plan = new SearchPlan(designs, settings, Optional.empty());
        open.addAll(plan.takeNewJobs());
    }

    public static PlanSettings effort(int rounds, boolean prove) {
        return new PlanSettings(false, 1, OptionalInt.of(rounds), prove);
    }

    /** A withdrawn job still ends now and then, as it may on a worker. */
    public PlanDriver run(int jobs) {
        for (int done = 0; done < jobs && plan.stopReason().isEmpty(); done++) {
            Job job = open.remove(order.nextInt(open.size()));
            // Like a worker whose lease is fresh, or one whose cutoff is long out of date.
            Score cutoff = order.nextBoolean() ? plan.cutoff(job) : Score.WORST;
            Workspace workspace =
                    workspaces.computeIfAbsent(job.problem(), number -> Workspace.of(plan.problem(number)));
            Object result = job.task().run(workspace.forTask(IlpSolver.NONE, cutoff));
            for (int times = 1 + order.nextInt(2); times > 0; times--) {
                plan.complete(job.id(), result);
            }
            open.addAll(plan.takeNewJobs());
            List<Long> withdrawn = plan.takeWithdrawnJobs();
            open.removeIf(waiting -> withdrawn.contains(waiting.id()) && order.nextInt(4) > 0);
        }
        return this;
    }

    /** As after Ctrl-C: the winner is polished first. */
    PlanDriver interrupt() {
        plan.cutShort(StopReason.INTERRUPTED);
        open.clear();
        open.addAll(plan.takeNewJobs());
        return run(Integer.MAX_VALUE);
    }

    PlanDriver saveAndRestore() {
        plan = new PlanCodec(designs, settings)
                .decode(new PlanCodec(designs, settings).encode(plan))
                .orElseThrow();
        open.clear();
        open.addAll(plan.takeNewJobs());
        return this;
    }

    public SearchPlan finish() {
        return run(Integer.MAX_VALUE).plan;
    }
}
