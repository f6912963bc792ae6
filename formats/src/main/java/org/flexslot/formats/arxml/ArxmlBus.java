package org.flexslot.formats.arxml;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.flexslot.formats.patch.Tag;
import org.flexslot.formats.patch.Uneditable;
import org.flexslot.model.Channel;

/** The FlexRay cluster of a system that is being extended: its channels, what they trigger, and its ECUs. */
final class ArxmlBus {
    /** One channel. Its triggerings of PDUs and signals are known by the path of what they trigger. */
    final class Wire {
        final Tag channel;
        final Map<String, Tag> connectors = new LinkedHashMap<>();
        final Map<String, List<Tag>> frameTriggerings = new LinkedHashMap<>();
        final Map<String, Tag> triggerings = new HashMap<>();

        private Wire(Tag channel) {
            this.channel = channel;
            tree.items(channel, "COMM-CONNECTORS").stream()
                    .flatMap(item -> tree.follow(item, "COMMUNICATION-CONNECTOR-REF").stream())
                    .forEach(connector -> connectors.putIfAbsent(ArxmlTree.name(ecuOf(connector)), connector));
            if (connectors.isEmpty()) {
                tree.items(channel, "FRAME-TRIGGERINGS").stream()
                        .flatMap(triggering -> tree.follow(triggering, "FRAME-PORT-REF").stream())
                        .flatMap(port -> port.parent().flatMap(Tag::parent).stream())
                        .forEach(connector -> connectors.putIfAbsent(ArxmlTree.name(ecuOf(connector)), connector));
            }
            Set<String> seen = new HashSet<>();
            for (Tag triggering : tree.items(channel, "FRAME-TRIGGERINGS")) {
                for (Tag frame : tree.follow(triggering, "FRAME-REF")) {
                    if (seen.add(ArxmlTree.shortName(triggering))) {
                        frameTriggerings
                                .computeIfAbsent(ArxmlTree.name(frame), name -> new ArrayList<>(1))
                                .add(triggering);
                    }
                }
            }
            for (String list : List.of("PDU-TRIGGERINGS", "I-SIGNAL-TRIGGERINGS")) {
                tree.items(channel, list)
                        .forEach(triggering -> triggering.children().stream()
                                .filter(child -> child.name().endsWith("-REF"))
                                .forEach(reference -> triggerings.putIfAbsent(tree.targetOf(reference), triggering)));
            }
        }

        /** A channel that had no list of its connectors gets a whole one. */
        void connect(String ecu, Tag connector) {
            boolean hasList = !tree.items(channel, "COMM-CONNECTORS").isEmpty();
            connectors.put(ecu, connector);
            (hasList ? List.of(connector) : connectors.values())
                    .forEach(each -> ArxmlTree.referConditionally(
                            tree.list(channel, "COMM-CONNECTORS"), "COMMUNICATION-CONNECTOR-REF", each));
        }

        Optional<Tag> triggeringOf(Tag element) {
            return Optional.ofNullable(triggerings.get(ArxmlTree.path(element)));
        }

        Tag connector(String ecu) {
            return Optional.ofNullable(connectors.get(ecu))
                    .orElseThrow(() -> new Uneditable(ecu + " has no connector on " + ArxmlTree.shortName(channel)));
        }
    }

    final Tag cluster;
    final Map<Channel, Wire> wires = new EnumMap<>(Channel.class);
    private final ArxmlTree tree;

    ArxmlBus(ArxmlTree tree, String name) {
        this.tree = tree;
        cluster = tree.all("FLEXRAY-CLUSTER")
                .filter(found -> ArxmlTree.name(found).equals(name))
                .findFirst()
                .orElseThrow(() -> new Uneditable("the cluster " + name + " was not found in it"));
        Map<String, Tag> channels = new LinkedHashMap<>();
        settingsOf(cluster)
                .forEach(settings -> settings.items("PHYSICAL-CHANNELS")
                        .forEach(channel -> channels.putIfAbsent(ArxmlTree.shortName(channel), channel)));
        for (Tag channel : channels.values()) {
            String stated = tree.parts(channel).stream()
                    .map(part -> part.text("CHANNEL-NAME"))
                    .filter(text -> !text.isEmpty())
                    .findFirst()
                    .orElse("");
            wires.computeIfAbsent(
                    stated.endsWith("B") || (stated.isEmpty() && !wires.isEmpty()) ? Channel.B : Channel.A,
                    key -> new Wire(channel));
        }
    }

    static Tag ecuOf(Tag within) {
        return within.lineage()
                .filter(outer -> outer.name().equals("ECU-INSTANCE"))
                .findFirst()
                .orElse(within);
    }

    Wire on(Channel channel) {
        return Optional.ofNullable(wires.get(channel))
                .orElseThrow(() -> new Uneditable("its cluster has no channel " + channel));
    }

    Optional<Tag> anyConnector(String ecu) {
        return wires.values().stream()
                .flatMap(wire -> Stream.ofNullable(wire.connectors.get(ecu)))
                .findFirst();
    }

    Optional<Tag> controller(String ecu) {
        return anyConnector(ecu)
                .flatMap(connector -> tree.follow(connector, "COMM-CONTROLLER-REF").stream()
                        .findFirst()
                        .or(() -> ecuOf(connector).all("FLEXRAY-COMMUNICATION-CONTROLLER").stream()
                                .findFirst()));
    }

    /** The elements that hold the parameters of a cluster or a controller, one for each post-build variant and file. */
    List<Tag> settingsOf(Tag owner) {
        return tree.items(owner, owner.name() + "-VARIANTS");
    }
}
