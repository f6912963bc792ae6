package org.flexslot.solver.search;

import java.util.List;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Costs;
import org.flexslot.solver.slots.Shortlist;

/** The assignments most worth building. */
final class WiringRanking {
    /** The estimate is seldom off by more than the next few. */
    private static final int MOST_RANKED = 24;

    private Shortlist shortlist = new Shortlist(MOST_RANKED);
    private Costs rankedWith = Costs.UNKNOWN;
    private int restarts;

    List<Candidate> bestFirst() {
        return shortlist.bestFirst();
    }

    /** Counts the times that it has started afresh. */
    int restarts() {
        return restarts;
    }

    boolean isFor(Costs costs) {
        return rankedWith.equals(costs);
    }

    /** Rankings with different costs do not compare, so one with the current costs replaces an outdated one. */
    void rank(List<Candidate> found, Costs foundWith, Costs current) {
        if (!isFor(foundWith) && !found.isEmpty() && (rankedWith.equals(Costs.UNKNOWN) || foundWith.equals(current))) {
            shortlist = new Shortlist(MOST_RANKED);
            rankedWith = foundWith;
            restarts++;
        }
        if (isFor(foundWith)) {
            found.forEach(shortlist::add);
        }
    }
}
