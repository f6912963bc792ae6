package org.flexslot.solver.search;

import java.util.List;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Shortlist;

/** The assignments most worth building. */
final class WiringRanking {
    /** The estimate is seldom off by more than the next few. */
    private static final int MOST_RANKED = 24;

    private Shortlist shortlist = new Shortlist(MOST_RANKED);
    private List<Integer> rankedWith = List.of();
    private int restarts;

    List<Candidate> bestFirst() {
        return shortlist.bestFirst();
    }

    /** Counts the times that it has started afresh. */
    int restarts() {
        return restarts;
    }

    boolean isFor(List<Integer> demand) {
        return rankedWith.equals(demand);
    }

    /** Rankings with different demands of the ECUs do not compare, so one with the current demands replaces an outdated one. */
    void rank(List<Candidate> found, List<Integer> foundWith, List<Integer> current) {
        if (!isFor(foundWith) && !found.isEmpty() && (rankedWith.isEmpty() || foundWith.equals(current))) {
            shortlist = new Shortlist(MOST_RANKED);
            rankedWith = foundWith;
            restarts++;
        }
        if (isFor(foundWith)) {
            found.forEach(shortlist::add);
        }
    }
}
