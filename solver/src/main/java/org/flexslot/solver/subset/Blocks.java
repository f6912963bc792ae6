package org.flexslot.solver.subset;

import java.util.BitSet;

/**
 * Splits all assignments into blocks that share the channels of the high ECUs. A block's tables fit the processor's
 * cache, and blocks can go to different workers. Masks hold the free ECUs on B.
 */
public record Blocks(int ecuCount, int lowCount, long count) {
    private static final int MOST_LOW = 14;

    /** Where the channels are interchangeable, the last ECU stays on A. */
    public static Blocks of(int ecuCount, boolean symmetric) {
        int varying = symmetric ? Math.max(0, ecuCount - 1) : ecuCount;
        int low = Math.min(MOST_LOW, varying);
        return new Blocks(ecuCount, low, 1L << Math.min(62, varying - low));
    }

    public int size() {
        return 1 << lowCount;
    }

    public double assignments() {
        return (double) count * size();
    }

    public BitSet onB(long block, int low) {
        return BitSet.valueOf(new long[] {(block << lowCount) | low});
    }

    /** Afterwards {@code onA[low]} and {@code onB[size - 1 - low]} are the loads of one assignment. */
    public void tabulate(ChannelLoad load, long block, int[] onA, int[] onB) {
        load.onA().tabulate(onA, block << lowCount);
        load.onB().tabulate(onB, ~block << lowCount);
    }
}
