package org.flexslot.model.check;

import java.util.Comparator;
import org.flexslot.model.database.Timing;

/**
 * How late a signal can arrive at one receiver, in microseconds. It is the time on the bus and in the gateway, without the
 * software of the sender and the receiver.
 *
 * @param signal its index on the bus
 * @param worst from a new value at any moment; {@link #UNBOUNDED} if it may never be sent
 * @param judged what the deadline is held against: for a cyclic signal, the worst time from its stated release
 * @param deadline counted like {@code judged}, or {@link Timing#NO_DEADLINE}
 * @param period as stated; for an event, its least gap
 */
public record Latency(
        int signal,
        String receiver,
        boolean isEvent,
        boolean viaGateway,
        long worst,
        long judged,
        long deadline,
        long period) {
    public static final long UNBOUNDED = Long.MAX_VALUE;

    /** The least slack first, and then those without a deadline, by how many periods they take. */
    public static final Comparator<Latency> TIGHTEST_FIRST = (a, b) -> a.slack() != b.slack()
            ? Long.compare(a.slack(), b.slack())
            : Double.compare((double) b.worst / b.period, (double) a.worst / a.period);

    Latency to(String other) {
        return new Latency(signal, other, isEvent, viaGateway, worst, judged, deadline, period);
    }

    public boolean hasDeadline() {
        return deadline != Timing.NO_DEADLINE;
    }

    /** Negative if it can be late. */
    public long slack() {
        return hasDeadline() ? deadline - judged : Long.MAX_VALUE;
    }
}
