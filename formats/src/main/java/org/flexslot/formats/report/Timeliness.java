package org.flexslot.formats.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.check.Latency;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.result.Result;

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
                .filter(Latency::isEvent)
                .findFirst()
                .ifPresent(tightest -> figures.put("tightest event", describe(tightest)));
        latencies.stream()
                .filter(latency -> !latency.isEvent() && latency.hasDeadline())
                .findFirst()
                .ifPresent(tightest -> figures.put("tightest deadline", describe(tightest)));
        return figures;
    }

    private String describe(Latency latency) {
        return (latency.judged() == Latency.UNBOUNDED ? "unbounded" : Timing.roughMillis((double) latency.judged()))
                + " of " + Timing.millis(latency.deadline()) + " ms ("
                + bus.signal(latency.signal()).name() + " to " + latency.receiver() + ")";
    }

    /** Rule R6 takes a deadline of a whole period or more to ask for the period alone. */
    Optional<String> lateCyclicSignals() {
        List<String> late = latencies.stream()
                .takeWhile(latency -> latency.slack() < 0)
                .filter(latency -> !latency.isEvent())
                .map(latency -> bus.signal(latency.signal()).name())
                .distinct()
                .toList();
        return late.isEmpty()
                ? Optional.empty()
                : Optional.of(late.size() + " cyclic signal(s) can arrive after their deadline (see latency.csv): "
                        + Errors.some(late) + ". A deadline is enforced only if it is shorter than the period.");
    }

    /** Takes the faults of rule P9. */
    static String remedy(List<String> faults, Result result) {
        List<Latency> latest = result.verdict().latencies().stream()
                .filter(latency -> latency.isEvent() && latency.slack() < 0)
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
                + (result.comparison().isPresent() ? "; solving without --baseline, which frees the ids" : "")
                + "; or a period, which takes a PDU to the static segment.";
    }
}
