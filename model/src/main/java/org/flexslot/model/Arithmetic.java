package org.flexslot.model;

/** Arithmetic that Java 17 lacks. */
public final class Arithmetic {
    private Arithmetic() {}

    /** For a dividend that is not negative. */
    public static int ceilDiv(long dividend, long divisor) {
        return (int) ((dividend + divisor - 1) / divisor);
    }

    /** For a value that is not negative. Java's quick compiler makes a slow call of {@link Math#ceil}. */
    public static int ceil(double value) {
        int whole = (int) value;
        return whole < value ? whole + 1 : whole;
    }

    /** Rounds a computed bound up, but only past what floating-point error could explain. */
    public static int ceilBound(double bound) {
        return (int) Math.ceil(Math.max(0, bound - 1e-4));
    }

    public static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
