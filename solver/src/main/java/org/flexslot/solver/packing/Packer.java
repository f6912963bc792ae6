package org.flexslot.solver.packing;

import java.util.SplittableRandom;

/** Packs one sender's items into few bins: first fit in several orders, then ruin and recreate. */
public final class Packer {
    /** Filling cycle by cycle tries every bin for every item. */
    private static final int MOST_BINS_FILLED_BY_CYCLE = 64;

    /** Among so many signals first fit stacks the variants so well that ruin and recreate gains nothing. */
    private static final int MOST_IMPROVED_WITH_VARIANTS = 4000;

    private Packer() {}

    /**
     * Places all loose items.
     *
     * @param goal a number of bins at which to stop trying
     * @param effort work per item beyond one first fit; 0 for none
     */
    public static void pack(Bins bins, int goal, int effort, SplittableRandom random) {
        int[] loose = bins.loose();
        int target = Math.max(goal, bins.fixedCount());
        fill(bins, loose, ItemOrder.LONG_FIRST, 0, 0, random);
        if (effort == 0 || bins.count() <= target) {
            return;
        }
        int[][] best = bins.save();
        double bestExtent = bins.extent();
        for (ItemOrder order : ItemOrder.values()) {
            boolean repeatsLongFirst = order != ItemOrder.NARROW_FIRST
                    && bins.instance().network().variants().size() == 1;
            int fewer = (int) Math.ceil(bestExtent) - 1;
            for (int early : new int[] {0, fewer}) {
                if ((early == 0 && repeatsLongFirst) || early > MOST_BINS_FILLED_BY_CYCLE || bestExtent <= target) {
                    continue;
                }
                bins.clearLoose();
                fill(bins, loose, order, early, 1024, random);
                if (bins.extent() < bestExtent) {
                    best = bins.save();
                    bestExtent = bins.extent();
                }
            }
        }
        bins.restore(best);
        if (bins.instance().network().variants().size() == 1 || loose.length <= MOST_IMPROVED_WITH_VARIANTS) {
            improve(bins, target, effort, random);
        }
    }

    /** Tries to empty the last bins of a complete packing, and never leaves it worse. */
    public static void improve(Bins bins, int goal, int effort, SplittableRandom random) {
        int target = Math.max(1, Math.max(goal, bins.fixedCount()));
        long workLimit = bins.work() + (long) effort * bins.size();
        while (bins.count() > target && bins.work() < workLimit) {
            int[][] before = bins.save();
            double extent = bins.extent();
            new RuinAndRecreate(bins, random).run(workLimit);
            if (bins.extent() > extent) {
                bins.restore(before);
            }
        }
    }

    private static void fill(
            Bins bins, int[] loose, ItemOrder order, int earlyBins, int noise, SplittableRandom random) {
        bins.instance().checkCancelled();
        order.sort(bins, loose, loose.length, new long[loose.length], noise, random);
        FirstFit firstFit = new FirstFit(bins);
        for (int i : loose) {
            // Short periods go bin by bin in any case: piled into one cycle they would shut out later windows.
            if (earlyBins > 0 && bins.item(i).period > 2) {
                firstFit.placeEarly(i, earlyBins);
            } else {
                firstFit.place(i);
            }
        }
    }
}
