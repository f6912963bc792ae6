package org.flexslot.solver.search;

import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Shortlist;
import org.flexslot.solver.slots.TabuSearch;
import org.jspecify.annotations.Nullable;

/** Ranks the assignments most worth building, with the ECUs' demands as packed. */
final class WiringSearch implements Subsolver {
    /** The work of one tabu search. */
    private static final long TABU_WORK = 8_000_000;

    /** Tabu searches before the first builds, where no enumeration ranks the assignments. */
    private static final int FIRST_SEARCHES = 4;

    /** Assignments kept for building; the estimate is seldom off by more than the next few. */
    private static final int MOST_RANKED = 24;

    private final SearchState state;
    private Shortlist shortlist = new Shortlist(MOST_RANKED);
    private List<Integer> rankedWith = List.of();
    private int rankings;
    private int running;

    /** Local search over assignments. The known ones are ranked along with the new. */
    record Tabu(List<Integer> demand, List<Assignment> known, long seed) implements Task<List<Candidate>> {
        @Override
        public String kind() {
            return "tabu";
        }

        @Override
        public List<Candidate> run(Workspace workspace) {
            return new TabuSearch(workspace.instance(), workspace.loadModel(), Workspace.array(demand), seed)
                    .search(known, TABU_WORK);
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Candidate> found) {
            return check.candidateFaults(found);
        }

        @Override
        public void merge(SearchState state, List<Candidate> found) {
            WiringSearch search = state.subsolver(WiringSearch.class);
            search.running--;
            search.rank(demand, found);
        }
    }

    WiringSearch(SearchState state) {
        this.state = state;
    }

    @Override
    public void begin(Phase phase) {
        if (phase == Phase.RANKING) {
            int afterEnumeration = isStale() ? 1 : 0;
            int searches = state.subsolver(Enumerations.class).isQuick() ? afterEnumeration : FIRST_SEARCHES;
            for (int i = 0; i < searches; i++) {
                state.agenda.add(search());
            }
        }
    }

    @Override
    public @Nullable Task<?> offer() {
        return !state.subsolver(Enumerations.class).isExact() || (isStale() && running == 0) ? search() : null;
    }

    List<Candidate> bestFirst() {
        return shortlist.bestFirst();
    }

    /** Counts the times that the ranking has started afresh. */
    int rankings() {
        return rankings;
    }

    /** Rankings with different demands do not compare, so a current one replaces an outdated one. */
    void rank(List<Integer> demand, List<Candidate> found) {
        if (!demand.equals(rankedWith) && !found.isEmpty() && (rankedWith.isEmpty() || demand.equals(packedDemand()))) {
            shortlist = new Shortlist(MOST_RANKED);
            rankedWith = demand;
            rankings++;
        }
        if (demand.equals(rankedWith)) {
            found.forEach(shortlist::add);
        }
    }

    private Task<?> search() {
        running++;
        List<Assignment> known = shortlist.bestFirst().stream()
                .limit(isStale() ? MOST_RANKED : 1)
                .map(Candidate::assignment)
                .toList();
        return new Tabu(packedDemand(), known, state.nextSeed());
    }

    /** Whether the ranking is older than the packings. */
    private boolean isStale() {
        return !rankedWith.equals(packedDemand());
    }

    private List<Integer> packedDemand() {
        return state.subsolver(EcuPackings.class).demand();
    }
}
