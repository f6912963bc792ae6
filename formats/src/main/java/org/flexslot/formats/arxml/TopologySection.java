package org.flexslot.formats.arxml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;

/** The cluster with its channels and triggerings, the gateway, and the ECUs with a port for each triggering that they use. */
final class TopologySection {
    private record Port(String kind, String name, boolean sends) {}

    /** Who sends and who reads a PDU on one channel. */
    private record Traffic(Set<String> senders, Set<String> readers) {}

    private final SystemContent content;
    private final Database database;
    private final ArxmlOut xml;
    private final String cluster;
    private final Optional<String> gateway;
    private final List<Channel> channels;
    private final Map<Channel, Map<SystemContent.Message, Traffic>> traffic = new EnumMap<>(Channel.class);
    private final Map<String, List<Port>> portsByConnector = new HashMap<>();
    private final Set<String> connectors = new LinkedHashSet<>();

    TopologySection(SystemContent content, ArxmlOut xml) {
        this.content = content;
        this.xml = xml;
        database = content.database;
        cluster = content.unique("topology", database.cluster().name());
        channels = Channel.BOTH.stream()
                .filter(channel -> content.nodes.stream().anyMatch(node -> reaches(node, channel)))
                .toList();
        gateway = content.nodes.stream()
                .filter(node -> node.wiring().equals(Optional.of(Wiring.AB))
                        && (node.role() == Role.GATEWAY
                                || node.name().equals(database.cluster().gateway())))
                .map(Node::name)
                .findFirst();
        Channel.BOTH.forEach(
                channel -> traffic.put(channel, new TreeMap<>(Comparator.comparing(SystemContent.Message::name))));
        content.nodes.forEach(node -> channels.stream()
                .filter(channel -> reaches(node, channel))
                .forEach(channel -> connectors.add(connector(node.name(), channel))));
        for (Frame frame : content.frames) {
            for (Frame.PduInstance held : frame.pdus()) {
                Traffic ends = on(frame.channel())
                        .computeIfAbsent(
                                content.message(held.pdu()),
                                message -> new Traffic(new LinkedHashSet<>(), new LinkedHashSet<>()));
                if (!frame.sender().isEmpty()) {
                    ends.senders().add(frame.sender());
                }
                ends.readers().addAll(frame.readers());
            }
        }
    }

    private static boolean reaches(Node node, Channel channel) {
        return node.wiring().filter(wiring -> wiring.reaches(channel)).isPresent();
    }

    private Map<SystemContent.Message, Traffic> on(Channel channel) {
        return requireNonNull(traffic.get(channel));
    }

    /** The XML element names of the cluster, the gateway and the ECUs, by path, for the SYSTEM's list. */
    Map<String, String> elements() {
        Map<String, String> elements = new LinkedHashMap<>(Map.of("/Topology/" + cluster, "FLEXRAY-CLUSTER"));
        gateway.ifPresent(node -> elements.put("/Routing/Gateway", "GATEWAY"));
        content.nodes.forEach(node -> elements.put("/Ecus/" + content.nodeName(node.name()), "ECU-INSTANCE"));
        return elements;
    }

    void write() {
        xml.inPackage("Topology", List.of(database.cluster()), this::writeCluster);
        xml.inPackage("Routing", gateway.stream().toList(), this::writeGateway);
        xml.inPackage("Ecus", content.nodes, this::writeEcu);
    }

    private String path(Channel channel, String triggering) {
        return "/Topology/" + cluster + "/Channel" + channel + "/" + triggering;
    }

    private String connector(String node, Channel channel) {
        return "/Ecus/" + content.nodeName(node) + "/Connector" + channel;
    }

    private void writeCluster(Cluster stated) {
        xml.described("FLEXRAY-CLUSTER", cluster, stated.name(), "", ParameterTable.CLUSTER.others(stated.parameters()))
                .open("FLEXRAY-CLUSTER-VARIANTS", "FLEXRAY-CLUSTER-CONDITIONAL")
                .value("BAUDRATE", stated.bitRate())
                .list("PHYSICAL-CHANNELS", channels, this::writeChannel)
                .value("PROTOCOL-NAME", "FlexRay")
                .value("PROTOCOL-VERSION", stated.bus().protocol());
        ParameterTable.CLUSTER.inArxml(stated.parameters()).forEach(xml::value);
        xml.close(3);
    }

    private void writeChannel(Channel channel) {
        xml.named("FLEXRAY-PHYSICAL-CHANNEL", "Channel" + channel)
                .conditionals(
                        "COMM-CONNECTORS",
                        "COMMUNICATION-CONNECTOR-REF",
                        "FLEXRAY-COMMUNICATION-CONNECTOR",
                        connectors.stream()
                                .filter(path -> path.endsWith(channel.name()))
                                .toList())
                .list(
                        "FRAME-TRIGGERINGS",
                        content.frames.stream()
                                .filter(frame -> frame.channel() == channel)
                                .toList(),
                        this::writeFrameTriggering);
        List<Runnable> signals = new ArrayList<>();
        on(channel)
                .forEach((message, ends) -> message.parts()
                        .forEach(part -> part.signals()
                                .forEach(mapped -> signals.add(() -> writeSignalTriggering(channel, mapped, ends)))));
        xml.list("I-SIGNAL-TRIGGERINGS", signals, Runnable::run)
                .list(
                        "PDU-TRIGGERINGS",
                        on(channel).entrySet(),
                        sent -> writePduTriggerings(channel, sent.getKey(), sent.getValue()))
                .value("CHANNEL-NAME", "CHANNEL-" + channel)
                .close(1);
    }

    /** Gives each node its port for a triggering, and refers to them. */
    private void writePorts(
            String kind, String triggering, Channel channel, Stream<String> senders, Stream<String> readers) {
        List<String> paths = new ArrayList<>();
        BiConsumer<String, Boolean> add = (node, sends) -> {
            Port port = new Port(
                    kind, triggering.charAt(0) + "P" + triggering.substring(2) + (sends ? "_Out" : "_In"), sends);
            if (connectors.contains(connector(node, channel))) {
                portsByConnector
                        .computeIfAbsent(connector(node, channel), key -> new ArrayList<>())
                        .add(port);
                paths.add(connector(node, channel) + "/" + port.name());
            }
        };
        senders.forEach(node -> add.accept(node, true));
        readers.forEach(node -> add.accept(node, false));
        xml.list(kind + "-REFS", paths, path -> xml.reference(kind + "-REF", kind, path));
    }

    private void writeFrameTriggering(Frame frame) {
        String layout = requireNonNull(content.layouts.get(SystemContent.Layout.of(frame)));
        String name = "FT_" + content.unique("triggering" + frame.channel(), layout);
        xml.named("FLEXRAY-FRAME-TRIGGERING", name);
        writePorts(
                "FRAME-PORT",
                name,
                frame.channel(),
                Stream.of(frame.sender()).filter(sender -> !sender.isEmpty()),
                frame.readers().stream());
        xml.reference("FRAME-REF", "FLEXRAY-FRAME", "/Frames/" + layout)
                .conditionals(
                        "PDU-TRIGGERINGS",
                        "PDU-TRIGGERING-REF",
                        "PDU-TRIGGERING",
                        frame.pdus().stream()
                                .map(held -> path(
                                        frame.channel(),
                                        "PT_" + content.message(held.pdu()).name()))
                                .distinct()
                                .toList())
                .list(
                        "ABSOLUTELY-SCHEDULED-TIMINGS",
                        frame.timings(),
                        timing -> xml.open(
                                        "FLEXRAY-ABSOLUTELY-SCHEDULED-TIMING",
                                        "COMMUNICATION-CYCLE",
                                        "CYCLE-REPETITION")
                                .value("BASE-CYCLE", timing.baseCycle())
                                .value("CYCLE-REPETITION", "CYCLE-REPETITION-" + timing.repetition())
                                .close(2)
                                .value("SLOT-ID", timing.slot())
                                .close(1))
                .value("ALLOW-DYNAMIC-L-SDU-LENGTH", frame.has(Frame.Flag.DYNAMIC_LENGTH))
                .value("PAYLOAD-PREAMBLE-INDICATOR", frame.has(Frame.Flag.PREAMBLE))
                .close(1);
    }

    /** The gateway passes PDUs on unopened, so it has no signal ports for them. */
    private void writeSignalTriggering(Channel channel, SystemContent.Mapped mapped, Traffic ends) {
        Signal signal = database.signal(mapped.instance().signal());
        xml.named("I-SIGNAL-TRIGGERING", "ST_" + mapped.name());
        writePorts(
                "I-SIGNAL-PORT",
                "ST_" + mapped.name(),
                channel,
                ends.senders().stream().filter(signal.sender()::equals),
                ends.readers().stream().filter(signal.receivers()::contains));
        xml.reference("I-SIGNAL-REF", "I-SIGNAL", "/ISignals/" + mapped.name()).close(1);
    }

    private void writePduTriggerings(Channel channel, SystemContent.Message message, Traffic ends) {
        Set<String> takers = message.parts().stream()
                .flatMap(part -> part.signals().stream())
                .flatMap(mapped -> database.signal(mapped.instance().signal()).receivers().stream())
                .collect(Collectors.toCollection(HashSet::new));
        if (message.pdu().signals().isEmpty()) {
            takers.addAll(ends.readers());
        }
        gateway.filter(node -> isForwarded(message, channel.other(), node)).ifPresent(takers::add);
        List<SystemContent.Part> parts = new ArrayList<>(message.parts());
        message.selector()
                .ifPresent(
                        selector -> parts.add(0, new SystemContent.Part(message.name(), Optional.empty(), List.of())));
        for (SystemContent.Part part : parts) {
            xml.named("PDU-TRIGGERING", "PT_" + part.name());
            writePorts(
                    "I-PDU-PORT",
                    "PT_" + part.name(),
                    channel,
                    ends.senders().stream(),
                    ends.readers().stream().filter(takers::contains));
            xml.reference(
                            "I-PDU-REF",
                            part.name().equals(message.name()) ? message.kind() : "I-SIGNAL-I-PDU",
                            "/Pdus/" + part.name())
                    .conditionals(
                            "I-SIGNAL-TRIGGERINGS",
                            "I-SIGNAL-TRIGGERING-REF",
                            "I-SIGNAL-TRIGGERING",
                            part.signals().stream()
                                    .map(mapped -> path(channel, "ST_" + mapped.name()))
                                    .toList())
                    .close(1);
        }
    }

    private boolean isForwarded(SystemContent.Message message, Channel to, String node) {
        Traffic image = on(to).get(message);
        Traffic original = on(to.other()).get(message);
        return image != null
                && original != null
                && image.senders().contains(node)
                && !original.senders().contains(node);
    }

    private void writeGateway(String node) {
        List<Map.Entry<Channel, String>> images = Channel.BOTH.stream()
                .flatMap(to -> on(to).keySet().stream()
                        .filter(message -> isForwarded(message, to, node))
                        .map(message -> Map.entry(to, "PT_" + message.name())))
                .toList();
        xml.named("GATEWAY", "Gateway")
                .reference("ECU-REF", "ECU-INSTANCE", "/Ecus/" + content.nodeName(node))
                .list(
                        "I-PDU-MAPPINGS",
                        images,
                        image -> xml.open("I-PDU-MAPPING")
                                .reference(
                                        "SOURCE-I-PDU-REF",
                                        "PDU-TRIGGERING",
                                        path(image.getKey().other(), image.getValue()))
                                .open("TARGET-I-PDU")
                                .reference("TARGET-I-PDU-REF", "PDU-TRIGGERING", path(image.getKey(), image.getValue()))
                                .close(2))
                .close(1);
    }

    private void writeEcu(Node node) {
        String name = content.nodeName(node.name());
        boolean isPinned = !database.cluster().bus().singleChannel()
                && (node.role() == Role.PINNED_A || node.role() == Role.PINNED_B);
        xml.described(
                        "ECU-INSTANCE",
                        name,
                        node.name(),
                        node.comment(),
                        isPinned ? Map.of("PIN", node.role().channels()) : Map.of())
                .open("COMM-CONTROLLERS")
                .described(
                        "FLEXRAY-COMMUNICATION-CONTROLLER",
                        "Controller",
                        "Controller",
                        "",
                        ParameterTable.CONTROLLER.others(node.parameters()))
                .open("FLEXRAY-COMMUNICATION-CONTROLLER-VARIANTS", "FLEXRAY-COMMUNICATION-CONTROLLER-CONDITIONAL");
        Map<String, String> parameters = new HashMap<>(node.parameters());
        node.keySlot()
                .map(Node.KeySlotUse::slot)
                .or(() -> node.parameter(ProtocolParameters.PLAIN_KEY_SLOT))
                .ifPresent(slot -> parameters.put(ParameterTable.KEY_SLOT, slot.toString()));
        parameters.put(
                ParameterTable.STARTS,
                Boolean.toString(
                        node.keySlot().filter(Node.KeySlotUse::coldStart).isPresent()));
        parameters.put(ParameterTable.SYNCS, Boolean.toString(node.keySlot().isPresent()));
        ParameterTable.CONTROLLER.inArxml(parameters).forEach(xml::value);
        xml.close(4)
                .list(
                        "CONNECTORS",
                        channels.stream()
                                .filter(channel -> reaches(node, channel))
                                .toList(),
                        channel -> xml.named("FLEXRAY-COMMUNICATION-CONNECTOR", "Connector" + channel)
                                .reference(
                                        "COMM-CONTROLLER-REF",
                                        "FLEXRAY-COMMUNICATION-CONTROLLER",
                                        "/Ecus/" + name + "/Controller")
                                .list(
                                        "ECU-COMM-PORT-INSTANCES",
                                        portsByConnector.getOrDefault(connector(node.name(), channel), List.of()),
                                        port -> xml.named(port.kind(), port.name())
                                                .value("COMMUNICATION-DIRECTION", port.sends() ? "OUT" : "IN")
                                                .close(1))
                                .value(ProtocolParameters.WAKE_UP_CHANNEL, node.wakes(channel))
                                .close(1));
        ParameterTable.OF_AN_ECU.forEach(
                flag -> xml.value(flag, parameters.containsKey(ProtocolParameters.AUTOSAR_ONLY + flag)));
        xml.close(1);
    }
}
