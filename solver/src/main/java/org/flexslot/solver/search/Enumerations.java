package org.flexslot.solver.search;

import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Costs;
import org.flexslot.solver.slots.SlotEnumeration;

/** Raises the lower bound by enumerating all assignments, where that is in reach. */
final class Enumerations implements Subsolver {
    private final SearchState state;
    private int demandRevisions;
    private int sharesLeft;
    private int leastFound;

    /** One share of the enumeration of all assignments. Yields the best first. */
    record Enumerate(List<Integer> demand, int share, int shares, int slotLimit)
            implements StrategyTask<List<Candidate>> {
        @Override
        public String kind() {
            return "enumerate";
        }

        @Override
        public List<Candidate> run(Workspace workspace) {
            return new SlotEnumeration(workspace.instance(), workspace.loadModel(), Workspace.array(demand))
                    .search(share, shares, slotLimit);
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Candidate> best) {
            return check.candidateFaults(best);
        }

        @Override
        public void merge(SearchState state, List<Candidate> best) {
            state.subsolver(Enumerations.class).onShare(best);
            state.wirings.rank(best, Costs.of(demand), state.costs());
        }
    }

    Enumerations(SearchState state) {
        this.state = state;
    }

    /** A long enumeration waits for a good schedule, so that a time limit does not strike before there is one. */
    @Override
    public void begin(Phase phase) {
        if (state.enumeratesQuickly() ? phase == Phase.BOUNDS : phase == Phase.SEARCH && !state.settings.paperOnly()) {
            restart();
        }
    }

    @Override
    public void synchronize() {
        if (demandRevisions != state.demandRevisions) {
            demandRevisions = state.demandRevisions;
            restart();
        }
    }

    private void restart() {
        int shares = state.enumerationShares;
        int known = state.incumbent.slots();
        // A pass that overlaps another joins it: the least result of both is still a bound.
        leastFound = sharesLeft == 0 ? known : Math.min(known, leastFound);
        sharesLeft += shares;
        for (int share = 0; share < shares; share++) {
            state.agenda.add(new Enumerate(state.leastDemand, share, shares, known));
        }
    }

    private void onShare(List<Candidate> best) {
        if (!best.isEmpty()) {
            leastFound = Math.min(leastFound, best.get(0).slots());
        }
        if (--sharesLeft == 0) {
            state.raise(leastFound, LowerBound.Source.ENUMERATION);
        }
    }
}
