package org.flexslot.coordinator.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Score;
import org.flexslot.protocol.Job;
import org.flexslot.protocol.Result;
import org.flexslot.solver.Instance;
import org.flexslot.worker.TaskRunner;
import org.flexslot.worker.Workspace;

/** Runs a plan without actors, finishing its open jobs in random order and some of them twice. */
public final class PlanDriver {
    final List<String> kindsRun = new ArrayList<>();
    private final Instance instance;
    private final PlanSettings settings;
    private final Workspace workspace;
    private final SplittableRandom order;
    private final List<Job> open = new ArrayList<>();
    private SearchPlan plan;

    public PlanDriver(Network network, PlanSettings settings, long orderSeed) {
        this.instance = Instance.of(network);
        this.settings = settings;
        workspace = new Workspace(instance.problem());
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
            kindsRun.add(job.task().kind());
            Result result = TaskRunner.STANDARD.run(workspace, job.task(), 600_000);
            // Like a worker whose lease is fresh, or one whose cutoff is long out of date.
            if (order.nextBoolean()
                    && result instanceof Result.Scheduled s
                    && !Score.of(instance.network(), s.schedule()).beats(plan.cutoff(job.task()))) {
                result = new Result.Outdone(
                        s.schedule().length(Channel.A), s.schedule().length(Channel.B));
            }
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
