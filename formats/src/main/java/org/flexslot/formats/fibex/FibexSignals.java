package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.XmlNumbers;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** Adds a FIBEX file's signals to a source: one for each ECU that sends it as its own. */
final class FibexSignals {

    private final FibexFile fibex;
    private final SignalUsage usage;
    private final Cluster cluster;
    private final String gateway;
    private final Source source;
    private final XmlNumbers numbers;
    private final Map<String, Integer> ecuOrder = new HashMap<>();
    private final Map<String, Map<String, Integer>> indicesBySender = new HashMap<>();
    private final List<String> irregular = new ArrayList<>();
    private final List<String> oddStartValues = new ArrayList<>();

    FibexSignals(
            FibexFile fibex, SignalUsage usage, Cluster cluster, String gateway, Source source, XmlNumbers numbers) {
        this.fibex = fibex;
        this.usage = usage;
        this.cluster = cluster;
        this.gateway = gateway;
        this.source = source;
        this.numbers = numbers;
        fibex.ecus.keySet().forEach(id -> ecuOrder.put(id, ecuOrder.size()));
    }

    void addAll(VariantSet variant) {
        Map<String, Long> uses = fibex.signals.values().stream()
                .collect(Collectors.groupingBy(FibexFile.Described::name, Collectors.counting()));
        fibex.signals.forEach((id, signal) -> {
            SignalUsage.Usage used = usage.of(id);
            if (used == null && !signal.extension().containsKey("SENDER")) {
                source.findings().skip(signal.name(), "in no frame of the FlexRay cluster");
            } else {
                String name = uses.getOrDefault(signal.name(), 0L) > 1
                        ? Names.clean(id) + "." + signal.name()
                        : signal.name();
                add(id, name, used == null ? new SignalUsage.Usage() : used, variant);
            }
        });
        source.findings()
                .notice(
                        numbers.file(),
                        irregular,
                        "signal(s) are sent at several places of a channel or in uneven cycles, and get the longest time between two as their period");
        source.findings()
                .notice(
                        numbers.file(),
                        oddStartValues,
                        "signal(s) have a start value that is no number, and go without it");
    }

    /** The index of a signal as this ECU sends it. The gateway sends the first sender's. Null if it was not added. */
    @Nullable
    Integer indexOf(String id, String sender) {
        Map<String, Integer> indices = indicesBySender.getOrDefault(id, Map.of());
        return indices.isEmpty()
                ? null
                : indices.getOrDefault(sender, indices.values().iterator().next());
    }

    private void add(String id, String name, SignalUsage.Usage used, VariantSet variant) {
        FibexFile.Described signal = requireNonNull(fibex.signals.get(id));
        Location where = Location.line(numbers.file(), signal.line());
        FibexFile.Coded coded = fibex.codings.get(signal.coding());
        if (coded == null || coded.bits() == 0) {
            if (used.staticPlaces.isEmpty()) {
                source.findings().skip(name, "without a length, and not in the static segment");
            } else {
                source.errors()
                        .add(
                                where,
                                "the signal " + Errors.quote(name) + " has no coding with a BIT-LENGTH",
                                "Give it one");
            }
            return;
        }
        Map<String, String> extension = signal.extension();
        List<String> senders = (used.staticPlaces.isEmpty()
                        ? used.dynamicSenders.stream()
                                .sorted(Comparator.comparing(fibex.gateways::contains))
                                .limit(1)
                        : used.staticPlaces.keySet().stream())
                .filter(ecu -> !ecu.equals(gateway)
                        && !(fibex.isOwn && fibex.gateways.contains(ecu) && used.staticPlaces.size() > 1))
                .toList();
        List<String> receivers = (extension.containsKey("RECEIVERS")
                        ? Extension.ids(extension.get("RECEIVERS"))
                        : used.receivers)
                .stream()
                        .filter(ecu -> !ecu.equals(gateway) && ecuOrder.containsKey(ecu))
                        .sorted(Comparator.comparing(ecuOrder::get))
                        .map(fibex::ecuName)
                        .toList();
        for (String sender : senders.isEmpty() ? List.of(extension.getOrDefault("SENDER", "")) : senders) {
            String fullName = senders.size() > 1 ? fibex.ecuName(sender) + "." + name : name;
            Map<SignalUsage.Place, Long> places = used.staticPlaces.getOrDefault(sender, Map.of());
            Timing onBus = extension.containsKey("PERIOD") ? Timing.NONE : timing(fullName, places, used.asked);
            int index = source.add(
                    new Signal(
                            fullName,
                            fibex.ecuName(sender),
                            receivers,
                            coded.bits(),
                            OwnNotes.timing(extension, onBus, signal.line(), numbers),
                            fibex.isOwn ? extension.containsKey("FAULT-TOLERANT") : hasTwins(places),
                            variant,
                            coding(signal, coded.coding(), used.bigEndian),
                            signal.comment(),
                            where),
                    "");
            indicesBySender.computeIfAbsent(id, key -> new LinkedHashMap<>(2)).put(sender, index);
        }
    }

    /** Receivers rely on what the bus does, so that is the period, unless the PDU asks for a shorter one. */
    private Timing timing(String name, Map<SignalUsage.Place, Long> places, Timing asked) {
        if (places.isEmpty()) {
            return new Timing(asked.period(), 0, Timing.NO_DEADLINE, asked.leastGap(), Timing.SendType.EVENT);
        }
        long period = Long.MAX_VALUE;
        for (Channel channel : Channel.BOTH) {
            Map<Integer, Long> bySlot = new HashMap<>();
            places.forEach((place, cycles) -> {
                if (place.channel() == channel) {
                    bySlot.merge(place.slot(), cycles, (a, b) -> a | b);
                }
            });
            period = bySlot.isEmpty() ? period : Math.min(period, period(name, bySlot));
        }
        boolean asksForMore = asked.period() >= cluster.cycleMicros() && asked.period() < period;
        Timing.SendType type = asked.isCyclic() ? asked.sendType() : Timing.SendType.UNSTATED;
        return new Timing(asksForMore ? asked.period() : period, 0, Timing.NO_DEADLINE, asked.leastGap(), type);
    }

    private long period(String name, Map<Integer, Long> cyclesBySlot) {
        long cycles = cyclesBySlot.values().stream().reduce(0L, (a, b) -> a | b);
        int gap = Cycles.longestGap(cycles, usage.cycleCount);
        if (cyclesBySlot.size() > 1 || gap * Long.bitCount(cycles) != usage.cycleCount) {
            irregular.add(name);
        }
        return cluster.periodOf(cyclesBySlot, usage.cycleCount);
    }

    private static boolean hasTwins(Map<SignalUsage.Place, Long> places) {
        return !places.isEmpty()
                && places.entrySet().stream()
                        .allMatch(place -> place.getValue()
                                .equals(places.get(new SignalUsage.Place(
                                        place.getKey().channel().other(),
                                        place.getKey().slot(),
                                        place.getKey().position()))));
    }

    private Coding coding(FibexFile.Described signal, Coding coded, boolean bigEndian) {
        Optional<BigDecimal> start = Optional.empty();
        try {
            start = Optional.of(signal.startValue())
                    .filter(text -> !text.isEmpty())
                    .map(Quantities::number);
        } catch (IllegalArgumentException e) {
            oddStartValues.add(signal.name());
        }
        // Release 0.1.0 marked a signal without any coding as RAW.
        String noted = signal.extension().containsKey("RAW")
                ? "ANY"
                : signal.extension().getOrDefault("BYTE-ORDER", "");
        Coding.ByteOrder order = Arrays.stream(Coding.ByteOrder.values())
                .filter(known -> known.name().equals(noted))
                .findAny()
                .orElse(Coding.ByteOrder.of(bigEndian));
        return new Coding(
                coded.type(),
                order,
                fibex.units.getOrDefault(coded.unit(), ""),
                coded.scales(),
                coded.labels(),
                coded.limits(),
                start);
    }
}
