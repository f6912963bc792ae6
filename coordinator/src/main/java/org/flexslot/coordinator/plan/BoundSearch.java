package org.flexslot.coordinator.plan;

import java.util.List;
import org.flexslot.model.Candidate;
import org.flexslot.model.LowerBound;
import org.flexslot.protocol.Task;
import org.flexslot.solver.slots.SlotEnumeration;

/** Raises the lower bound: by enumerating all assignments where that is in reach, and otherwise by relaxation. */
final class BoundSearch {
    private final Board board;
    private final int shares;
    private int sharesLeft;
    private int leastFound;

    BoundSearch(Board board) {
        this.board = board;
        this.shares = SlotEnumeration.shares(board.instance, board.settings.prove());
    }

    boolean isExact() {
        return shares > 0;
    }

    /** Starts a pass with the ECUs' present bounds. It needs a schedule to beat. */
    void start() {
        int known = board.incumbent.slots();
        if (!isExact()) {
            board.agenda.add(new Task.Relax(board.leastUnits, known));
            return;
        }
        // A pass that overlaps another joins it: the least result of both is still a bound.
        leastFound = sharesLeft == 0 ? known : Math.min(known, leastFound);
        sharesLeft += shares;
        for (int share = 0; share < shares; share++) {
            board.agenda.add(new Task.Enumerate(board.leastUnits, share, shares, known));
        }
    }

    void mergeShare(List<Candidate> best) {
        if (!best.isEmpty()) {
            leastFound = Math.min(leastFound, best.get(0).slots());
        }
        if (--sharesLeft == 0) {
            board.incumbent.raise(new LowerBound(leastFound, LowerBound.Source.ENUMERATION));
        }
    }
}
