package org.flexslot.solver.slots;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.Instance;
import org.flexslot.solver.subset.ChannelLoad;
import org.flexslot.solver.subset.DeltaCursor;
import org.flexslot.solver.subset.SubsetCursor;

/** Local search on the slot-level cost: flips the best ECU that has not just been flipped, uphill if need be. It keeps the ECUs of urgent events on one channel. */
public final class TabuSearch {
    /** Assignments that one tabu search returns. */
    private static final int SHORTLIST = 8;

    /** Hyperedges that a tabu step may visit; further variants are left out of its estimate. */
    static final int MOST_TERMS = 40_000;

    /** Steps per ECU without a better value, after which it starts again elsewhere. */
    private static final int PATIENCE = 4;

    private final SlotCost cost;
    private final Crossings crossings;
    private final SplittableRandom random;
    private final int ecuCount;
    private final SubsetCursor[][][] cursors;
    private final int[][] own;
    private final BitSet onB = new BitSet();
    private final long[] tabuUntil;
    private final long workPerStep;
    /** How much the longer channel counts. Less lets a flip cut traffic at the price of balance; restarts vary it. */
    private double balance;

    public TabuSearch(Instance instance, LoadModel loadModel, int[] ecuDemand, long seed) {
        this(instance, loadModel, Costs.of(Arrays.stream(ecuDemand).boxed().toList()), Tolls.NONE, seed);
    }

    /** The candidates' figures include the tolls. */
    public TabuSearch(Instance instance, LoadModel loadModel, Costs costs, Tolls tolls, long seed) {
        crossings = new Crossings(instance, tolls);
        cost = new SlotCost(instance, loadModel.withinTerms(MOST_TERMS), costs);
        random = new SplittableRandom(seed);
        ecuCount = instance.freeEcus().length;
        tabuUntil = new long[ecuCount];
        cursors = new SubsetCursor[2][cost.variantLoads().size()][cost.senderCount()];
        own = new int[2][cost.cliqueCount()];
        for (Channel channel : Channel.BOTH) {
            for (int variantLoad = 0; variantLoad < cost.variantLoads().size(); variantLoad++) {
                List<ChannelLoad> loads = cost.variantLoads().get(variantLoad).loads();
                Arrays.setAll(
                        cursors[channel.index()][variantLoad],
                        g -> new DeltaCursor(loads.get(g).on(channel)));
            }
            Arrays.setAll(own[channel.index()], q -> cost.pinnedDemand(channel, q));
        }
        for (int ecu = 0; ecu < ecuCount; ecu++) {
            toggle(0, ecu, 1);
        }
        long terms =
                cost.variantLoads().stream().mapToLong(VariantLoad::termCount).sum();
        workPerStep = 1
                + 3 * terms / Math.max(1, ecuCount)
                + (long) ecuCount * cost.senderCount() * (cost.variantLoads().size() + cost.cliqueCount());
    }

    /** Searches for about this many elementary operations. The known assignments are ranked along with the new ones. */
    public List<Candidate> search(List<Assignment> known, long work) {
        Shortlist shortlist = new Shortlist(SHORTLIST);
        for (Assignment assignment : known) {
            BitSet knownOnB = cost.instance().freeOn(Channel.B, assignment);
            Candidate plain = cost.recount(knownOnB);
            double price = crossings.of(knownOnB);
            shortlist.add(
                    new Candidate(assignment, plain.slots() + (int) Math.round(price), plain.tightness() + price));
        }
        long steps = Math.max(2L * ecuCount, Math.min(work / workPerStep, 4L << Math.min(20, ecuCount)));
        double bestSinceRestart = Double.POSITIVE_INFINITY;
        long restartAt = 0;
        for (long step = 0; step <= steps; step++) {
            cost.instance().checkCancelled();
            if (step == restartAt) {
                restart(step == 0 ? 0 : random.nextInt(4), shortlist.bestFirst());
                bestSinceRestart = Double.POSITIVE_INFINITY;
            } else {
                flipBest(step);
            }
            evaluate(-1);
            double price = crossings.total();
            if (cost.smoothLength(balance) + price < bestSinceRestart) {
                bestSinceRestart = cost.smoothLength(balance) + price;
                restartAt = step + 1 + (long) PATIENCE * ecuCount;
            }
            int slots = cost.slots() + (int) Math.round(price);
            if (shortlist.admits(slots, cost.tightness() + price)) {
                shortlist.add(new Candidate(cost.instance().assignment(onB), slots, cost.tightness() + price));
            }
        }
        return shortlist.bestFirst();
    }

    /** Starts from one full channel, which peels off a loosely coupled group; near the best so far; or anywhere. */
    private void restart(int kind, List<Candidate> best) {
        balance = kind == 0 ? random.nextDouble(0.5, 1) : random.nextDouble(0.15, 1);
        BitSet base = kind == 1 ? cost.instance().freeOn(Channel.B, best.get(0).assignment()) : new BitSet();
        double noise = kind == 0 ? 0.02 : kind == 1 ? 0.15 : 0.5;
        for (int ecu = 0; ecu < ecuCount; ecu++) {
            if (onB.get(ecu) != (base.get(ecu) ^ (random.nextDouble() < noise))) {
                flip(ecu);
            }
        }
    }

    private void flipBest(long step) {
        int best = -1;
        double bestValue = Double.POSITIVE_INFINITY;
        for (int ecu = 0; ecu < ecuCount; ecu++) {
            if (tabuUntil[ecu] <= step) {
                evaluate(ecu);
                double value = cost.smoothLength(balance) + crossings.totalAfter(ecu, arrival(1, ecu));
                if (value < bestValue) {
                    bestValue = value;
                    best = ecu;
                }
            }
        }
        if (best >= 0) {
            flip(best);
            tabuUntil[best] = step + 2 + random.nextInt(2 + ecuCount / 4);
        }
    }

    /** Evaluates the assignment with this ECU flipped, or as it is for -1. */
    private void evaluate(int flipped) {
        for (int side = 0; side < 2; side++) {
            for (int variantLoad = 0; variantLoad < cursors[side].length; variantLoad++) {
                for (int g = 0; g < cost.senderCount(); g++) {
                    SubsetCursor cursor = cursors[side][variantLoad][g];
                    cost.volume[side][variantLoad][g] = cursor.value() + (flipped < 0 ? 0 : cursor.change(flipped));
                }
            }
            for (int q = 0; q < own[side].length; q++) {
                cost.own[side][q] =
                        own[side][q] + (flipped < 0 ? 0 : arrival(side, flipped) * cost.freeDemand(q)[flipped]);
            }
        }
        cost.evaluate();
    }

    /** 1 if a flip brings the ECU to this side, and -1 if it takes it away. */
    private int arrival(int side, int ecu) {
        return onB.get(ecu) == (side == 0) ? 1 : -1;
    }

    private void flip(int ecu) {
        toggle(0, ecu, arrival(0, ecu));
        toggle(1, ecu, arrival(1, ecu));
        crossings.move(ecu, arrival(1, ecu));
        onB.flip(ecu);
    }

    private void toggle(int side, int ecu, int arrival) {
        for (SubsetCursor[] variantLoad : cursors[side]) {
            for (SubsetCursor cursor : variantLoad) {
                cursor.toggle(ecu);
            }
        }
        for (int q = 0; q < own[side].length; q++) {
            own[side][q] += arrival * cost.freeDemand(q)[ecu];
        }
    }
}
