package org.flexslot.solver.assign;

import java.util.BitSet;
import org.flexslot.model.InputException;
import org.flexslot.solver.subset.Blocks;

/** The least criterion over all assignments, by enumeration with subset-sum tables. */
public final class ExactCriterion {
    /** Each further ECU doubles the time; this many take minutes. */
    public static final int MOST_ECUS = 36;

    private final Hypergraph graph;
    private final Criterion criterion;
    private final Blocks blocks;

    public ExactCriterion(Hypergraph graph, Criterion criterion) {
        if (graph.ecuCount() > MOST_ECUS || !graph.payload().fitsTable()) {
            throw new InputException(
                    "the exact method enumerates at most " + MOST_ECUS + " one-port ECUs with less than"
                            + " 2^31 bits per 64 cycles, and this network has " + graph.ecuCount() + " with "
                            + graph.totalWeight()
                            + ".\nUse --method ilp or cah.");
        }
        this.graph = graph;
        this.criterion = criterion;
        this.blocks = Blocks.of(graph.ecuCount(), graph.instance().isSymmetric() && criterion.beta() == 1);
    }

    /** Searches every {@code shares}-th block, starting with block {@code share}. */
    public Cut search(int share, int shares) {
        int[] onA = new int[blocks.size()];
        int[] onB = new int[blocks.size()];
        BitSet best = new BitSet();
        double bestValue = Double.POSITIVE_INFINITY;
        for (long block = share; block < blocks.count(); block += shares) {
            blocks.tabulate(graph.payload(), block, onA, onB);
            for (int low = 0; low < onA.length; low++) {
                double value = criterion.of(onA[low], onB[onB.length - 1 - low]);
                if (value < bestValue) {
                    bestValue = value;
                    best = blocks.onB(block, low);
                }
            }
        }
        return graph.cut(best);
    }
}
