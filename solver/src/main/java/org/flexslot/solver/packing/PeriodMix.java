package org.flexslot.solver.packing;

import java.util.ArrayList;
import java.util.List;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;

/**
 * Which periods share the frames of a row of slots. An item beside others that are 2^n times as slow ends up in up to
 * 2^n distinct frames, and each of those takes a buffer in all its receivers. So n, the depth, can be limited.
 */
public final class PeriodMix {
    /** No two periods are further apart. */
    public static final int ANY_DEPTH = Integer.numberOfTrailingZeros(Limits.CYCLES);

    private final List<int[]> itemsByNode = new ArrayList<>();
    private final List<long[]> cyclesByLevel = new ArrayList<>();
    int depth = ANY_DEPTH;

    void add(int bin, int period, int cycle, int count) {
        while (itemsByNode.size() <= bin) {
            itemsByNode.add(new int[2 * Limits.CYCLES]);
            cyclesByLevel.add(new long[ANY_DEPTH + 1]);
        }
        int[] items = itemsByNode.get(bin);
        long[] cycles = cyclesByLevel.get(bin);
        int level = Integer.numberOfTrailingZeros(period);
        items[period + cycle] += count;
        cycles[level] = items[period + cycle] > 0
                ? cycles[level] | Cycles.of(period, cycle)
                : cycles[level] & ~Cycles.of(period, cycle);
    }

    boolean allows(int bin, int period, int cycle) {
        int own = Integer.numberOfTrailingZeros(period);
        for (int level = 0; depth < ANY_DEPTH && bin < cyclesByLevel.size() && level <= ANY_DEPTH; level++) {
            if (Math.abs(level - own) > depth && (cyclesByLevel.get(bin)[level] & Cycles.of(period, cycle)) != 0) {
                return false;
            }
        }
        return true;
    }

    void clear() {
        itemsByNode.clear();
        cyclesByLevel.clear();
    }
}
