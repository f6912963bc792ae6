package org.flexslot.model.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.Minislots;

/** The latency of every signal on a bus to each of its receivers, in the variant where it is worst. */
public final class Latencies {
    private final Match match;
    private final Database bus;
    private final double slotMicros;
    private final long ecuDelay;

    /** By signal of the bus; see {@link Pdu#turnsOf}. */
    private final int[] turns;

    private Latencies(Match match) {
        this.match = match;
        bus = match.bus;
        slotMicros = bus.cluster().slotMicros();
        ecuDelay = match.settings.profile().ecuDelayMicros();
        turns = bus.turnsBySignal();
    }

    /** Only those of events and of signals with a deadline, which spares a large bus without any the work. The tightest first. */
    public static List<Latency> withDeadlines(Database wanted, Database bus) {
        Match match = new Match(wanted, bus);
        return (match.hasDeadlines() ? of(match) : of(match, List.of()))
                .stream().filter(Latency::hasDeadline).toList();
    }

    static List<Latency> of(Match match) {
        return of(match, FramePlaces.of(match.bus, "").places());
    }

    static List<Latency> of(Match match, List<SignalPlace> places) {
        Database bus = match.bus;
        Latencies latencies = new Latencies(match);
        List<List<SignalPlace>> bySignal = new ArrayList<>();
        bus.signals().forEach(signal -> bySignal.add(new ArrayList<>(2)));
        places.forEach(place -> bySignal.get(place.signal()).add(place));
        List<Latency> all = new ArrayList<>();
        for (int s = 0; s < bySignal.size(); s++) {
            latencies.addStatic(s, bySignal.get(s), all);
        }
        latencies.ofEvents().stream()
                .filter(latency -> bySignal.get(latency.signal()).isEmpty())
                .forEach(all::add);
        all.sort(Latency.TIGHTEST_FIRST);
        return all;
    }

    /** As the input has it, if it does. */
    private Signal asked(int s) {
        return match.wantedSignal(s) < 0 ? bus.signal(s) : match.wanted.signal(match.wantedSignal(s));
    }

    /** Those of the bus, and any that the input adds. A deadline that is for nobody ends with the sender's own slot. */
    private List<String> receivers(int s) {
        Signal signal = bus.signal(s);
        List<String> asked = asked(s).receivers();
        List<String> all = asked.equals(signal.receivers()) && !asked.contains(signal.sender())
                ? asked
                : Stream.concat(signal.receivers().stream(), asked.stream())
                        .distinct()
                        .filter(ecu -> !ecu.equals(signal.sender()))
                        .toList();
        return asked(s).timing().deadline() != Timing.NO_DEADLINE
                        && all.stream().allMatch(ecu -> match.wiring(ecu).isEmpty())
                ? List.of(signal.sender())
                : all;
    }

    private void addStatic(int s, List<SignalPlace> places, List<Latency> all) {
        Signal signal = bus.signal(s);
        Timing timing = asked(s).timing();
        Map<Wiring, Optional<Latency>> byWiring = new EnumMap<>(Wiring.class);
        for (String receiver : receivers(s)) {
            Wiring wiring = match.wiring(receiver).orElse(null);
            if (wiring == null || !match.shareAVariant(receiver, signal)) {
                continue;
            }
            byWiring.computeIfAbsent(wiring, on -> toWiring(s, receiver, timing, places, on))
                    .ifPresent(latency -> all.add(latency.to(receiver)));
        }
    }

    /** Holds for every receiver that is wired so. Empty if the signal does not get there. */
    private Optional<Latency> toWiring(int s, String receiver, Timing timing, List<SignalPlace> places, Wiring wiring) {
        List<SignalPlace> direct = new ArrayList<>(2);
        List<SignalPlace> elsewhere = new ArrayList<>(1);
        List<SignalPlace> images = new ArrayList<>(1);
        for (SignalPlace place : places) {
            if (wiring.reaches(place.channel())) {
                (place.isImage() ? images : direct).add(place);
            } else if (!place.isImage()) {
                elsewhere.add(place);
            }
        }
        if (!direct.isEmpty() && turns[s] > 1) {
            // Pages take turns on each channel, so the other one brings none sooner.
            return direct.stream()
                    .collect(Collectors.groupingBy(SignalPlace::channel, TreeMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .map(onChannel -> latency(s, receiver, timing, onChannel, List.of()))
                    .min(Comparator.comparingLong(Latency::judged));
        } else if (!direct.isEmpty()) {
            return Optional.of(latency(s, receiver, timing, direct, List.of()));
        }
        return elsewhere.isEmpty() || images.isEmpty()
                ? Optional.empty()
                : Optional.of(latency(s, receiver, timing, elsewhere, images));
    }

    private Latency latency(
            int s, String receiver, Timing timing, List<SignalPlace> originals, List<SignalPlace> images) {
        StaticLatency path = new StaticLatency(
                originals,
                images,
                match.settings.cycleMicros(),
                slotMicros,
                match.settings.profile().gatewayDelayMicros());
        long added = path.ofFurtherTurns(turns[s] - 1) + ecuDelay;
        long worst = path.fromAnyMoment() + added;
        boolean isReleased = timing.allowance() != Timing.NO_DEADLINE && !timing.isDueAfterEvents();
        return new Latency(
                s,
                receiver,
                false,
                !images.isEmpty(),
                worst,
                isReleased ? path.fromRelease(timing) + added : worst,
                timing.allowance(),
                timing);
    }

    private Collection<Latency> ofEvents() {
        Map<List<Object>, Latency> worst = new LinkedHashMap<>();
        Minislots.of(bus.cluster()).ifPresent(minislots -> {
            for (Match.Variant variant : match.variants()) {
                Map<List<Object>, Latency> soonest = new LinkedHashMap<>();
                match.traffic(variant, minislots).deliveries().stream()
                        .flatMap(sent -> ofDelivery(sent, variant))
                        .forEach(latency -> soonest.merge(
                                List.of(latency.signal(), latency.receiver()),
                                latency,
                                (a, b) -> a.worst() <= b.worst() ? a : b));
                soonest.forEach((key, latency) -> worst.merge(key, latency, (a, b) -> a.worst() >= b.worst() ? a : b));
            }
        });
        return worst.values();
    }

    private Stream<Latency> ofDelivery(DynamicTraffic.Delivery sent, Match.Variant variant) {
        return sent.pdu().signals().stream()
                .map(SignalInstance::signal)
                .filter(s -> Database.includes(bus.signal(s).variants(), variant.onBus())
                        && (sent.isImage() || bus.signal(s).sender().equals(sent.sender())))
                .flatMap(s -> receivers(s).stream()
                        .filter(receiver -> match.isFitted(receiver, variant)
                                && match.wiring(receiver)
                                        .filter(wiring -> wiring.reaches(sent.channel()))
                                        .isPresent())
                        .map(receiver -> ofEvent(s, receiver, sent)));
    }

    /** An event must also be through before the next of its PDU, which would overwrite it. */
    private Latency ofEvent(int s, String receiver, DynamicTraffic.Delivery sent) {
        long response = (long) Math.ceil(sent.response());
        Timing own = asked(s).timing();
        long gap = own.leastGap() > 0 && match.settings.profile().eventGapMicros() <= 0
                ? own.leastGap()
                : sent.timing().gap();
        return new Latency(
                s,
                receiver,
                true,
                sent.isImage(),
                response,
                response,
                Math.min(own.allowance(), sent.timing().gap()),
                new Timing(own.period(), own.release(), own.deadline(), gap, own.sendType()));
    }
}
