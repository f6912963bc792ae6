package org.flexslot.solver.slots;

import java.util.Comparator;
import org.flexslot.model.problem.Assignment;

/**
 * An assignment worth scheduling.
 *
 * @param slots the slot-level estimate of its length
 * @param tightness breaks ties: lower leaves more room in the last slots
 */
public record Candidate(Assignment assignment, int slots, double tightness) {
    public static final Comparator<Candidate> BEST_FIRST =
            Comparator.comparingInt(Candidate::slots).thenComparingDouble(Candidate::tightness);
}
