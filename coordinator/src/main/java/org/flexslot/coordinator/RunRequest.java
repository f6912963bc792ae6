package org.flexslot.coordinator;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.search.PlanSettings;

/**
 * One search.
 *
 * @param startNanos when the clock started, by {@link System#nanoTime()}
 * @param minNodes the worker processes to wait for before the clock starts
 * @param awaitsFirstSchedule whether the time limit waits for a first schedule, as it can if workers are sure to be there
 * @param checkpoint the file to keep up to date, if any
 * @param resume the checkpoint to continue from
 */
public record RunRequest(
        Problem problem,
        PlanSettings plan,
        Optional<Duration> timeLimit,
        long startNanos,
        int minNodes,
        boolean awaitsFirstSchedule,
        Optional<Path> checkpoint,
        Optional<Checkpoint> resume,
        RunListener listener) {
    /** A clock would undo what a fixed effort promises, so that brings none. */
    public static Optional<Duration> defaultTimeLimit(PlanSettings plan) {
        return plan.effort().isPresent() ? Optional.empty() : Optional.of(Duration.ofSeconds(30));
    }

    /** A search that nobody watches and that leaves no trace. */
    public static RunRequest quiet(Problem problem, PlanSettings plan) {
        return new RunRequest(
                problem,
                plan,
                Optional.empty(),
                System.nanoTime(),
                0,
                true,
                Optional.empty(),
                Optional.empty(),
                RunListener.SILENT);
    }
}
