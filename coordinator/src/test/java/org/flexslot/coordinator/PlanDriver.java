package org.flexslot.coordinator;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.Workspace;

/** Runs a plan without actors, finishing its open jobs in random order and some of them twice. */
public final class PlanDriver {

    private final Instance instance;
    private final PlanSettings settings;
    private final Workspace workspace;
    private final SplittableRandom order;
    private final List<Job> open = new ArrayList<>();
    private SearchPlan plan;

    public PlanDriver(Network network, PlanSettings settings, long orderSeed) {
        this.instance = Instance.of(network);
        this.settings = settings;
        workspace = Workspace.of(instance.problem());
        order = new SplittableRandom(orderSeed);
        plan = new SearchPlan(instance, settings);
        open.addAll(plan.reopenJobs());
    }

    public static PlanSettings effort(int rounds, boolean prove) {
        return new PlanSettings(false, 1, OptionalInt.of(rounds), prove);
    }

    public PlanDriver run(int jobs) {
        for (int done = 0; done < jobs && plan.stopReason().isEmpty(); done++) {
            Job job = open.remove(order.nextInt(open.size()));

            // Like a worker whose lease is fresh, or one whose cutoff is long out of date.
            Score cutoff = order.nextBoolean() ? plan.cutoff(job.task()) : Score.WORST;
            Object result = job.task().run(workspace.forTask(IlpSolver.NONE, cutoff));
            for (int times = 1 + order.nextInt(2); times > 0; times--) {
                plan.complete(job.id(), result);
            }
            open.addAll(plan.takeNewJobs());
        }
        return this;
    }

    PlanDriver saveAndRestore() {
        plan = new PlanCodec(instance, settings)
                .decode(new PlanCodec(instance, settings).encode(plan))
                .orElseThrow();
        open.clear();
        open.addAll(plan.reopenJobs());
        return this;
    }

    public SearchPlan finish() {
        return run(Integer.MAX_VALUE).plan;
    }
}
