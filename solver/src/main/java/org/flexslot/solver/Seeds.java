package org.flexslot.solver;

import java.util.SplittableRandom;

/** Seeded randomness that is the same on every machine and Java version. */
public final class Seeds {
    private Seeds() {}

    /** An independent seed for the given step of a run. */
    public static long derive(long seed, long step) {
        return new SplittableRandom(seed * 0x2545F4914F6CDD1DL + step).nextLong();
    }

    public static void shuffle(int[] values, SplittableRandom random) {
        for (int i = values.length - 1; i > 0; i--) {
            // Multiply and shift: no division, and no bias that a search could notice.
            int j = (int) (((random.nextLong() >>> 32) * (i + 1)) >>> 32);
            int value = values[i];
            values[i] = values[j];
            values[j] = value;
        }
    }
}
