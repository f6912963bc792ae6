package org.flexslot.solver.assign;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.subset.SubsetCursor;

/** The paper's channel assignment heuristic (Algorithm 2). A restart allocates nothing. */
public final class Cah {
    private final Hypergraph graph;
    private final Criterion criterion;
    /** Its set is the ECUs not on A, and its value P_A. */
    private final SubsetCursor sideA;

    private final SubsetCursor sideB;
    private final int[] order;
    private final boolean[] onB;

    public Cah(Hypergraph graph, Criterion criterion) {
        this.graph = graph;
        this.criterion = criterion;
        sideA = graph.cursor(Channel.A);
        sideB = graph.cursor(Channel.B);
        order = IntStream.range(0, graph.ecuCount()).toArray();
        onB = new boolean[order.length];
    }

    /** The best of this many restarts, after 2-opt. */
    public Cut search(int tries, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Arrays.setAll(order, ecu -> ecu);
        boolean[] best = new boolean[onB.length];
        double bestValue = Double.POSITIVE_INFINITY;
        for (int attempt = 0; attempt < tries; attempt++) {
            graph.instance().checkCancelled();
            Seeds.shuffle(order, random);
            assignGreedily();
            double value = exchange();
            if (value < bestValue) {
                bestValue = value;
                System.arraycopy(onB, 0, best, 0, best.length);
            }
        }
        load(best);
        twoOpt();
        BitSet result = new BitSet();
        for (int ecu = 0; ecu < onB.length; ecu++) {
            result.set(ecu, onB[ecu]);
        }
        return new Cut(graph.instance().assignment(result), sideA.value(), sideB.value());
    }

    private void assignGreedily() {
        sideA.fill();
        sideB.fill();
        for (int ecu : order) {
            long a = sideA.value();
            long b = sideB.value();
            connect(ecu, criterion.of(a, b + sideB.change(ecu)) < criterion.of(a + sideA.change(ecu), b));
        }
    }

    private void connect(int ecu, boolean toB) {
        onB[ecu] = toB;
        (toB ? sideB : sideA).toggle(ecu);
    }

    private void load(boolean[] assignment) {
        sideA.fill();
        sideB.fill();
        for (int ecu = 0; ecu < onB.length; ecu++) {
            connect(ecu, assignment[ecu]);
        }
    }

    /** Moves single ECUs until a whole round of them brings no gain. */
    private double exchange() {
        double value = criterion.of(sideA.value(), sideB.value());
        int ecu = 0;
        for (int unchanged = 0; unchanged < onB.length; unchanged++) {
            double moved = valueIfFlipped(ecu);
            if (moved < value) {
                value = moved;
                flip(ecu);
                unchanged = 0;
            }
            ecu = ecu + 1 == onB.length ? 0 : ecu + 1;
        }
        return value;
    }

    /** Swaps an ECU on A with one on B while that gains. */
    private void twoOpt() {
        double value = exchange();
        boolean gained = true;
        while (gained) {
            gained = false;
            for (int first = 0; first < onB.length; first++) {
                if (!onB[first] && swapWithGain(first, value)) {
                    value = exchange();
                    gained = true;
                }
            }
        }
    }

    private boolean swapWithGain(int first, double value) {
        flip(first);
        for (int second = 0; second < onB.length; second++) {
            if (second != first && onB[second] && valueIfFlipped(second) < value) {
                flip(second);
                return true;
            }
        }
        flip(first);
        return false;
    }

    private double valueIfFlipped(int ecu) {
        return criterion.of(sideA.value() + sideA.change(ecu), sideB.value() + sideB.change(ecu));
    }

    private void flip(int ecu) {
        onB[ecu] = !onB[ecu];
        sideA.toggle(ecu);
        sideB.toggle(ecu);
    }
}
