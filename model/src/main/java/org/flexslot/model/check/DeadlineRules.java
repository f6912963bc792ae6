package org.flexslot.model.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Signal;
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
        return Stream.concat(faults.values().stream(), unsent(match)).toList();
    }

    /** What the profile does not schedule keeps no deadline. Events that the user has switched off are not asked to. */
    private static Stream<Fault> unsent(Match match) {
        Profile profile = match.settings.profile();
        List<Signal> leftOut = match.wanted.signals().stream()
                .filter(signal -> signal.timing().deadline() != Timing.NO_DEADLINE
                        && !signal.isScheduledUnder(profile)
                        && !(signal.isEvent() && profile.eventGapMicros() == Profile.NO_EVENTS))
                .toList();
        if (leftOut.isEmpty()) {
            return Stream.empty();
        }
        // The schedule.json of an existing bus does not list all that the bus keeps.
        Set<String> sent = Stream.of(
                        match.bus, match.bus.cluster().profile().isExistingBus() ? match.wanted : match.bus)
                .flatMap(bus -> bus.frames().stream()
                        .flatMap(frame -> frame.pdus().stream())
                        .flatMap(held -> held.pdu().signals().stream())
                        .map(at -> bus.signal(at.signal()).name()))
                .collect(Collectors.toSet());
        return leftOut.stream()
                .filter(signal -> !sent.contains(signal.name()))
                .map(signal -> Fault.of(
                        Rule.P10,
                        signal.name(),
                        "has a deadline of " + Timing.millis(signal.timing().deadline()) + " ms, and is not scheduled"
                                + (signal.sender().isEmpty() ? " for lack of a sender" : "")));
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
