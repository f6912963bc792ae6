package org.flexslot.solver;

/** Rounding that Java 17 lacks. */
public final class Arithmetic {
    private Arithmetic() {}

    /** For a dividend that is not negative. */
    public static int ceilDiv(long dividend, long divisor) {
        return (int) ((dividend + divisor - 1) / divisor);
    }

    /** Rounds a computed bound up, but only past what floating-point error could explain. */
    public static int ceilBound(double bound) {
        return (int) Math.ceil(Math.max(0, bound - 1e-4));
    }
}
