package org.flexslot.api;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.flexslot.engine.Request;
import org.flexslot.solver.search.PlanSettings;

/** How long and how to search. Immutable; each method returns a changed copy. */
public final class SolveOptions {
    private final PlanSettings plan;
    private final Optional<Duration> timeLimit;
    private final int workers;

    private SolveOptions(PlanSettings plan, Optional<Duration> timeLimit, int workers) {
        this.plan = plan;
        this.timeLimit = timeLimit;
        this.workers = workers;
    }

    /** Seed 1, all cores, and at most 30 seconds. */
    public static SolveOptions defaults() {
        return new SolveOptions(
                Request.Options.DEFAULT.plan(),
                Optional.empty(),
                Runtime.getRuntime().availableProcessors());
    }

    public SolveOptions withTimeLimit(Duration limit) {
        require(limit.compareTo(Duration.ZERO) > 0, "the time limit must be above 0");
        return new SolveOptions(plan, Optional.of(limit), workers);
    }

    public SolveOptions withSeed(long seed) {
        return new SolveOptions(new PlanSettings(false, seed, plan.effort(), plan.prove()), timeLimit, workers);
    }

    /** Searches this many rounds, in place of the default time limit. The result is then the same on any machine. */
    public SolveOptions withEffort(int rounds) {
        require(rounds >= 0, "the effort cannot be negative");
        return new SolveOptions(
                new PlanSettings(false, plan.seed(), OptionalInt.of(rounds), plan.prove()), timeLimit, workers);
    }

    /** Lets HiGHS work on any gap that is left. */
    public SolveOptions withProof() {
        return new SolveOptions(new PlanSettings(false, plan.seed(), plan.effort(), true), timeLimit, workers);
    }

    public SolveOptions withWorkers(int threads) {
        require(threads > 0, "a search needs at least one worker");
        return new SolveOptions(plan, timeLimit, threads);
    }

    /** The files are written later, if at all, so the limit need not allow for them. */
    Request.Options asRequested() {
        return new Request.Options(plan, timeLimit, Set.of());
    }

    int workers() {
        return workers;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
