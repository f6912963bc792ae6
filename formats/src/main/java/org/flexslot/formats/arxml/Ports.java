package org.flexslot.formats.arxml;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who sends and who receives something on the chosen clusters, by the ports of its triggerings or else by PDU groups. */
final class Ports {
    /** The senders and receivers of a frame, a PDU or a signal, by name. */
    static final class Ends {
        final Set<String> senders = new LinkedHashSet<>(2);
        final Set<String> receivers = new LinkedHashSet<>(4);

        boolean isEmpty() {
            return senders.isEmpty() && receivers.isEmpty();
        }

        void addAll(Ends other) {
            senders.addAll(other.senders);
            receivers.addAll(other.receivers);
        }
    }

    private final ArxmlModel model;
    private final Map<Entity, Ends> byPort = new HashMap<>();
    private final Map<Entity, Ends> byGroup = new HashMap<>();

    Ports(ArxmlModel model, List<Entity> channels) {
        this.model = model;
        for (Entity channel : channels) {
            for (Entity triggering : model.within(channel, "-TRIGGERING")) {
                model.first(triggering, "I-PDU-REF", "I-SIGNAL-REF", "SIGNAL-REF")
                        .ifPresent(what ->
                                byPort.computeIfAbsent(what, key -> new Ends()).addAll(of(triggering)));
            }
        }
        Set<Entity> wired =
                channels.stream().flatMap(channel -> ecusOn(channel).stream()).collect(Collectors.toSet());
        for (Entity ecu : model.ofKind("ECU-INSTANCE")) {
            if (wired.isEmpty() || wired.contains(ecu)) {
                noteGroups(ecu);
            }
        }
    }

    /** PDU groups hold further groups, and in a damaged file themselves. */
    private void noteGroups(Entity ecu) {
        Set<Entity> seen = new HashSet<>();
        Deque<Entity> groups = new ArrayDeque<>(groupsOf(ecu));
        for (Entity group = groups.poll(); group != null; group = groups.poll()) {
            if (seen.add(group)) {
                for (Entity pdu :
                        model.follow(group, group.element(), "I-SIGNAL-I-PDU-REF", "I-PDU-REF", "NM-PDU-REF")) {
                    note(byGroup.computeIfAbsent(pdu, key -> new Ends()), group, ecu);
                }
                groups.addAll(model.follow(
                        group, group.element(), "CONTAINED-I-SIGNAL-I-PDU-GROUP-REF", "CONTAINED-I-PDU-GROUP-REF"));
            }
        }
    }

    /** In 4.x a channel lists its connectors, and in 3.x a connector names its channel. Where neither does, the frames' ports tell. */
    List<Entity> connectorsOn(Entity channel) {
        List<Entity> stated = Stream.concat(
                        channel.element().children().stream()
                                .filter(list -> list.name().equals("COMM-CONNECTORS"))
                                .flatMap(list -> model.follow(channel, list, "COMMUNICATION-CONNECTOR-REF").stream()),
                        model.ofKind("COMMUNICATION-CONNECTOR").stream()
                                .filter(connector -> connector
                                        .element()
                                        .child("CHANNEL-REF")
                                        .map(connector.scope()::absolute)
                                        .equals(Optional.of(channel.path()))))
                .distinct()
                .toList();
        return stated.isEmpty()
                ? model.follow(channel, channel.element(), "FRAME-PORT-REF").stream()
                        .flatMap(port -> Stream.ofNullable(port.parent()))
                        .distinct()
                        .toList()
                : stated;
    }

    private List<Entity> groupsOf(Entity ecu) {
        return ecu.element().children().stream()
                .filter(list -> list.name().startsWith("ASSOCIATED-"))
                .flatMap(list ->
                        model
                                .follow(ecu, list, "ASSOCIATED-COM-I-PDU-GROUP-REF", "ASSOCIATED-I-PDU-GROUP-REF")
                                .stream())
                .toList();
    }

    private List<Entity> ecusOn(Entity channel) {
        return connectorsOn(channel).stream().map(Entity::top).toList();
    }

    /** The ECUs that one triggering's own ports name. */
    Ends of(Entity triggering) {
        Ends ends = new Ends();
        model.follow(
                        triggering,
                        triggering.element(),
                        "FRAME-PORT-REF",
                        "I-PDU-PORT-REF",
                        "I-SIGNAL-PORT-REF",
                        "SIGNAL-PORT-REF")
                .forEach(port -> note(ends, port, port.top()));
        return ends;
    }

    private void note(Ends ends, Entity directed, Entity ecu) {
        String direction = directed.element().text("COMMUNICATION-DIRECTION");
        if (direction.equalsIgnoreCase("OUT") || direction.equalsIgnoreCase("IN")) {
            (direction.equalsIgnoreCase("OUT") ? ends.senders : ends.receivers).add(model.name(ecu));
        }
    }

    /** The PDUs and signals that the channels have a triggering for. */
    Set<Entity> triggered() {
        return byPort.keySet();
    }

    /** The ECUs that the ports of any of these PDUs or signals name. */
    Ends byPorts(Collection<Entity> things) {
        return union(byPort, things);
    }

    Ends byGroups(Collection<Entity> pdus) {
        return union(byGroup, pdus);
    }

    private static Ends union(Map<Entity, Ends> known, Collection<Entity> things) {
        Ends ends = new Ends();
        things.stream().map(known::get).filter(Objects::nonNull).forEach(ends::addAll);
        return ends;
    }
}
