package org.flexslot.solver.search;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.jspecify.annotations.Nullable;

/**
 * A promising schedule whose gateway is being repacked. Fresh builds compete with it as it was built, not as it is now,
 * or none could ever replace it.
 */
final class Draft {
    /** Generations of repacking without a shorter channel, after which a fresh build does better. */
    private static final int PATIENCE = 10;

    private @Nullable Schedule schedule;
    private Score asBuilt = Score.WORST;
    private boolean isSuccessorOrdered;
    private int number;
    private int staleGenerations;

    /** Empty while there is none worth another generation. */
    Optional<Schedule> toRepack() {
        return Optional.ofNullable(isStale() ? null : schedule);
    }

    Schedule schedule() {
        return requireNonNull(schedule);
    }

    /** Changes whenever a fresh build replaces it. */
    int number() {
        return number;
    }

    private boolean isStale() {
        return staleGenerations >= PATIENCE;
    }

    /** Whether the next build should be its successor, which need not be shorter. One is on order at a time. */
    boolean orderSuccessor() {
        boolean ordering = isStale() && !isSuccessorOrdered;
        isSuccessorOrdered |= ordering;
        return ordering;
    }

    /** What a build must beat to be considered. */
    Score cutoff(boolean isSuccessor) {
        return isSuccessor ? Score.WORST : asBuilt;
    }

    void consider(Scored built, boolean isSuccessor) {
        Score score = built.score().withoutTieBreaks();
        isSuccessorOrdered &= !isSuccessor;
        if (score.beats(asBuilt) || (isSuccessor && isStale() && score.equals(asBuilt))) {
            schedule = built.schedule();
            asBuilt = score;
            number++;
            staleGenerations = 0;
        }
    }

    void startGeneration(boolean hasParts) {
        staleGenerations = hasParts ? staleGenerations + 1 : PATIENCE;
    }

    void endGeneration(Schedule repacked, boolean isBetter) {
        schedule = repacked;
        staleGenerations = isBetter ? 0 : staleGenerations;
    }
}
