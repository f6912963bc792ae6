package org.flexslot.model.check;

import java.util.Comparator;
import org.flexslot.model.database.Timing;

/**
 * How late a signal can arrive at one receiver, in microseconds, with the profile's delays of the gateway and the ECUs.
 *
 * @param signal its index on the bus
 * @param worst from a new value at any moment; {@link #UNBOUNDED} if it may never be sent
 * @param judged what the deadline is held against: the same, or the worst time from a stated release
 * @param deadline counted like {@code judged}, or {@link Timing#NO_DEADLINE}
 * @param asked the signal's own timing. In the dynamic segment it has the least gap that the bound rests on.
 */
public record Latency(
        int signal,
        String receiver,
        boolean isDynamic,
        boolean viaGateway,
        long worst,
        long judged,
        long deadline,
        Timing asked) {
    public static final long UNBOUNDED = Long.MAX_VALUE;

    /** The least slack first, and then those without a deadline, by how many periods they take. */
    public static final Comparator<Latency> TIGHTEST_FIRST = (a, b) -> a.slack() != b.slack()
            ? Long.compare(a.slack(), b.slack())
            : Double.compare(b.periodsTaken(), a.periodsTaken());

    Latency to(String other) {
        return new Latency(signal, other, isDynamic, viaGateway, worst, judged, deadline, asked);
    }

    /** Its own period, or else its least gap; 0 if it has neither. */
    public long periodOrGap() {
        Timing stated = asked.asStated();
        return stated.isCyclic() ? stated.period() : stated.leastGap();
    }

    private double periodsTaken() {
        return periodOrGap() == 0 ? 1 : (double) worst / periodOrGap();
    }

    public boolean hasDeadline() {
        return deadline != Timing.NO_DEADLINE;
    }

    /** Whether it has a deadline that counts from a release. */
    public boolean countsFromRelease() {
        return hasDeadline() && !isDynamic && !asked.isDueAfterEvents();
    }

    /** Negative if it can be late. */
    public long slack() {
        return hasDeadline() ? deadline - judged : Long.MAX_VALUE;
    }

    /** Rule P10. An event's least gap, which stands in for a deadline, is none that was stated. */
    public boolean missesStatedDeadline() {
        return judged > asked.allowance();
    }
}
