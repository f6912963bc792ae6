package org.flexslot.model.problem;

import java.util.Optional;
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
public record Cadence(
        int period, int firstCycle, int endCycle, boolean mayWrap, int copies, int copy, Urgency urgency) {
    public Cadence {
        if (Integer.bitCount(period) != 1
                || period > Limits.CYCLES
                || firstCycle < 0
                || firstCycle >= endCycle
                || endCycle > period) {
            throw new IllegalArgumentException("every " + period + " cycles, from " + firstCycle + " to " + endCycle);
        }
    }

    public Cadence(int period, int firstCycle, int endCycle, boolean mayWrap, int copies, int copy) {
        this(period, firstCycle, endCycle, mayWrap, copies, copy, Urgency.NONE);
    }

    /** Once in each period, with its image in the same one. */
    public static Cadence of(int period, int firstCycle, int endCycle) {
        return new Cadence(period, firstCycle, endCycle, false, 1, 0);
    }

    /** What suits both, if any cycle does. Takes one of the same period and copies. */
    public Optional<Cadence> and(Cadence other) {
        int first = Math.max(firstCycle, other.firstCycle);
        int end = Math.min(endCycle, other.endCycle);
        return first < end
                ? Optional.of(new Cadence(
                        period, first, end, mayWrap && other.mayWrap, copies, copy, urgency.and(other.urgency)))
                : Optional.empty();
    }

    Cadence asCopy(int number) {
        return new Cadence(period, firstCycle, endCycle, mayWrap, copies, number, urgency);
    }
}
