package org.flexslot.solver.packing;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.flexslot.model.Cycles;

/** First fit for FlexRay 3.0, where a sender pays per frame: it claims a new frame only when its own have no room. */
public final class FrugalFit {
    private FrugalFit() {}

    public static void placeLoose(Bins bins) {
        place(bins, bins.loose());
    }

    /** Gathers what the last bin holds in few frames. */
    public static void refillLast(Bins bins) {
        int last = bins.count() - 1;
        int[] lifted =
                Arrays.stream(bins.loose()).filter(i -> bins.bin(i) == last).toArray();
        Arrays.stream(lifted).forEach(bins::remove);
        place(bins, lifted);
    }

    private static void place(Bins bins, int[] loose) {
        ItemOrder.LONG_FIRST.sort(bins, loose, loose.length, new long[loose.length], 0, new SplittableRandom(0));
        long[] claimed = bins.usedCycles();
        for (int i : loose) {
            boolean placed = false;
            for (int bin = claimed.length - 1; bin >= 0 && !placed; bin--) {
                placed = claimed[bin] != 0 && tryCycles(bins, i, bin, claimed[bin]);
            }
            for (int bin = 0; !placed; bin++) {
                placed = tryCycles(bins, i, bin, Cycles.ALL);
            }
            if (bins.bin(i) >= claimed.length) {
                claimed = Arrays.copyOf(claimed, bins.bin(i) + 1);
            }
            claimed[bins.bin(i)] |= Cycles.of(bins.item(i).period, bins.cycle(i));
        }
    }

    /** Bit-reversed order fills one half of the cycle tree before the other, leaving whole halves to other senders. */
    private static boolean tryCycles(Bins bins, int i, int bin, long within) {
        Item item = bins.item(i);
        int shift = Integer.numberOfLeadingZeros(item.period) + 1;
        for (int step = 0; step < item.period; step++) {
            int cycle = Integer.reverse(step) >>> shift;
            if (item.allows(cycle) && (Cycles.of(item.period, cycle) & ~within) == 0 && bins.tryPlace(i, bin, cycle)) {
                return true;
            }
        }
        return false;
    }
}
