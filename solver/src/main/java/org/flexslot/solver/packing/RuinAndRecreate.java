package org.flexslot.solver.packing;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Empties the last bin. Its items go to a pool; each step clears a few frames, refills them from their own items and
 * the pool, and stays if the pool got no heavier. An item weighs more the longer it waits, so that awkward items get
 * in and easy ones wait in their place.
 */
final class RuinAndRecreate {

    /** Frames that one step of ruin and recreate clears; more make a step slow. */
    private static final int MOST_REGIONS = 4;

    /** Waiting items that a step tries to place. */
    private static final int POOL_SAMPLE = 12;

    private static final ItemOrder[] ORDERS = ItemOrder.values();

    private final Bins bins;
    private final SplittableRandom random;
    private final int binCount;
    private final int[][] members;
    private final int[] memberCount;
    private final int[] pool;
    private int poolSize;
    private final int[] waited;

    private final int[] regionBin = new int[MOST_REGIONS];
    private final int[] regionCycle = new int[MOST_REGIONS];
    private int regions;
    private int regionPeriod;

    private final int[] lifted;
    private int liftedCount;
    private final int[] oldBin;
    private final int[] oldCycle;
    private final int[] oldSpot;
    private final long[] keys;

    RuinAndRecreate(Bins bins, SplittableRandom random) {
        this.bins = bins;
        this.random = random;
        binCount = bins.count() - 1;
        members = new int[binCount][16];
        memberCount = new int[binCount];
        int size = bins.size();
        pool = new int[size];
        waited = new int[size];
        lifted = new int[size];
        oldBin = new int[size];
        oldCycle = new int[size];
        oldSpot = new int[size];
        keys = new long[size];
        for (int i : bins.loose()) {
            if (bins.bin(i) == binCount) {
                bins.remove(i);
            }
            enrol(i);
        }
    }

    /** Works until the pool is empty or the bins' work count reaches the limit, then places what is left. */
    void run(long workLimit) {
        // Steps count too: among fixed items, a step may find nothing to lift or probe.
        for (long steps = 0; poolSize > 0 && bins.work() + steps < workLimit; steps++) {
            bins.instance().checkCancelled();
            step();
        }
        ItemOrder.LONG_FIRST.sort(bins, pool, poolSize, keys, 0, random);
        FirstFit firstFit = new FirstFit(bins);
        for (int n = 0; n < poolSize; n++) {
            firstFit.place(pool[n]);
        }
    }

    private void step() {
        liftedCount = 0;
        long before = 0;
        for (int n = 1 + random.nextInt(POOL_SAMPLE); n > 0 && poolSize > 0; n--) {
            int at = random.nextInt(poolSize);
            int i = pool[at];
            pool[at] = pool[--poolSize];
            waited[i]++;
            before += weight(i);
            oldBin[i] = Bins.UNPLACED;
            lifted[liftedCount++] = i;
        }
        chooseRegions(bins.item(lifted[0]));
        for (int r = 0; r < regions; r++) {
            ruin(regionBin[r], regionCycle[r]);
        }
        if (!recreate(before)) {
            undo();
        }
        for (int n = 0; n < liftedCount; n++) {
            enrol(lifted[n]);
        }
    }

    private long weight(int i) {
        return bins.item(i).area * (256L + waited[i]);
    }

    /** The first region can take the wanted item; the others are anywhere, and take what it displaces. */
    private void chooseRegions(Item wanted) {
        regionPeriod = wanted.period;
        while (regionPeriod > 1 && random.nextInt(regionPeriod > 8 ? 2 : 6) == 0) {
            regionPeriod /= 2;
        }
        regions = 2 + random.nextInt(MOST_REGIONS - 1);
        for (int r = 0; r < regions; r++) {
            regionBin[r] = random.nextInt(binCount);
            regionCycle[r] = random.nextInt(regionPeriod);
        }
        regionCycle[random.nextInt(regions)] = random.nextInt(wanted.firstCycle, wanted.endCycle) & (regionPeriod - 1);
    }

    private void ruin(int bin, int cycle) {
        int[] inBin = members[bin];
        for (int n = memberCount[bin] - 1; n >= 0; n--) {
            int i = inBin[n];
            if ((bins.cycle(i) & (regionPeriod - 1)) == cycle && bins.item(i).period >= regionPeriod) {
                inBin[n] = inBin[--memberCount[bin]];
                oldBin[i] = bin;
                oldCycle[i] = bins.cycle(i);
                oldSpot[i] = bins.spot(i);
                bins.remove(i);
                lifted[liftedCount++] = i;
            }
        }
    }

    private boolean recreate(long allowedWeight) {
        ItemOrder order = ORDERS[random.nextInt(ORDERS.length)];
        order.sort(bins, lifted, liftedCount, keys, 1 << (10 + random.nextInt(10)), random);
        long left = 0;
        for (int n = 0; n < liftedCount && left <= allowedWeight; n++) {
            left += placeInRegions(lifted[n]) ? 0 : weight(lifted[n]);
        }
        return left <= allowedWeight;
    }

    private boolean placeInRegions(int i) {
        Item item = bins.item(i);
        int stride = Math.min(regionPeriod, item.period);
        for (int r = 0; r < regions; r++) {
            for (int cycle = regionCycle[r] & (stride - 1); cycle < item.endCycle; cycle += stride) {
                if (cycle >= item.firstCycle && bins.tryPlace(i, regionBin[r], cycle)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void undo() {
        for (int n = 0; n < liftedCount; n++) {
            if (bins.bin(lifted[n]) != Bins.UNPLACED) {
                bins.remove(lifted[n]);
            }
        }
        for (int n = 0; n < liftedCount; n++) {
            int i = lifted[n];
            if (oldBin[i] != Bins.UNPLACED) {
                bins.place(i, oldBin[i], oldCycle[i], oldSpot[i]);
            }
        }
    }

    private void enrol(int i) {
        int bin = bins.bin(i);
        if (bin == Bins.UNPLACED) {
            pool[poolSize++] = i;
            return;
        }
        if (memberCount[bin] == members[bin].length) {
            members[bin] = Arrays.copyOf(members[bin], 2 * memberCount[bin]);
        }
        members[bin][memberCount[bin]++] = i;
    }
}
