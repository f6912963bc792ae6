package org.flexslot.formats.arxml;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.patch.Tag;

/** Puts PDUs into the groups by which an ECU's COM starts and stops them, if the system has such groups. */
final class PduGroups {
    private static final String GROUP = "I-SIGNAL-I-PDU-GROUP";
    private static final String ASSOCIATED = "ASSOCIATED-COM-I-PDU-GROUP-REF";

    /** One ECU's groups of one direction: the paths of all their PDUs, and the group that takes new ones. */
    private record Side(Set<String> pdus, Tag usual) {}

    private final ArxmlTree tree;
    private final ArxmlBus bus;
    private final Packages packages;
    private final boolean areInUse;

    /** The paths of the PDUs that the bus triggers, or has in its frames. */
    private final Set<String> sent = new HashSet<>();

    private final Map<List<Object>, Side> sides = new HashMap<>();

    PduGroups(ArxmlTree tree, ArxmlBus bus, Packages packages) {
        this.tree = tree;
        this.bus = bus;
        this.packages = packages;
        areInUse = bus.wires.values().stream()
                .flatMap(wire -> wire.connectors.values().stream())
                .anyMatch(connector -> !groupsOf(ArxmlBus.ecuOf(connector)).isEmpty());
        for (ArxmlBus.Wire wire : areInUse ? bus.wires.values() : List.<ArxmlBus.Wire>of()) {
            sent.addAll(wire.triggerings.keySet());
            wire.frameTriggerings.values().stream()
                    .flatMap(List::stream)
                    .flatMap(triggering -> tree.follow(triggering, "FRAME-REF").stream())
                    .flatMap(frame -> frame.all("PDU-REF").stream())
                    .map(tree::targetOf)
                    .forEach(sent::add);
        }
    }

    void ensure(Tag ecu, boolean sends, Tag pdu) {
        if (areInUse && pdu.name().equals("I-SIGNAL-I-PDU")) {
            Side side =
                    sides.computeIfAbsent(List.of(ArxmlTree.path(ecu), sends), key -> side(ecu, sends ? "OUT" : "IN"));
            if (side.pdus().add(ArxmlTree.path(pdu))) {
                ArxmlTree.referConditionally(side.usual().ensure("I-SIGNAL-I-PDUS"), "I-SIGNAL-I-PDU-REF", pdu);
            }
        }
    }

    /** The usual group is the one with the most PDUs of this bus. An ECU that has none there gets a new group. */
    private Side side(Tag ecu, String direction) {
        List<Tag> groups = groupsOf(ecu).stream()
                .filter(group -> group.text("COMMUNICATION-DIRECTION").equalsIgnoreCase(direction))
                .toList();
        ToLongFunction<Tag> onThisBus =
                group -> pdusOf(group).filter(sent::contains).count();
        return new Side(
                groups.stream().flatMap(this::pdusOf).collect(Collectors.toCollection(HashSet::new)),
                groups.stream()
                        .filter(group -> onThisBus.applyAsLong(group) > 0)
                        .max(Comparator.comparingLong(onThisBus))
                        .orElseGet(() -> {
                            Tag group = packages.add(
                                    GROUP,
                                    ArxmlTree.shortName(ecu) + "_" + ArxmlTree.shortName(bus.cluster)
                                            + (direction.equals("OUT") ? "_Tx" : "_Rx"),
                                    "PduGroups");
                            group.add("COMMUNICATION-DIRECTION").setText(direction);
                            ArxmlTree.refer(tree.list(ecu, ASSOCIATED + "S"), ASSOCIATED, group);
                            return group;
                        }));
    }

    private Stream<String> pdusOf(Tag group) {
        return group.all("I-SIGNAL-I-PDU-REF").stream().map(tree::targetOf);
    }

    /** Groups hold further groups, and in a damaged file themselves. */
    private Set<Tag> groupsOf(Tag ecu) {
        Deque<Tag> waiting = tree.items(ecu, ASSOCIATED + "S").stream()
                .flatMap(reference -> tree.at(tree.targetOf(reference)).stream())
                .collect(Collectors.toCollection(ArrayDeque::new));
        Set<Tag> groups = new LinkedHashSet<>();
        for (Tag group = waiting.poll(); group != null; group = waiting.poll()) {
            if (groups.add(group)) {
                waiting.addAll(tree.follow(group, "CONTAINED-" + GROUP + "-REF"));
            }
        }
        return groups;
    }
}
