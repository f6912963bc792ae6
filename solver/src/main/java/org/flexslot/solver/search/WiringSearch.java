package org.flexslot.solver.search;

import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Costs;
import org.flexslot.solver.slots.TabuSearch;
import org.flexslot.solver.slots.Tolls;
import org.jspecify.annotations.Nullable;

/** Ranks the assignments most worth building, with the ECUs' demands as packed. */
final class WiringSearch implements Subsolver {
    /** The work of one tabu search. */
    private static final long TABU_WORK = 8_000_000;

    /** Tabu searches before the first builds, where no enumeration ranks the assignments. */
    private static final int FIRST_SEARCHES = 4;

    private final SearchState state;

    private int running;
    private int searchesOfRanking;

    /** Local search over assignments. The known ones are ranked along with the new. */
    record Tabu(Costs costs, List<Assignment> known, long seed) implements StrategyTask<List<Candidate>> {
        @Override
        public String kind() {
            return "tabu";
        }

        @Override
        public List<Candidate> run(Workspace workspace) {
            return new TabuSearch(workspace.instance(), workspace.loadModel(), costs, Tolls.NONE, seed)
                    .search(known, TABU_WORK);
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Candidate> found) {
            return check.candidateFaults(found);
        }

        @Override
        public void merge(SearchState state, List<Candidate> found) {
            state.subsolver(WiringSearch.class).running--;
            state.wirings.rank(found, costs, state.costs());
        }
    }

    WiringSearch(SearchState state) {
        this.state = state;
    }

    @Override
    public void begin(Phase phase) {
        if (phase == Phase.RANKING) {
            int afterEnumeration = isStale() ? 1 : 0;
            int searches = state.enumeratesQuickly() ? afterEnumeration : FIRST_SEARCHES;
            for (int i = 0; i < searches; i++) {
                state.agenda.add(search());
            }
        }
    }

    @Override
    public @Nullable Task<?> offer() {
        boolean isShort = !state.costs().equals(Costs.of(state.leastDemand)) && searchesOfRanking < FIRST_SEARCHES;
        return !state.canEnumerate() || ((isStale() || isShort) && running == 0) ? search() : null;
    }

    private Task<?> search() {
        running++;
        searchesOfRanking = isStale() ? 1 : searchesOfRanking + 1;
        List<Assignment> known = state.wirings.bestFirst().stream()
                .limit(isStale() ? Integer.MAX_VALUE : 1)
                .map(Candidate::assignment)
                .toList();
        return new Tabu(state.costs(), known, state.nextSeed());
    }

    /** Whether the ranking is older than the packings. */
    private boolean isStale() {
        return !state.wirings.isFor(state.costs());
    }
}
