package org.flexslot.model.database;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/**
 * When a signal or a message is sent, in microseconds.
 *
 * @param period 0 if there is none, and {@link #UNKNOWN} where it is still to be filled in
 * @param release from the start of each period; likewise the deadline
 * @param leastGap the least time between two events; 0 if none is stated
 */
public record Timing(long period, long release, long deadline, long leastGap, SendType sendType) {
    public static final long NO_DEADLINE = Long.MAX_VALUE;
    public static final long UNKNOWN = -1;
    public static final Timing NONE = every(0);

    private static final Pattern LIKE_THOUSANDS = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}");

    public enum SendType {
        UNSTATED,
        CYCLIC,
        /** Cyclic for as long as some condition holds. */
        IF_ACTIVE,
        CYCLIC_AND_EVENT,
        EVENT,
        /** An event that travels in a cyclic message. The period is that message's, and nothing that it asks for. */
        EVENT_IN_CYCLIC
    }

    public static Timing every(long period) {
        return new Timing(period, 0, NO_DEADLINE, 0, SendType.UNSTATED);
    }

    /** A send type wins over a cycle time, which tools fill in for every message. */
    public boolean isCyclic() {
        return period > 0 && sendType != SendType.EVENT;
    }

    /** Whether a new value may come at any moment, be it beside a period. */
    public boolean comesOnEvents() {
        return !isCyclic() || sendType == SendType.CYCLIC_AND_EVENT || sendType == SendType.EVENT_IN_CYCLIC;
    }

    /** Whether it has a deadline that counts from an event, and not from a release. */
    public boolean isDueAfterEvents() {
        return comesOnEvents() && deadline != NO_DEADLINE;
    }

    /** Rule R6: whether only a part of each period will do. */
    public boolean hasWindow() {
        return isCyclic() && !isDueAfterEvents() && (release % period != 0 || deadline - release < period);
    }

    /** Rule P10: the time that a value has from its release or its event; {@link #NO_DEADLINE} if nothing limits it. */
    public long allowance() {
        return deadline != NO_DEADLINE || hasWindow() ? windowEnd() - release : NO_DEADLINE;
    }

    /** Without the period that an event has from its message. */
    public Timing asStated() {
        return sendType == SendType.EVENT_IN_CYCLIC ? new Timing(0, release, deadline, leastGap, SendType.EVENT) : this;
    }

    /** The deadline, or without one the end of the period in which it is released. */
    public long windowEnd() {
        return deadline == NO_DEADLINE ? (release / period + 1) * period : deadline;
    }

    public Timing withPeriod(long micros) {
        return new Timing(micros, release, deadline, leastGap, sendType);
    }

    /** For a bound in a message: rounded up to two decimals. */
    public static String roughMillis(double micros) {
        return millis(10 * (long) Math.ceil(micros / 10));
    }

    /** Milliseconds without needless digits, and in a form that no reader takes for thousands. */
    public static String millis(long micros) {
        String text = BigDecimal.valueOf(micros, 3).stripTrailingZeros().toPlainString();
        return LIKE_THOUSANDS.matcher(text).matches() ? text + "0" : text;
    }

    public boolean isSentOnEvents() {
        return sendType == SendType.EVENT || sendType == SendType.CYCLIC_AND_EVENT;
    }
}
