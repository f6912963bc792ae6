package org.flexslot.benchmarks;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.flexslot.cli.TextTable;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.engine.Engine;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.search.BranchAndBound;
import org.flexslot.solver.search.Built;
import org.flexslot.solver.search.EcuPackings;
import org.flexslot.solver.search.GatewayRepacking;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.StopReason;
import org.flexslot.solver.search.Task;
import org.flexslot.solver.search.Workspace;
import org.flexslot.solver.tree.TreeSearch;

/**
 * How busy one coordinator keeps many workers. A simulated worker sleeps for as long as the last real task of that kind
 * took, and returns that task's result, which is screened, checked and merged as usual.
 */
final class Fleet {
    private static final int WARM_UP_SECONDS = 15;
    private static final int MEASURED_SECONDS = 20;

    private record Sample(Object result, Score score, long nanos) {}

    private final Map<String, Sample> samples = new ConcurrentHashMap<>();
    private final AtomicInteger busy = new AtomicInteger();
    private final AtomicLong finished = new AtomicLong();

    static TextTable measure() throws InterruptedException {
        TextTable table = new TextTable("Instance", "Workers", "Busy", "Tasks per second");
        for (String name : List.of("carline", "ecus48")) {
            Problem problem = Problem.of(Benchmarks.network(name));
            Fleet fleet = new Fleet();
            try (Engine engine = Engine.local(1, fleet::record)) {
                engine.run(request(problem, 3));
            }
            for (int workers : List.of(256, 1000)) {
                fleet.observe(name, problem, workers, table);
            }
        }
        return table;
    }

    private void observe(String name, Problem problem, int workers, TextTable table) throws InterruptedException {
        try (Engine engine = Engine.local(workers, this::replay)) {
            CompletableFuture<RunOutcome> run =
                    CompletableFuture.supplyAsync(() -> engine.run(request(problem, 1_000_000)));
            TimeUnit.SECONDS.sleep(WARM_UP_SECONDS);
            long before = finished.get();
            IntSummaryStatistics load = new IntSummaryStatistics();
            for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(MEASURED_SECONDS);
                    System.nanoTime() - end < 0;
                    Thread.sleep(7)) {
                load.accept(busy.get());
            }
            table.add(
                    name,
                    workers,
                    Math.round(100 * load.getAverage() / workers) + "%",
                    (finished.get() - before) / MEASURED_SECONDS);
            engine.interrupt();
            if (run.join().reason() != StopReason.INTERRUPTED) {
                throw new IllegalStateException("the search ended early: " + run.join());
            }
        }
    }

    private static RunRequest request(Problem problem, int effort) {
        return RunRequest.quiet(problem, new PlanSettings(false, 1, OptionalInt.of(effort), false));
    }

    private Object record(Workspace workspace, Task<?> task) {
        long start = System.nanoTime();
        Object result = task.run(workspace);
        long nanos = System.nanoTime() - start;
        Score score = result instanceof Built built && built.scored() != null
                ? built.scored().score()
                : Score.WORST;
        samples.put(task.kind(), new Sample(result, score, nanos));
        return result;
    }

    private Object replay(Workspace workspace, Task<?> task) {
        Sample sample = samples.get(task.kind());
        if (sample == null
                || (task instanceof EcuPackings.PackEcus pack && pack.starts().isEmpty())) {
            return task.run(workspace);
        }
        busy.incrementAndGet();
        long end = System.nanoTime()
                + (long) (sample.nanos() * ThreadLocalRandom.current().nextDouble(0.5, 1.5));
        while (System.nanoTime() - end < 0) {
            LockSupport.parkNanos(end - System.nanoTime());
        }
        busy.decrementAndGet();
        finished.incrementAndGet();
        // These results must match their task, so they hand back what they were given.
        if (task instanceof EcuPackings.PackEcus pack) {
            return pack.starts();
        } else if (task instanceof BranchAndBound.Branch branch) {
            return new TreeSearch.Frontier(branch.subtrees(), List.of(), 0);
        } else if (sample.result() instanceof Built built && !sample.score().beats(workspace.cutoff())) {
            // A real worker keeps such a schedule to itself too.
            return new Built(null, built.lengthA(), built.lengthB(), built.hasBuffers(), built.measured());
        }
        return task instanceof GatewayRepacking.Repack repack ? repack.part().images() : sample.result();
    }
}
