package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.SlotCost;
import org.flexslot.solver.tree.Subtree;
import org.flexslot.solver.tree.TreeSearch;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the slots where there are too many assignments to enumerate. Each subtree is at all times either waiting or lent
 * to an open task, so the weakest of them is a bound whenever the search stops.
 */
public final class BranchAndBound implements Subsolver {
    /** So many take a fraction of a second, and get from the root to the balanced assignments. */
    private static final int NODES_PER_TASK = 24;

    /** Bounds the coordinator's memory and the checkpoint. */
    private static final int MOST_WAITING = 200_000;

    private final SearchState state;
    private final List<Subtree> waiting = new ArrayList<>();
    private final List<Subtree> lent = new ArrayList<>();

    /** Ranges of imbalance are measured by these demands, so other demands need another tree. */
    private List<Integer> demand = List.of();

    /** No assignment outside the subtrees takes fewer slots. */
    private int leastClosed;

    private int demandRevisions;

    /** Splits subtrees for so many nodes, and returns what is still open. */
    public record Branch(List<Integer> demand, List<Subtree> subtrees, int knownSlots, int nodes)
            implements StrategyTask<TreeSearch.Frontier> {
        @Override
        public String kind() {
            return "relax";
        }

        @Override
        public TreeSearch.Frontier run(Workspace workspace) {
            SlotCost cost =
                    new SlotCost(workspace.instance(), workspace.loadModel().first(1), Workspace.array(demand));
            return new TreeSearch(cost, knownSlots).explore(subtrees, nodes);
        }

        @Override
        public Stream<String> faults(ResultCheck check, TreeSearch.Frontier frontier) {
            return frontier.open().stream().allMatch(part -> subtrees.stream().anyMatch(whole -> whole.holds(part)))
                    ? check.candidateFaults(frontier.leaves())
                    : Stream.of("it returns subtrees that it was not given");
        }

        @Override
        public void merge(SearchState state, TreeSearch.Frontier frontier) {
            state.incumbent.noteTreeNodes(frontier.nodes());
            state.subsolver(BranchAndBound.class).onFrontier(this, frontier);
        }
    }

    BranchAndBound(SearchState state) {
        this.state = state;
    }

    /** The first task gets through the root, which gives most of the bound. */
    @Override
    public void begin(Phase phase) {
        if (phase == Phase.BOUNDS) {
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
        if (!state.enumeratesQuickly()) {
            demand = state.leastDemand;
            leastClosed = Integer.MAX_VALUE;
            waiting.clear();
            lent.clear();
            state.agenda.add(lend(List.of(Subtree.root(state.instance))));
        }
    }

    @Override
    public @Nullable Task<?> offer() {
        waiting.removeIf(subtree -> subtree.bound() >= knownSlots());
        if (waiting.isEmpty() || waiting.size() > MOST_WAITING || state.canEnumerate()) {
            return null;
        }
        // A small frontier is shared out one by one, so that every worker soon has a part.
        int count = Math.min(nodesPerTask() / 2, 1 + waiting.size() / nodesPerTask());
        List<Subtree> weakest = waiting.subList(waiting.size() - count, waiting.size());
        Task<?> task = lend(List.copyOf(weakest));
        weakest.clear();
        return task;
    }

    private Task<?> lend(List<Subtree> subtrees) {
        lent.addAll(subtrees);
        return new Branch(demand, subtrees, knownSlots(), nodesPerTask());
    }

    /** Subtrees that cannot do better than this are dropped, so it must never rise. */
    private int knownSlots() {
        leastClosed = Math.min(leastClosed, state.incumbent.slots());
        return leastClosed;
    }

    private int nodesPerTask() {
        int ecus = state.instance.freeEcus().length;
        return ecus > TreeSearch.MOST_ECUS_WITH_TRIANGLES ? NODES_PER_TASK / 2 : NODES_PER_TASK;
    }

    private void onFrontier(Branch task, TreeSearch.Frontier frontier) {
        if (!task.demand().equals(demand)) {
            return;
        }
        lent.removeAll(task.subtrees());
        waiting.addAll(frontier.open());
        // Nearly sorted as it is, so this takes one pass.
        waiting.sort(Subtree.WEAKEST_FIRST.reversed());
        for (Candidate leaf : frontier.leaves()) {
            if (leaf.slots() < knownSlots()) {
                leastClosed = leaf.slots();
                state.wishes.add(leaf.assignment());
            }
        }
        Stream<Subtree> weakest = Stream.concat(lent.stream(), waiting.stream().skip(Math.max(0, waiting.size() - 1)));
        state.raise(weakest.mapToInt(Subtree::bound).reduce(knownSlots(), Math::min), LowerBound.Source.RELAXATION);
    }
}
