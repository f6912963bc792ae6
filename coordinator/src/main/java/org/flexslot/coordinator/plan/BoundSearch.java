package org.flexslot.coordinator.plan;

import java.util.List;
import org.flexslot.model.Candidate;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.protocol.Task;
import org.flexslot.solver.slots.SlotEnumeration;

/** Raises the lower bound: by enumerating all assignments where that is in reach, and otherwise by relaxation. */
final class BoundSearch {
    private static final int QUICK_SHARES = 8;

    private final SearchState state;
    private final int shares;
    private int sharesLeft;
    private int leastFound;

    BoundSearch(SearchState state) {
        this.state = state;
        this.shares = SlotEnumeration.shares(state.instance, state.settings.prove());
    }

    boolean isExact() {
        return shares > 0;
    }

    /** Whether the enumeration takes about a second at most, so that the search can wait for it. */
    boolean isQuick() {
        return isExact() && shares <= QUICK_SHARES;
    }

    /** The bound to open with. It needs a schedule to beat. */
    void open() {
        if (isQuick()) {
            enumerate();
        } else {
            relax();
        }
    }

    /** A long enumeration waits for a good schedule, so that a time limit does not strike before there is one. */
    void followUp() {
        if (isExact() && !isQuick()) {
            enumerate();
        }
    }

    /** Starts again after the ECUs' bounds have risen. */
    void renew() {
        if (isExact()) {
            enumerate();
        } else {
            relax();
        }
    }

    private void relax() {
        state.agenda.add(new Task.Relax(state.leastDemand, state.incumbent.slots()));
    }

    private void enumerate() {
        int known = state.incumbent.slots();
        // A pass that overlaps another joins it: the least result of both is still a bound.
        leastFound = sharesLeft == 0 ? known : Math.min(known, leastFound);
        sharesLeft += shares;
        for (int share = 0; share < shares; share++) {
            state.agenda.add(new Task.Enumerate(state.leastDemand, share, shares, known));
        }
    }

    void mergeShare(List<Candidate> best) {
        if (!best.isEmpty()) {
            leastFound = Math.min(leastFound, best.get(0).slots());
        }
        if (--sharesLeft == 0) {
            state.incumbent.raise(new LowerBound(leastFound, LowerBound.Source.ENUMERATION));
        }
    }
}
