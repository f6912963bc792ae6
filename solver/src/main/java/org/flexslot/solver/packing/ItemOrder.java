package org.flexslot.solver.packing;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Orders in which to place items. All take short periods first, since those need the same bits in many cycles. */
public enum ItemOrder {
    /** The paper's: narrow windows, then long signals. */
    NARROW_FIRST,
    /** Equal lengths meet, so that signals of different variants stack exactly. */
    LONG_FIRST,
    /** Signals of many variants lay the ground, and those of few fill in. */
    WIDESPREAD_FIRST,
    LARGE_FIRST;

    private static final int INDEX_BITS = 22;

    /** A sort key of 40 bits. */
    long key(Item item) {
        long level = Integer.numberOfTrailingZeros(item.period);
        long window = item.endCycle - item.firstCycle - 1L;
        long shortness = 2047L - item.bits;
        long rarity = 256L - item.variants.length;
        long rest = switch (this) {
            case NARROW_FIRST -> (window << 20) | (shortness << 9) | rarity;
            case LONG_FIRST -> (shortness << 15) | (rarity << 6) | window;
            case WIDESPREAD_FIRST -> (rarity << 17) | (shortness << 6) | window;
            case LARGE_FIRST -> (((1L << 19) - (long) item.bits * item.variants.length) << 6) | window;
        };
        return (level << 37) | (rest << 10);
    }

    /** The positions of the items in this order; equal items keep theirs. */
    public int[] sort(List<Item> items) {
        long[] keys = new long[items.size()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = withIndex(key(items.get(i)), i);
        }
        Arrays.sort(keys);
        int[] order = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            order[i] = indexOf(keys[i]);
        }
        return order;
    }

    /** Sorts item numbers in place; {@code noise} below 1024 shuffles equal items, and above that similar ones. */
    void sort(Bins bins, int[] numbers, int count, long[] scratch, int noise, SplittableRandom random) {
        for (int n = 0; n < count; n++) {
            long key = key(bins.item(numbers[n])) + (noise == 0 ? 0 : random.nextInt() & (noise - 1));
            scratch[n] = withIndex(key, numbers[n]);
        }
        Arrays.sort(scratch, 0, count);
        for (int n = 0; n < count; n++) {
            numbers[n] = indexOf(scratch[n]);
        }
    }

    private static long withIndex(long key, int index) {
        return (key << INDEX_BITS) | index;
    }

    private static int indexOf(long keyWithIndex) {
        return (int) (keyWithIndex & ((1 << INDEX_BITS) - 1));
    }
}
