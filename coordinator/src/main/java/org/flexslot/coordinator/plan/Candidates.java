package org.flexslot.coordinator.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.flexslot.model.Candidate;
import org.flexslot.model.problem.Assignment;
import org.flexslot.protocol.Task;
import org.flexslot.solver.slots.Shortlist;

/** The assignments most worth building, ranked with the ECUs' costs as packed. */
final class Candidates {
    private static final int KEPT = 24;
    private static final long TABU_WORK = 8_000_000;
    private static final long BUILD_WORK = 5_000_000;

    private final SearchState state;
    private final EcuPackings packings;
    private Shortlist shortlist = new Shortlist(KEPT);
    private List<Integer> rankedWith = List.of();
    private int builds;

    Candidates(SearchState state, EcuPackings packings) {
        this.state = state;
        this.packings = packings;
    }

    /** Whether the ranking is older than the packings. */
    boolean isStale() {
        return !rankedWith.equals(packings.demand());
    }

    Task search() {
        List<Assignment> known = shortlist.bestFirst().stream()
                .limit(isStale() ? KEPT : 1)
                .map(Candidate::assignment)
                .toList();
        return new Task.Tabu(packings.demand(), known, TABU_WORK, state.nextSeed());
    }

    /** Rankings with different costs do not compare, so a current one replaces an outdated one. */
    void merge(List<Integer> demand, List<Candidate> found) {
        if (!demand.equals(rankedWith)
                && !found.isEmpty()
                && (rankedWith.isEmpty() || demand.equals(packings.demand()))) {
            shortlist = new Shortlist(KEPT);
            rankedWith = demand;
            builds = 0;
        }
        if (demand.equals(rankedWith)) {
            found.forEach(shortlist::add);
        }
    }

    /** Goes through the best few in order; later it picks at random, the best most often, and works harder. */
    Task build(boolean draft) {
        long seed = state.nextSeed();
        SplittableRandom random = new SplittableRandom(seed);
        List<Assignment> promising = new ArrayList<>();
        shortlist.bestFirst().stream()
                .filter(candidate -> candidate.slots() <= state.incumbent.slots())
                .sorted(Comparator.comparing(candidate -> candidate.slots() == state.incumbent.slots()))
                .forEachOrdered(candidate -> promising.add(candidate.assignment()));
        promising.add(state.incumbent.schedule().orElseThrow().assignment());
        int rank = builds < 4 ? builds % promising.size() : (int) (Math.pow(random.nextDouble(), 3) * promising.size());
        long work = BUILD_WORK << Math.min(2, builds++ / 8);
        return build(promising.get(rank), work, seed, draft);
    }

    Task build(Assignment assignment) {
        return build(assignment, BUILD_WORK, state.nextSeed(), false);
    }

    private Task build(Assignment assignment, long work, long seed, boolean draft) {
        return new Task.Build(
                assignment,
                packings.all(),
                SearchState.effortFor(work, state.network().transmissions().size()),
                seed,
                draft);
    }
}
