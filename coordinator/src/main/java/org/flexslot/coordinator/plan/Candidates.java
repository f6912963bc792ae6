package org.flexslot.coordinator.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.flexslot.model.Assignment;
import org.flexslot.model.Candidate;
import org.flexslot.protocol.Task;
import org.flexslot.solver.slots.Shortlist;

/** The assignments most worth building, ranked with the ECUs' costs as packed. */
final class Candidates {
    private static final int KEPT = 24;
    private static final long TABU_WORK = 8_000_000;
    private static final long BUILD_WORK = 5_000_000;

    private final Board board;
    private final EcuPackings packings;
    private Shortlist shortlist = new Shortlist(KEPT);
    private List<Integer> rankedWith = List.of();
    private int builds;

    Candidates(Board board, EcuPackings packings) {
        this.board = board;
        this.packings = packings;
    }

    /** Whether the ranking is older than the packings. */
    boolean isStale() {
        return !rankedWith.equals(packings.units());
    }

    Task search() {
        List<Assignment> known = shortlist.bestFirst().stream()
                .limit(isStale() ? KEPT : 1)
                .map(Candidate::assignment)
                .toList();
        return new Task.Tabu(packings.units(), known, TABU_WORK, board.nextSeed());
    }

    /** Rankings with different costs do not compare, so a current one replaces an outdated one. */
    void merge(List<Integer> units, List<Candidate> found) {
        if (!units.equals(rankedWith) && !found.isEmpty() && (rankedWith.isEmpty() || units.equals(packings.units()))) {
            shortlist = new Shortlist(KEPT);
            rankedWith = units;
            builds = 0;
        }
        if (units.equals(rankedWith)) {
            found.forEach(shortlist::add);
        }
    }

    /** Goes through the best few in order; later it picks at random, the best most often, and works harder. */
    Task build(boolean draft) {
        long seed = board.nextSeed();
        SplittableRandom random = new SplittableRandom(seed);
        List<Assignment> promising = new ArrayList<>();
        shortlist.bestFirst().stream()
                .filter(candidate -> candidate.slots() <= board.incumbent.slots())
                .sorted(Comparator.comparing(candidate -> candidate.slots() == board.incumbent.slots()))
                .forEachOrdered(candidate -> promising.add(candidate.assignment()));
        promising.add(board.incumbent.schedule().orElseThrow().assignment());
        int rank = builds < 4 ? builds % promising.size() : (int) (Math.pow(random.nextDouble(), 3) * promising.size());
        long work = BUILD_WORK << Math.min(2, builds++ / 8);
        return build(promising.get(rank), work, seed, draft);
    }

    Task build(Assignment assignment) {
        return build(assignment, BUILD_WORK, board.nextSeed(), false);
    }

    private Task build(Assignment assignment, long work, long seed, boolean draft) {
        return new Task.Build(
                assignment,
                packings.all(),
                Board.effortFor(work, board.network().signals().size()),
                seed,
                draft);
    }
}
