package org.flexslot.coordinator.plan;

import java.util.List;
import org.flexslot.model.Candidate;
import org.flexslot.protocol.Task;

/** The strategy "best": takes turns among its methods, each of which passes when it has nothing to offer. */
final class Portfolio {
    private enum Method {
        BUILD,
        PACK,
        POLISH,
        TABU,
        BETA
    }

    private static final List<Method> TURNS = List.of(
            Method.BUILD,
            Method.PACK,
            Method.POLISH,
            Method.TABU,
            Method.POLISH,
            Method.PACK,
            Method.POLISH,
            Method.BETA,
            Method.POLISH);
    private static final int FIRST_SEARCHES = 4;

    final EcuPackings packings;
    final Candidates candidates;
    final GatewayPolish polish;

    private final SearchState state;
    private final BoundSearch bounds;
    private final BetaChains chains;
    private int turn;
    private int searchesRunning;

    Portfolio(SearchState state, BoundSearch bounds, BetaChains chains) {
        this.state = state;
        this.bounds = bounds;
        this.chains = chains;
        packings = new EcuPackings(state);
        candidates = new Candidates(state, packings);
        polish = new GatewayPolish(state);
    }

    /** With the ECUs packed, makes sure of a ranking. */
    void rank() {
        int searches = bounds.isQuick() ? (candidates.isStale() ? 1 : 0) : FIRST_SEARCHES;
        for (int i = 0; i < searches; i++) {
            state.agenda.add(search());
        }
    }

    Task next() {
        Task task = null;
        while (task == null) {
            task = switch (TURNS.get(turn)) {
                case BUILD -> candidates.build(polish.orderDraft());
                case PACK -> packings.next();
                case POLISH -> polish.next();
                case TABU -> !bounds.isExact() || (candidates.isStale() && searchesRunning == 0) ? search() : null;
                case BETA -> chains.next();
            };
            turn = (turn + 1) % TURNS.size();
        }
        return task;
    }

    private Task search() {
        searchesRunning++;
        return candidates.search();
    }

    void merge(Task.Tabu task, List<Candidate> found) {
        searchesRunning--;
        candidates.merge(task.demand(), found);
    }
}
