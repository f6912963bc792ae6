package org.flexslot.solver.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** Moves the originals that the gateway forwards to earlier cycles, which widens the choice for their images. */
public final class EarlyOriginals {

    /** Like items looked at when an original is moved to an earlier cycle. */
    private static final int REACH = 16;

    private EarlyOriginals() {}

    /** Rearranges complete bins without using another one. */
    public static void advance(Bins bins, IntPredicate isForwarded) {
        int[] order = bins.loose();
        ItemOrder.LONG_FIRST.sort(bins, order, order.length, new long[order.length], 0, new SplittableRandom(0));
        int count = bins.count();
        Map<Long, List<Integer>> unforwarded = new HashMap<>();
        for (int i : order) {
            if (!isForwarded.test(bins.item(i).transmission)) {
                unforwarded
                        .computeIfAbsent(kind(bins.item(i), bins.cycle(i)), k -> new ArrayList<>())
                        .add(i);
            }
        }
        for (int i : order) {
            Item item = bins.item(i);
            boolean moved = !isForwarded.test(item.transmission);
            for (int cycle = item.firstCycle; !moved && cycle < bins.cycle(i); cycle++) {
                moved = swap(bins, i, unforwarded.getOrDefault(kind(item, cycle), List.of()))
                        || move(bins, i, cycle, count);
            }
        }
    }

    private static long kind(Item item, int cycle) {
        return ((long) Arrays.hashCode(item.variants) << 24) | ((long) item.bits << 7) | (item.period - 1 + cycle);
    }

    private static boolean swap(Bins bins, int i, List<Integer> partners) {
        for (int n = partners.size() - 1; n >= Math.max(0, partners.size() - REACH); n--) {
            int other = partners.get(n);
            if (bins.item(other).hasShapeOf(bins.item(i)) && bins.item(other).allows(bins.cycle(i))) {
                partners.remove(n);
                int bin = bins.bin(i);
                int cycle = bins.cycle(i);
                int spot = bins.spot(i);
                int otherBin = bins.bin(other);
                bins.remove(i);
                bins.remove(other);
                bins.place(i, otherBin, bins.cycle(other), bins.spot(other));
                bins.place(other, bin, cycle, spot);
                return true;
            }
        }
        return false;
    }

    private static boolean move(Bins bins, int i, int cycle, int binCount) {
        // First fit leaves its gaps in the last bins.
        for (int bin = Math.max(0, binCount - 3); bin < binCount; bin++) {
            if (bins.tryMove(i, bin, cycle)) {
                return true;
            }
        }
        return false;
    }
}
