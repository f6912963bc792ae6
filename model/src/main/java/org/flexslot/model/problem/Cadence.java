package org.flexslot.model.problem;

import org.flexslot.model.Limits;

/**
 * How often something is sent, and in which cycles it may start.
 *
 * @param period cycles between transmissions: 1, 2, 4 … 64
 * @param firstCycle the first allowed base cycle
 * @param endCycle one past the last allowed base cycle
 * @param mayWrap whether its image may fall into the next period (rule P4)
 * @param copies 2 or 4 if it is sent so many times in each cycle (rule P8), else 1
 * @param copy its number among those, from 0. They are transmissions of their own, and follow each other.
 */
public record Cadence(int period, int firstCycle, int endCycle, boolean mayWrap, int copies, int copy) {
    public Cadence {
        if (Integer.bitCount(period) != 1
                || period > Limits.CYCLES
                || firstCycle < 0
                || firstCycle >= endCycle
                || endCycle > period) {
            throw new IllegalArgumentException("every " + period + " cycles, from " + firstCycle + " to " + endCycle);
        }
    }

    /** Once in each period, with its image in the same one. */
    public static Cadence of(int period, int firstCycle, int endCycle) {
        return new Cadence(period, firstCycle, endCycle, false, 1, 0);
    }

    Cadence asCopy(int number) {
        return new Cadence(period, firstCycle, endCycle, mayWrap, copies, number);
    }
}
