package org.flexslot.solver.packing;

/** The bits of one PDU, in each variant. */
public final class Strip {
    private final FrameGrid grid;

    public Strip(int bits, int variants) {
        grid = new FrameGrid(bits, variants, 1);
    }

    /** The lowest offset at which the signal fits, or -1. */
    public int find(Item signal) {
        return grid.findInEveryCycle(signal);
    }

    public void take(Item signal, int offset) {
        grid.occupyEveryCycle(offset, signal);
    }
}
