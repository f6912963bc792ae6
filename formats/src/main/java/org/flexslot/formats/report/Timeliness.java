package org.flexslot.formats.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.check.Latency;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.result.Result;
import org.jspecify.annotations.Nullable;

/** In words, what the dynamic segment carries, and what can be late. */
public final class Timeliness {
    private final Database bus;
    private final List<PduPlace> places;
    private final List<Latency> latencies;

    /** Takes the places of the dynamic segment, and the tightest latency first. */
    public Timeliness(Deployment dynamic, List<Latency> latencies) {
        bus = dynamic.database();
        places = dynamic.pduPlaces();
        this.latencies = latencies;
    }

    public Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();

        if (!places.isEmpty()) {
            figures.put(
                    "dynamic segment",
                    places.stream().map(place -> place.pdu().name()).distinct().count() + " PDU(s), ids up to "
                            + places.stream().mapToInt(PduPlace::slot).max().orElseThrow()
                            + Minislots.of(bus.cluster())
                                    .map(minislots -> "; " + minislots.count() + " minislots")
                                    .orElse("; not analysed, since the cluster does not state its minislots"));
        }
        latencies.stream()
                .filter(Latency::isDynamic)
                .findFirst()
                .ifPresent(tightest -> figures.put("tightest event", describe(tightest)));
        latencies.stream()
                .filter(latency -> !latency.isDynamic() && latency.hasDeadline())
                .findFirst()
                .ifPresent(tightest -> figures.put("tightest deadline", describe(tightest)));
        return figures;
    }

    private String describe(Latency latency) {
        return (latency.judged() == Latency.UNBOUNDED ? "unbounded" : Timing.roughMillis((double) latency.judged()))
                + " of " + Timing.millis(latency.deadline()) + " ms ("
                + bus.signal(latency.signal()).name() + " to " + latency.receiver() + ")";
    }

    /** An event in a cyclic message waits for that message's slot, and without a deadline nothing hurries it. */
    Optional<String> waitingEvents() {
        List<Latency> waiting = latencies.stream()
                .filter(latency -> !latency.isDynamic()
                        && !latency.hasDeadline()
                        && latency.asked().comesOnEvents())
                .sorted(Comparator.comparingLong(latency -> -latency.worst()))
                .toList();
        if (waiting.isEmpty()) {
            return Optional.empty();
        }
        @Nullable Pdu[] homes = bus.messageBySignal();
        Map<String, Long> longest = new LinkedHashMap<>();
        waiting.forEach(latency -> longest.putIfAbsent(
                Optional.ofNullable(homes[latency.signal()])
                        .map(Pdu::name)
                        .orElse(bus.signal(latency.signal()).name()),
                latency.worst()));
        return Optional.of(longest.size() + (bus.messages().isEmpty() ? " signal(s)" : " cyclic PDU(s)")
                + " also carry events, which wait for the next static slot: "
                + Errors.some(longest.entrySet().stream()
                        .map(each -> each.getKey() + " up to " + Timing.roughMillis((double) each.getValue()) + " ms")
                        .toList())
                + ". A deadline_ms in a signal table has them sent sooner.");
    }

    /** Takes the faults of rule P10. */
    static String remedyForDeadlines(List<String> faults, Result result) {
        List<Latency> late = result.verdict().latencies().stream()
                .filter(Latency::missesStatedDeadline)
                .toList();
        return faults.size() + " signal(s) can miss their deadline: " + Errors.some(faults)
                + ". What would help: longer deadlines (see latency.csv); a shorter --cycle"
                + (late.stream().anyMatch(Latency::viaGateway)
                        ? "; their senders in --common, which spares the gateway"
                        : "")
                + (result.network().bus().profile().ecuDelayMicros() > 0 ? "; a shorter --ecu-delay" : "")
                + (result.network().bus().profile().hasPdus()
                        ? ""
                        : "; --profile autosar, which schedules events and can send several times a cycle")
                + (result.comparison().isPresent() ? "; solving without --baseline, which frees their places" : "")
                + ".";
    }

    /** Takes the faults of rule P9. */
    static String remedy(List<String> faults, Result result) {
        List<Latency> latest = result.verdict().latencies().stream()
                .filter(latency -> latency.isDynamic() && latency.slack() < 0)
                .toList();
        long longest = latest.stream().mapToLong(Latency::worst).max().orElse(Latency.UNBOUNDED);
        return faults.size() + " event PDU(s) are not sure to arrive in time: " + Errors.some(faults)
                + ". What would help: "
                + (longest == Latency.UNBOUNDED
                        ? "more minislots, by a shorter static segment (--payload auto) or a longer --cycle; fewer event PDUs; longer gaps (--event-gap)"
                        : "deadlines and least gaps (--event-gap) of " + Timing.millis((longest + 999) / 1000 * 1000)
                                + " ms; a shorter --cycle")
                + (latest.stream().anyMatch(Latency::viaGateway)
                        ? "; their senders in --common, which spares the gateway"
                        : "")
                + (result.network().bus().profile().ecuDelayMicros() > 0 ? "; a shorter --ecu-delay" : "")
                + (result.comparison().isPresent() ? "; solving without --baseline, which frees the ids" : "")
                + "; or a period, which takes a PDU to the static segment.";
    }
}
