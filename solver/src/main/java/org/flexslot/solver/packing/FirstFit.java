package org.flexslot.solver.packing;

import java.util.Arrays;

/**
 * Places items in the first bin with room. In a long row of bins, one that turned away many like items in a row is
 * skipped for the rest of their kind, which keeps the time linear in the number of items.
 */
public final class FirstFit {

    /** Up to so many bins first fit is exact; beyond, it skips some to stay linear. */
    private static final int ALWAYS_TRIED = 32;

    /** Like items that a bin turns away in a row before it is skipped. */
    private static final int PATIENCE = 24;

    private final Bins bins;
    private int[] refusals = new int[2 * ALWAYS_TRIED];
    private int firstOpen;
    private int frontier;
    private int period;
    private int bits;

    public FirstFit(Bins bins) {
        this.bins = bins;
    }

    /** Fills bin after bin. */
    public void place(int i) {
        startKind(bins.item(i));
        int bin = firstOpen;
        while (isSkipped(bin) || !note(bin, bins.tryPlace(i, bin))) {
            bin++;
        }
    }

    /** Takes the earliest cycle that any of the first bins has room in, and goes beyond them only if none has. */
    void placeEarly(int i, int binCount) {
        Item item = bins.item(i);
        startKind(item);
        for (int cycle = item.firstCycle; cycle < item.endCycle; cycle++) {
            for (int bin = 0; bin < binCount; bin++) {
                if (bins.tryPlace(i, bin, cycle)) {
                    return;
                }
            }
        }
        int bin = binCount;
        while (!bins.tryPlace(i, bin)) {
            bin++;
        }
    }

    private void startKind(Item item) {
        if (frontier > ALWAYS_TRIED && (item.period != period || item.bits != bits)) {
            Arrays.fill(refusals, 0);
            firstOpen = 0;
        }
        period = item.period;
        bits = item.bits;
    }

    private boolean isSkipped(int bin) {
        boolean skipped = frontier > ALWAYS_TRIED && bin < frontier && refusals[bin] >= PATIENCE;
        if (skipped && bin == firstOpen) {
            firstOpen++;
        }
        return skipped;
    }

    private boolean note(int bin, boolean placed) {
        if (bin >= refusals.length) {
            refusals = Arrays.copyOf(refusals, 2 * bin);
        }
        refusals[bin] = placed || frontier <= ALWAYS_TRIED ? 0 : refusals[bin] + 1;
        frontier = placed ? Math.max(frontier, bin) : frontier;
        return placed;
    }
}
