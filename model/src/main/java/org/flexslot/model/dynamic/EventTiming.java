package org.flexslot.model.dynamic;

import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Timing;

/**
 * How often an event PDU is requested, and how soon it must arrive.
 *
 * @param gap the least time between two requests
 */
public record EventTiming(long gap, long deadline) {
    public static final long USUAL_GAP = 100_000;

    /** Takes the timing of the PDU, and those of its signals. The profile's gap wins over theirs, but not over a period. */
    public static EventTiming of(Timing pdu, List<Timing> signals, Profile profile) {
        List<Timing> all = Stream.concat(Stream.of(pdu), signals.stream()).toList();
        long gap = profile.eventGapMicros() > 0
                ? profile.eventGapMicros()
                : all.stream()
                        .mapToLong(Timing::leastGap)
                        .filter(stated -> stated > 0)
                        .min()
                        .orElse(USUAL_GAP);
        if (pdu.isCyclic()) {
            gap = pdu.sendType() == Timing.SendType.CYCLIC_AND_EVENT ? Math.min(gap, pdu.period()) : pdu.period();
        }
        return new EventTiming(
                gap,
                all.stream()
                        .filter(timing -> timing.deadline() != Timing.NO_DEADLINE)
                        .mapToLong(timing -> timing.deadline() - timing.release())
                        .min()
                        .orElse(gap));
    }

    /** An event must also be through before the next, which would overwrite it. */
    public long limit() {
        return Math.min(gap, deadline);
    }
}
