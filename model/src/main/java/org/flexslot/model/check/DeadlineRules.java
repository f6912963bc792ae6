package org.flexslot.model.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.flexslot.model.database.Timing;

/** Rule P10: a stated deadline holds for every receiver. */
final class DeadlineRules {
    private DeadlineRules() {}

    /**
     * One fault for each signal, at the receiver where it is latest. Rule P9 speaks for the dynamic segment, where it applies.
     *
     * @param latencies the tightest first; asked for only if something has a deadline
     */
    static List<Fault> check(Match match, Supplier<List<Latency>> latencies) {
        if (!match.hasDeadlines()) {
            return List.of();
        }
        Map<Integer, Fault> faults = new LinkedHashMap<>();
        for (Latency latency : latencies.get()) {
            if (latency.missesStatedDeadline()
                    && !(latency.isDynamic() && match.settings.profile().schedulesEvents())) {
                faults.computeIfAbsent(
                        latency.signal(),
                        s -> Fault.of(Rule.P10, match.bus.signal(s).name(), lateness(latency)));
            }
        }
        return List.copyOf(faults.values());
    }

    private static String lateness(Latency latency) {
        return latency.judged() == Latency.UNBOUNDED
                ? "may never be sent"
                : "can take " + Timing.roughMillis((double) latency.judged()) + " ms from "
                        + (latency.countsFromRelease() ? "its release" : "an event") + " to " + latency.receiver()
                        + ", with a deadline of "
                        + Timing.millis(latency.asked().allowance()) + " ms";
    }
}
