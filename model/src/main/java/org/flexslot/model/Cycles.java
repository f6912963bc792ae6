package org.flexslot.model;

/** Sets of cycles as 64-bit masks. */
public final class Cycles {
    public static final long ALL = -1L;

    private static final long[] FROM_ZERO = {
        ALL, 0x5555555555555555L, 0x1111111111111111L, 0x0101010101010101L, 0x0001000100010001L, 0x0000000100000001L, 1L
    };

    private Cycles() {}

    /** The most cycles from one of these to the next, on a bus whose counter wraps after {@code count}. */
    public static int longestGap(long cycles, int count) {
        int previous = Long.SIZE - 1 - Long.numberOfLeadingZeros(cycles) - count;
        int longest = 0;
        for (long rest = cycles; rest != 0; rest &= rest - 1) {
            int cycle = Long.numberOfTrailingZeros(rest);
            longest = Math.max(longest, cycle - previous);
            previous = cycle;
        }
        return longest;
    }

    /** The fewest cycles from one of these to the next. */
    public static int shortestGap(long cycles, int count) {
        int previous = Long.SIZE - 1 - Long.numberOfLeadingZeros(cycles) - count;
        int shortest = count;
        for (long rest = cycles; rest != 0; rest &= rest - 1) {
            int cycle = Long.numberOfTrailingZeros(rest);
            shortest = Math.min(shortest, cycle - previous);
            previous = cycle;
        }
        return shortest;
    }

    /**
     * A slot's cycles are halved until each part has one content, and each part is a frame that stands for its base cycle.
     * These are the frames, besides that of cycle 0, that it takes to set something with this period and base cycle apart.
     */
    public static long framesApart(int period, int baseCycle) {
        long frames = 0;
        for (int half = 1; half < period; half *= 2) {
            frames |= 1L << ((baseCycle & (half - 1)) + half);
        }
        return frames;
    }

    /** The cycles in which something with this period and base cycle is sent. */
    public static long of(int period, int baseCycle) {
        return FROM_ZERO[Integer.numberOfTrailingZeros(period)] << baseCycle;
    }
}
