package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.BusNodes;
import org.flexslot.formats.source.BusTraffic;
import org.flexslot.formats.source.Original;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.xml.Element;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.XmlNumbers;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Reads the FlexRay cluster of a FIBEX file, with its frames of both segments. */
public final class FibexReader {
    private final Path file;
    private final Source source;
    private final XmlNumbers numbers;
    private final FibexFile fibex;
    private final FibexCluster cluster;
    private final PduLayouts layouts;
    private final Map<FibexFile.Triggering, Channel> triggerings = new LinkedHashMap<>();
    private final Set<String> onOtherClusters = new HashSet<>();
    private final SignalUsage usage;
    private final BusTraffic traffic;
    private final BusNodes nodes = new BusNodes();

    /** Empty if the bus has no gateway. */
    private final String gatewayId;

    private final FibexSignals signals;

    /** Keyed by id and signal instances, since a PDU that two ECUs send holds other signals for each. */
    private final Map<List<Object>, Pdu> pdus = new HashMap<>();

    private final Map<String, List<Pdu>> messages = new HashMap<>();

    private FibexReader(TextFile text, Source source) {
        this.file = text.path();
        this.source = source;
        numbers = new XmlNumbers(file, source.errors());
        fibex = FibexParser.parse(text, numbers);
        cluster = FibexCluster.of(fibex, file, source);
        layouts = new PduLayouts(fibex, (in, id) -> dangling(file, Errors.quote(in), id));
        cluster.channels()
                .forEach((id, channel) -> requireNonNull(fibex.channels.get(id))
                        .triggerings()
                        .forEach(triggering -> {
                            if (fibex.containers.containsKey(triggering.frame())) {
                                triggerings.put(triggering, channel);
                            } else {
                                dangling(
                                        Location.line(file, triggering.line()),
                                        "this frame triggering",
                                        triggering.frame());
                            }
                        }));
        fibex.channels.forEach((id, wire) -> {
            if (!cluster.channels().containsKey(id)) {
                wire.triggerings().forEach(triggering -> addWithParts(triggering.frame(), onOtherClusters));
            }
        });
        usage = new SignalUsage(fibex, layouts, triggerings);
        traffic = new BusTraffic(
                cluster.cycleMicros(),
                cluster.parameters(),
                triggerings.keySet().stream()
                        .map(triggering -> new BusTraffic.Triggering(
                                requireNonNull(fibex.containers.get(triggering.frame()))
                                        .name(),
                                triggering.timings()))
                        .toList());
        fibex.ecus.forEach((id, ecu) -> ecu.connectors().stream()
                .filter(connector -> cluster.channels().containsKey(connector.channel()))
                .forEach(connector -> nodes.connect(
                        id, requireNonNull(cluster.channels().get(connector.channel())), connector.wakes())));
        gatewayId = nodes.gateway(fibex.gateways, usage.allSends());
        signals = new FibexSignals(fibex, usage, traffic, gatewayId, source, numbers);
    }

    public static void read(TextFile file, Source source) {
        FibexReader reader = new FibexReader(file, source);
        reader.read();
        if (!reader.fibex.isOwn) {
            source.add(Original.of(file, Original.Format.FIBEX));
        }
    }

    private void read() {
        if (fibex.sendersByTriggering.isEmpty() && source.isKept(file)) {
            source.notice(file + " names no sender for any frame. Its frames stay as they are, and take no new signal");
        } else if (fibex.sendersByTriggering.isEmpty() && !fibex.isOwn) {
            source.findings()
                    .gaps()
                    .add(
                            file,
                            "the senders are missing: "
                                    + (fibex.ecus.isEmpty()
                                            ? "the database defines no ECUs"
                                            : "no ECU has an output port"),
                            "Assign its frames to transmitting ECUs and export it again, or fill in the table that flexslot convert writes");
        }
        VariantSet variant =
                fibex.variant.isEmpty() ? VariantSet.NONE : VariantSet.of(source.variant(fibex.variant, file));
        List<String> unused = fibex.containers.entrySet().stream()
                .filter(pdu -> pdu.getValue().message().isPresent())
                .map(Map.Entry::getKey)
                .toList();
        unused.forEach(layouts::of);
        int firstSignal = source.signals().size();
        signals.addAll(variant);
        triggerings.forEach((triggering, channel) -> source.add(frame(triggering, channel, variant)));
        unused.stream().filter(id -> !messages.containsKey(id)).forEach(id -> pdu(id, ""));
        fibex.containers
                .keySet()
                .forEach(id -> messages.getOrDefault(id, List.of()).forEach(source::add));
        listUnsent();
        describeBus(addNodes(
                variant, source.signals().subList(firstSignal, source.signals().size())));
    }

    /** A PDU that a channel triggers and no frame holds. Its signals have been listed already. */
    private void listUnsent() {
        Set<String> carried = new HashSet<>();
        triggerings.keySet().forEach(triggering -> addWithParts(triggering.frame(), carried));
        cluster.channels().keySet().stream()
                .flatMap(channel -> requireNonNull(fibex.channels.get(channel)).pdus().stream())
                .filter(id -> !carried.contains(id) && !messages.containsKey(id))
                .flatMap(id -> Stream.ofNullable(fibex.containers.get(id)))
                .forEach(pdu -> source.findings().leaveOut(pdu.name(), "in no frame"));
    }

    private void addWithParts(String id, Set<String> found) {
        Deque<String> waiting = new ArrayDeque<>(List.of(id));
        for (String next = waiting.poll(); next != null; next = waiting.poll()) {
            FibexFile.Container container = fibex.containers.get(next);
            if (found.add(next) && container != null) {
                container.pdus().forEach(part -> waiting.add(part.pdu()));
            }
        }
    }

    private Frame frame(FibexFile.Triggering triggering, Channel channel, VariantSet variant) {
        FibexFile.Container frame = requireNonNull(fibex.containers.get(triggering.frame()));
        List<String> senders = fibex.sendersByTriggering.getOrDefault(triggering.id(), List.of("")).stream()
                .distinct()
                .toList();
        if (senders.size() > 1) {
            source.notice(Location.line(file, triggering.line()) + ": several ECUs send " + frame.name()
                    + ", and it is taken to be the first's, " + fibex.ecuName(senders.get(0)));
        }
        return new Frame(
                frame.name(),
                frame.bytes(),
                frame.kind(),
                channel,
                triggering.timings(),
                fibex.ecuName(senders.get(0)),
                fibex.inputsByTriggering.getOrDefault(triggering.id(), List.of()).stream()
                        .map(port -> fibex.ecuName(port.ecu()))
                        .distinct()
                        .toList(),
                layouts.pdusOf(triggering.frame()).stream()
                        .map(held -> new Frame.PduInstance(
                                pdu(held.pdu(), senders.get(0)), held.position(), held.updateBit()))
                        .toList(),
                variant,
                Stream.concat(triggering.flags().stream(), frame.flags().stream())
                        .collect(Collectors.toSet()));
    }

    private Pdu pdu(String id, String sender) {
        FibexFile.Container container = requireNonNull(fibex.containers.get(id));
        List<SignalInstance> instances = new ArrayList<>();
        for (PduLayouts.Placed placed : layouts.of(id)) {
            FibexFile.Instance instance = placed.instance();
            Integer signal = signals.indexOf(instance.signal(), sender);
            Optional<SignalInstance.Selection> selection = Optional.ofNullable(
                            signals.indexOf(placed.selector(), sender))
                    .map(selector -> new SignalInstance.Selection(selector, placed.codes()));
            if (signal != null) {
                instances.add(new SignalInstance(
                        signal, instance.position(), instance.bigEndian(), instance.updateBit(), selection));
            }
        }
        if (container.selector().isPresent()) {
            instances.sort(Comparator.comparingInt(SignalInstance::signal));
        }
        // In flexslot's own files, a PDU that is not marked is only what a frame happens to hold.
        if (fibex.isOwn && container.message().isEmpty()) {
            return Pdu.of(container.name(), container.bytes(), instances);
        }
        return pdus.computeIfAbsent(List.of(id, instances), key -> {
            Pdu message = message(id, container, sender, instances);
            messages.computeIfAbsent(id, same -> new ArrayList<>()).add(message);
            return message;
        });
    }

    private Pdu message(String id, FibexFile.Container container, String sender, List<SignalInstance> instances) {
        Map<String, String> noted = container.message().map(Element::attributes).orElse(Map.of());
        int line = container.message().map(Element::line).orElse(1);
        List<Pdu.SignalGroup> groups = container.message().stream()
                .flatMap(message -> message.all(Extension.GROUP).stream())
                .map(group -> new Pdu.SignalGroup(
                        Names.clean(group.attribute("NAME")),
                        Extension.ids(group.attribute("SIGNALS")).stream()
                                .map(signal -> signals.indexOf(signal, sender))
                                .filter(Objects::nonNull)
                                .toList(),
                        group.attribute("UPDATE-BIT").matches("\\d{1,6}")
                                ? Integer.parseInt(group.attribute("UPDATE-BIT"))
                                : SignalInstance.NONE))
                .toList();
        String origin = instances.isEmpty()
                ? fibex.ecuName(traffic.origins(usage.ofEmptyPdu(id), gatewayId).stream()
                        .findFirst()
                        .orElse(sender))
                : source.signals().get(instances.get(0).signal()).sender();
        return new Pdu(
                container.name(),
                container.bytes(),
                container.kind(),
                noted.containsKey("CAN-ID")
                        ? numbers.parse(
                                "CAN-ID",
                                noted.get("CAN-ID"),
                                line,
                                text -> Quantities.whole(text, Long.MAX_VALUE),
                                Pdu.NO_ID)
                        : Pdu.NO_ID,
                noted.containsKey("SENDER") ? fibex.ecuName(noted.get("SENDER")) : origin,
                OwnNotes.timing(noted, fibex.timingByPdu.getOrDefault(id, Timing.NONE), line, numbers),
                instances,
                groups,
                container.comment(),
                noted.containsKey(OwnNotes.PROTECTED) || onOtherClusters.contains(id));
    }

    /** Takes this file's signals, and returns the nodes that are wired to the cluster. */
    private List<Node> addNodes(VariantSet variant, List<Signal> added) {
        boolean onlyForwards = !fibex.notes.containsKey("housed")
                && !BusNodes.hasOwnTraffic(fibex.ecuName(gatewayId), added, pdus.values());
        List<Node> wired = new ArrayList<>();
        fibex.ecus.forEach((id, ecu) -> {
            Node node = ecu.node();
            Optional<Wiring> wiring = nodes.wiring(id);
            if (wiring.isPresent()) {
                Role role = onlyForwards && id.equals(gatewayId) ? Role.GATEWAY : node.role();
                List<FibexFile.Controller> controllers =
                        ecu.controllersOn(cluster.channels().keySet());
                Node onBus = new Node(
                        node.name(),
                        role,
                        true,
                        variant,
                        wiring,
                        controllers.stream()
                                .flatMap(controller -> controller.keySlot().stream())
                                .findFirst(),
                        nodes.withWakeUp(
                                id,
                                controllers.stream()
                                        .map(FibexFile.Controller::parameters)
                                        .filter(found -> !found.isEmpty())
                                        .findFirst()
                                        .orElse(Map.of())),
                        node.comment());
                wired.add(onBus);
                source.add(onBus);
            } else if (fibex.isOwn) {
                source.add(node);
            }
        });
        return wired;
    }

    private void describeBus(List<Node> wired) {
        source.describeCluster(fibex.name(cluster.element()), cluster.parameters());
        Settings stated = source.stated();
        cluster.state(stated, file, Optional.ofNullable(fibex.notes.get("payload-bits")));
        int bigEndianLead = usage.all().stream()
                .filter(used -> traffic.isInStaticSegment(used.sends))
                .mapToInt(used -> used.bigEndian ? 1 : -1)
                .sum();
        // The majority is only a guess, which must not contradict the byte order of an earlier file.
        if (fibex.notes.containsKey("byte-order")
                || stated.get(Settings.Key.BYTE_ORDER).isEmpty()) {
            stated.set(
                    Settings.Key.BYTE_ORDER,
                    fibex.notes.getOrDefault("byte-order", bigEndianLead > 0 ? "big" : "little"),
                    file);
        }
        // An export names its gateway even where that is not wired to both channels.
        String gateway = gatewayId.isEmpty() && fibex.isOwn
                ? fibex.gateways.stream().findFirst().orElse("")
                : gatewayId;
        BusNodes.state(stated, wired, fibex.ecuName(gateway), cluster.channels().size(), file);
        OwnNotes.state(fibex.notes, source, file);
        if (FibexSchema.lacksPdus(fibex.version)) {
            stated.set(Settings.Key.UPDATE_BITS, "no", file);
        }
    }

    private void dangling(Object where, String from, String id) {
        source.errors()
                .add(
                        where,
                        from + " leads to " + Errors.quote(id) + ", which the file does not define",
                        "Export the database again, with its frames, PDUs and signals");
    }
}
