package org.flexslot.solver.packing;

import org.flexslot.model.problem.Placement;

/** An item's place within its frames, as one int for the hot loops: its offset, and above that its update bit. */
public final class Spot {
    private static final int SHIFT = 16;

    private Spot() {}

    static int of(int offset, int updateBit) {
        return offset | (updateBit + 1) << SHIFT;
    }

    public static int of(Placement placement) {
        return of(placement.offset(), placement.updateBit());
    }

    static int offset(int spot) {
        return spot & ((1 << SHIFT) - 1);
    }

    /** {@link Placement#NO_UPDATE_BIT} if it has none. */
    static int updateBit(int spot) {
        return (spot >> SHIFT) - 1;
    }
}
