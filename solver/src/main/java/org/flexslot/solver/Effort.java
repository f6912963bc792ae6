package org.flexslot.solver;

/**
 * How hard a packer tries. All work in the solver counts probes and table entries, never seconds, so that no machine
 * changes a result. Changing an amount changes schedules: raise the wire protocol's version with it.
 */
public final class Effort {
    /** Below this, ruin and recreate does not get past its first steps. */
    private static final int LEAST_PER_ITEM = 100;

    /** Above this, a small sender gains nothing more. */
    private static final int MOST_PER_ITEM = 40_000;

    private Effort() {}

    /** The effort per item that spends about this much work on that many items. Few items need less. */
    public static int perItem(long work, int items) {
        return (int) Math.max(
                LEAST_PER_ITEM, Math.min(Math.min(MOST_PER_ITEM, (long) items * items), work / Math.max(1, items)));
    }
}
