package org.flexslot.solver.tree;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.Shortlist;
import org.flexslot.solver.slots.SlotCost;

/** Splits subtrees, the weakest first, until a budget of nodes is spent. */
public final class TreeSearch {
    /** So few open ECUs are tried out, which also counts the rounding to slots. */
    private static final int ENUMERATED_ECUS = 3;

    /** Beyond this, looking for triangles takes longer than it is worth. */
    public static final int MOST_ECUS_WITH_TRIANGLES = 128;

    /** Rounds without triangles prune lopsided subtrees, and show whether the range is too wide. */
    private static final int PLAIN_ROUNDS = 6;

    /** More rounds gain less than splitting the subtree does. */
    private static final int TRIANGLE_ROUNDS = 15;

    /** Slots that splitting the range of imbalance must promise, or else an ECU is fixed. */
    private static final double RANGE_SLACK = 0.25;

    private final SlotCost cost;
    private final WiringLoads loads;
    private final int knownSlots;
    private final Queue<Subtree> open = new PriorityQueue<>(Subtree.WEAKEST_FIRST);
    private final Shortlist leaves = new Shortlist(1);

    /**
     * What is left of some subtrees. Each of their assignments is in an open one, or costs at least as much as the
     * leaf, or is no shorter than the known schedule.
     *
     * @param leaves the cheapest assignment that was reached, if any
     */
    public record Frontier(List<Subtree> open, List<Candidate> leaves, int nodes) {}

    /** Takes the length of a known schedule. */
    public TreeSearch(SlotCost cost, int knownSlots) {
        this.cost = cost;
        this.knownSlots = knownSlots;
        loads = new WiringLoads(cost);
    }

    public Frontier explore(List<Subtree> subtrees, int budget) {
        subtrees.forEach(this::keep);
        int nodes = 0;
        for (; nodes < budget && !open.isEmpty(); nodes++) {
            cost.instance().checkCancelled();
            split(open.remove());
        }
        return new Frontier(open.stream().sorted(Subtree.WEAKEST_FIRST).toList(), leaves.bestFirst(), nodes);
    }

    /** Narrows the range of imbalance to what the open ECUs can reach. */
    private void keep(Subtree subtree) {
        double imbalance = loads.imbalance(subtree);
        double reach = loads.reach(subtree);
        if (subtree.bound() < knownSlots
                && subtree.leastImbalance() <= imbalance + reach
                && subtree.mostImbalance() >= imbalance - reach) {
            double widest = Math.abs(imbalance) + reach;
            open.add(subtree.within(
                    Math.max(-widest, subtree.leastImbalance()), Math.min(widest, subtree.mostImbalance())));
        }
    }

    private void split(Subtree subtree) {
        int[] ecus = subtree.openEcus();
        if (ecus.length <= ENUMERATED_ECUS) {
            enumerate(subtree, ecus);
            return;
        }
        if (ecus.length == subtree.channels().length() && cost.instance().isSymmetric()) {
            // The mirror image of an assignment is as long, so the root may fix one ECU.
            keep(subtree.fixing(ecus[heaviest(ecus, open -> 1)], Channel.A));
            return;
        }
        Relaxation relaxation = new Relaxation(new SubtreeLoads(loads, subtree));
        Subtree bounded = subtree.atLeast(relaxation.prove(PLAIN_ROUNDS, false));
        boolean isWide = relaxation.rangeSlack() > RANGE_SLACK;
        if (!isWide && bounded.bound() < knownSlots && ecus.length <= MOST_ECUS_WITH_TRIANGLES) {
            bounded = bounded.atLeast(relaxation.prove(TRIANGLE_ROUNDS, true));
        }
        double least = subtree.leastImbalance();
        double third = (subtree.mostImbalance() - least) / 3;
        if (isWide && third > 1) {
            // Thirds keep the balanced assignments together.

            keep(bounded.within(least, least + third));
            keep(bounded.within(least + third, least + 2 * third));
            keep(bounded.within(least + 2 * third, subtree.mostImbalance()));
        } else {
            int ecu = ecus[heaviest(ecus, relaxation::doubt)];
            keep(bounded.fixing(ecu, Channel.A));
            keep(bounded.fixing(ecu, Channel.B));
        }
    }

    private int heaviest(int[] ecus, IntToDoubleFunction factor) {
        return IntStream.range(0, ecus.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> loads.coupling[ecus[i]] * factor.applyAsDouble(i)))
                .orElseThrow();
    }

    private void enumerate(Subtree subtree, int[] ecus) {
        BitSet onB = new BitSet();
        for (int ecu = 0; ecu < subtree.channels().length(); ecu++) {
            onB.set(ecu, subtree.sign(ecu) > 0);
        }
        for (int mask = 0; mask < 1 << ecus.length; mask++) {
            for (int i = 0; i < ecus.length; i++) {
                onB.set(ecus[i], (mask >> i & 1) != 0);
            }
            leaves.add(cost.recount(onB));
        }
    }
}
