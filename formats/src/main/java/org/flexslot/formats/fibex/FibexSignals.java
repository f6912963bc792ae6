package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexslot.formats.source.BusTraffic;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Sends;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.xml.CompuScales;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.XmlNumbers;
import org.flexslot.model.VariantSet;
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
    private final BusTraffic traffic;
    private final String gateway;
    private final Source source;
    private final XmlNumbers numbers;
    private final Map<String, Integer> ecuOrder = new HashMap<>();
    private final Map<String, Map<String, Integer>> indicesBySender = new HashMap<>();
    private final List<String> oddStartValues = new ArrayList<>();
    private final List<String> lostLabels = new ArrayList<>();

    FibexSignals(
            FibexFile fibex, SignalUsage usage, BusTraffic traffic, String gateway, Source source, XmlNumbers numbers) {
        this.fibex = fibex;
        this.usage = usage;
        this.traffic = traffic;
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
        traffic.report(source.findings(), numbers.file(), "signal(s)");
        source.findings().notice(numbers.file(), lostLabels, CompuScales.LOST_LABELS);
        source.findings()
                .notice(
                        numbers.file(),
                        oddStartValues,
                        "signal(s) have a start value that is no number, and go without it");
    }

    /** A signal's index as this ECU sends it; for the gateway, that of its first sender. Null if it was skipped. */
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
            if (!traffic.isInStaticSegment(used.sends)) {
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
        if (coded.hasLostLabels()) {
            lostLabels.add(name);
        }
        Map<String, String> extension = signal.extension();
        List<String> senders = senders(used.sends, extension);
        List<String> receivers = receivers(used.sends, extension);
        for (String sender : senders) {
            String fullName = senders.size() > 1 ? fibex.ecuName(sender) + "." + name : name;
            Sends sends = senders.size() > 1 ? used.sends.without(othersThan(sender, senders)) : used.sends;
            Timing onBus = Timing.NONE;
            if (!extension.containsKey("PERIOD")) {
                onBus = traffic.timing(sends, sender, used.asked);
                traffic.checkRhythm(fullName, sends, sender);
            }
            int index = source.add(
                    new Signal(
                            fullName,
                            fibex.ecuName(sender),
                            receivers,
                            coded.bits(),
                            OwnNotes.timing(extension, onBus, signal.line(), numbers),
                            (fibex.isOwn || extension.containsKey("PERIOD"))
                                    ? extension.containsKey("FAULT-TOLERANT")
                                    : traffic.isFaultTolerant(sends),
                            variant,
                            coding(signal, coded.coding(), used.bigEndian),
                            signal.comment(),
                            where),
                    "");
            indicesBySender.computeIfAbsent(id, key -> new LinkedHashMap<>(2)).put(sender, index);
        }
    }

    /** At least one, which is empty if none is known. An event has only one, and preferably no gateway to another bus. */
    private List<String> senders(Sends sends, Map<String, String> extension) {
        List<String> origins = traffic.origins(sends, gateway);
        if (origins.isEmpty()) {
            return List.of(extension.getOrDefault("SENDER", ""));
        } else if (origins.size() == 1 || traffic.sendsInStaticSegment(sends, origins.get(0))) {
            return origins;
        }
        return List.of(Collections.min(origins, Comparator.comparing(fibex.gateways::contains)));
    }

    /** The senders whose frames hold a namesake of this sender's signal. The gateway forwards the first sender's. */
    private List<String> othersThan(String sender, List<String> senders) {
        List<String> others = new ArrayList<>(senders);
        others.remove(sender);
        if (!sender.equals(senders.get(0))) {
            others.add(gateway);
        }
        return others;
    }

    /** The gateway has input ports for what it forwards, and those do not make it a receiver. */
    private List<String> receivers(Sends sends, Map<String, String> extension) {
        String noted = extension.get("RECEIVERS");
        boolean onlyForwards = fibex.isOwn
                ? !fibex.notes.containsKey("housed")
                : sends.isAlsoSentBy(gateway) && !extension.containsKey(OwnNotes.READ_BY_GATEWAY);
        Collection<String> ids = noted == null ? sends.receivers() : Extension.ids(noted);
        List<String> unconcerned = Extension.ids(extension.getOrDefault(Extension.IGNORED_BY, ""));
        return ids.stream()
                .filter(ecu -> ecuOrder.containsKey(ecu)
                        && !unconcerned.contains(ecu)
                        && !(onlyForwards && ecu.equals(gateway)))
                .sorted(Comparator.comparing(ecuOrder::get))
                .map(fibex::ecuName)
                .toList();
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
