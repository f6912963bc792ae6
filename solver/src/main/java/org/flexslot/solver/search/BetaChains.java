package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.assign.Cah;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.schedule.PaperScheduler;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 1, several times side by side. A chain alternates CAH and channel scheduling, adjusts β, and
 * ends at its iteration limit or when an assignment comes round again.
 */
final class BetaChains implements Subsolver {
    /** Chains of the paper's strategy; one alone often ends a slot higher. */
    private static final int PAPER_CHAINS = 3;

    /** Chains beside the other strategies, where they seldom win. */
    private static final int PORTFOLIO_CHAINS = 2;

    /** A chain nearly always repeats an assignment before this. */
    private static final int CHAIN_ITERATIONS = 10;

    /** Restarts times transmissions of one CAH batch beside the other strategies. */
    private static final int CAH_WORK = 10_000_000;

    /** As in the paper. */
    private static final int CAH_RESTARTS = 1000;

    private final SearchState state;
    private final int iterations;
    private final List<Set<Assignment>> seen = new ArrayList<>();

    /** Chains often meet the same assignment, and need not schedule it again. */
    private final Map<Assignment, Double> betaAfter = new HashMap<>();

    private final Deque<Task<?>> ready = new ArrayDeque<>();

    /** A batch of CAH restarts for one step of a chain. */
    record CahBatch(int chain, double beta, int tries, long seed) implements StrategyTask<Assignment> {
        @Override
        public String kind() {
            return "cah";
        }

        @Override
        public Assignment run(Workspace workspace) {
            Hypergraph graph = workspace.hypergraph();
            return new Cah(graph, graph.criterion(graph.defaultAlpha(), beta))
                    .search(tries, seed)
                    .assignment();
        }

        @Override
        public Stream<String> faults(ResultCheck check, Assignment found) {
            return check.wiringFaults(found);
        }

        @Override
        public void merge(SearchState state, Assignment found) {
            state.subsolver(BetaChains.class).onAssignment(chain, found);
        }
    }

    /** The paper's channel scheduling for one step of a chain. */
    record ChannelScheduling(int chain, Assignment assignment) implements BuildTask {
        @Override
        public String kind() {
            return "beta-schedule";
        }

        @Override
        public Built run(Workspace workspace) {
            return Built.of(workspace, PaperScheduler.schedule(workspace.instance(), assignment));
        }

        @Override
        public void merge(SearchState state, Built built) {
            built.offerTo(state, this);
            double beta = Math.sqrt((double) Math.max(1, built.lengthA()) / Math.max(1, built.lengthB()));
            BetaChains chains = state.subsolver(BetaChains.class);
            chains.betaAfter.put(assignment, beta);
            chains.iterate(chain, beta);
        }
    }

    BetaChains(SearchState state) {
        this.state = state;
        boolean paper = state.settings.paperOnly();
        iterations = paper ? state.settings.effort().orElse(CHAIN_ITERATIONS) : CHAIN_ITERATIONS;
        for (int chain = 0; chain < (paper ? PAPER_CHAINS : PORTFOLIO_CHAINS); chain++) {
            seen.add(new HashSet<>());
            ready.add(batch(chain, 1));
        }
    }

    @Override
    public @Nullable Task<?> offer() {
        return ready.poll();
    }

    private Task<?> batch(int chain, double beta) {

        int affordable = CAH_WORK / Math.max(1, state.network().transmissions().size());
        return new CahBatch(
                chain,
                beta,
                state.settings.paperOnly() ? CAH_RESTARTS : Math.min(CAH_RESTARTS, affordable),
                state.nextSeed());
    }

    private void onAssignment(int chain, Assignment assignment) {
        if (!seen.get(chain).add(assignment)) {
            return;
        }
        Double beta = betaAfter.get(assignment);
        if (beta == null) {
            ready.add(new ChannelScheduling(chain, assignment));
        } else {
            iterate(chain, beta);
        }
    }

    private void iterate(int chain, double beta) {
        if (seen.get(chain).size() < iterations) {
            ready.add(batch(chain, beta));
        }
    }
}
