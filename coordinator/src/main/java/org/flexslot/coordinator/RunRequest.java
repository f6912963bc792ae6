package org.flexslot.coordinator;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.search.PlanSettings;

/**
 * One search.
 *
 * @param startNanos when the clock started, by {@link System#nanoTime()}
 * @param checkpoint the file to keep up to date, if any
 * @param resume the checkpoint to continue from
 */
public record RunRequest(
        Designs designs,
        PlanSettings plan,
        Optional<Duration> timeLimit,
        long startNanos,
        Staffing staffing,
        Optional<Path> checkpoint,
        Optional<Checkpoint> resume,
        RunListener listener) {
    /**
     * Who does the work.
     *
     * @param awaitsFirstSchedule whether the time limit waits for a first schedule, as it can if workers are sure to be there
     * @param minNodes the worker processes to wait for before the clock starts
     * @param patience how long the run waits for those, or for any worker once all are gone
     */
    public record Staffing(boolean awaitsFirstSchedule, int minNodes, Duration patience) {
        public static final Duration USUAL_WAIT = Duration.ofMinutes(15);
        public static final Staffing LOCAL = new Staffing(true, 0, USUAL_WAIT);
    }

    /** A search that nobody watches and that leaves no trace. */
    public static RunRequest quiet(Problem problem, PlanSettings plan) {
        return new RunRequest(
                Designs.of(problem, Designs.Purpose.MEASURE),
                plan,
                Optional.empty(),
                System.nanoTime(),
                Staffing.LOCAL,
                Optional.empty(),
                Optional.empty(),
                RunListener.SILENT);
    }
}
