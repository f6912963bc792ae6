package org.flexslot.solver.subset;

import java.util.Arrays;

/** Evaluates for any number of ECUs. It keeps every ECU's change ready, so that only a real toggle visits terms. */
public final class DeltaCursor implements SubsetCursor {
    /** A term's state is its count of absent members times this, plus the sum of their numbers. */
    private static final int ONE_ABSENT = 1 << 20;

    private final SubsetFunction function;
    private final int[][] termsByEcu;
    private final int[] absent;
    private final boolean[] outside;
    /** For each ECU, the weight of its terms whose other members are all in the set. */
    private final long[] slope;

    private final long[] fullSlope;
    private final long fullValue;
    private long value;

    public DeltaCursor(SubsetFunction function) {
        this.function = function;
        termsByEcu = function.termsByEcu();
        absent = new int[function.termCount()];
        outside = new boolean[function.ecuCount()];
        fullSlope = new long[function.ecuCount()];
        long total = function.constant();
        for (int term = 0; term < absent.length; term++) {
            total += function.weight(term);
            for (int member : function.members(term)) {
                fullSlope[member] += function.weight(term);
            }
        }
        fullValue = total;
        value = total;
        slope = fullSlope.clone();
    }

    @Override
    public void fill() {
        Arrays.fill(absent, 0);
        Arrays.fill(outside, false);
        System.arraycopy(fullSlope, 0, slope, 0, slope.length);
        value = fullValue;
    }

    @Override
    public long value() {
        return value;
    }

    @Override
    public long change(int ecu) {
        return outside[ecu] ? slope[ecu] : -slope[ecu];
    }

    @Override
    public void toggle(int ecu) {
        value += change(ecu);
        long ownSlope = slope[ecu];
        int mark = ONE_ABSENT + ecu;
        boolean entering = outside[ecu];
        for (int term : termsByEcu[ecu]) {
            int others = entering ? absent[term] - mark : absent[term];
            absent[term] = entering ? others : others + mark;
            if (others < 2 * ONE_ABSENT) {
                long weight = entering ? function.weight(term) : -function.weight(term);
                if (others == 0) {
                    for (int member : function.members(term)) {
                        slope[member] += weight;
                    }
                } else {
                    slope[others - ONE_ABSENT] += weight;
                }
            }
        }
        slope[ecu] = ownSlope;
        outside[ecu] = !entering;
    }
}
