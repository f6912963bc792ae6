package org.flexslot.formats.arxml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/** Adds the chosen clusters to a source: their PDUs, and of a FlexRay cluster also its timing, frames and nodes. */
final class ArxmlClusters {
    private record Triggered(
            Entity frame, Channel channel, List<FrameTiming> timings, Ports.Ends ends, List<Held> pdus) {}

    private record Held(Entity pdu, int position, int updateBit) {}

    private final ArxmlModel model;
    private final Source source;
    private final VariantSet variant;
    private final List<Entity> clusters;
    private final Ports ports;
    private final ArxmlMessages messages;
    private final Map<Entity, ArxmlMessages.Use> uses = new LinkedHashMap<>();
    private final List<Triggered> triggered = new ArrayList<>();

    ArxmlClusters(ArxmlModel model, Source source, VariantSet variant, List<Entity> clusters) {
        this.model = model;
        this.source = source;
        this.variant = variant;
        this.clusters = clusters;
        ports = new Ports(
                model,
                clusters.stream().flatMap(cluster -> channels(cluster).stream()).toList());
        messages = new ArxmlMessages(model, ports, source, variant);
    }

    static boolean isFlexRay(Entity cluster) {
        return cluster.kind().equals("FLEXRAY-CLUSTER");
    }

    private List<Entity> channels(Entity cluster) {
        return model.within(cluster, "PHYSICAL-CHANNEL");
    }

    private Channel channelOf(Entity channel) {
        String name = channel.element().text("CHANNEL-NAME");
        return name.endsWith("B") || (name.isEmpty() && channels(channel.top()).indexOf(channel) > 0)
                ? Channel.B
                : Channel.A;
    }

    void read(String files) {
        Optional<Entity> flexRay =
                clusters.stream().filter(ArxmlClusters::isFlexRay).findAny();
        Map<String, String> parameters = flexRay.map(this::describeBus).orElse(Map.of());
        for (Entity cluster : clusters) {
            channels(cluster)
                    .forEach(channel ->
                            model.within(channel, "FRAME-TRIGGERING").forEach(triggering -> take(triggering, channel)));
        }
        int cycle = (int) Double.parseDouble(parameters.getOrDefault(ProtocolParameters.CYCLE, "5000"));
        Cluster timing = Cluster.of(
                "",
                Bus.of(
                        cycle,
                        16
                                * (int) Math.min(
                                        127,
                                        Double.parseDouble(parameters.getOrDefault(ProtocolParameters.PAYLOAD, "8")))),
                "",
                parameters);
        int cycleCount = FrameTiming.cycleCount(triggered.stream()
                        .flatMap(frame -> frame.timings().stream())
                        .filter(at -> at.slot() <= timing.staticSlots()))
                .orElse(Limits.CYCLES);

        for (Triggered frame : triggered) {
            for (FrameTiming at : frame.timings()) {
                if (at.slot() <= timing.staticSlots()) {
                    frame.pdus()
                            .forEach(held -> requireNonNull(uses.get(held.pdu()))
                                    .cyclesBySlot
                                    .computeIfAbsent(frame.channel(), channel -> new HashMap<>())
                                    .merge(at.slot(), at.cycles(cycleCount), (a, b) -> a | b));
                }
            }
        }

        // A gateway may repeat a value more often than it gets a new one, so the slower channel counts.
        Map<Entity, Pdu> pdus = messages.addAll(
                uses,
                use -> use.cyclesBySlot.values().stream()
                        .mapToLong(slots -> timing.periodOf(slots, cycleCount))
                        .max()
                        .orElse(0),
                files);
        triggered.forEach(frame -> source.add(frame(frame, pdus)));
        flexRay.ifPresent(cluster -> addNodes(cluster, pdus.values()));
        if (uses.isEmpty() && flexRay.isEmpty()) {
            source.notice(files + ": the clusters have no frames with PDUs");
        }
    }

    private Map<String, String> describeBus(Entity cluster) {
        Map<String, String> parameters = ParameterTable.CLUSTER.read(cluster);
        for (String needed :
                List.of(ProtocolParameters.CYCLE, ProtocolParameters.STATIC_SLOTS, ProtocolParameters.PAYLOAD)) {
            String value = parameters.get(needed);
            if (value != null && !value.matches("[1-9]\\d{0,6}(\\.\\d+)?")) {
                throw source.errors()
                        .fatal(
                                cluster.where(),
                                "the cluster's " + needed + " is out of range",
                                "Give it as a number above 0, and times in seconds");
            }
        }
        source.describeCluster(model.name(cluster), parameters);
        Settings stated = source.stated();
        Function<String, Optional<String>> text =
                name -> cluster.element().first(name).map(Element::text).filter(found -> !found.isEmpty());
        Optional.ofNullable(parameters.get(ProtocolParameters.CYCLE))
                .ifPresent(micros ->
                        stated.set(Settings.Key.CYCLE, Math.round(Double.parseDouble(micros)) + "us", cluster.where()));
        Optional.ofNullable(parameters.get(ProtocolParameters.PAYLOAD))
                .ifPresent(words -> stated.set(Settings.Key.PAYLOAD, words + " words", cluster.where()));
        text.apply("BAUDRATE")
                .or(() -> text.apply("SPEED"))
                .ifPresent(rate -> stated.set(Settings.Key.BIT_RATE, rate, cluster.where()));
        stated.set(
                Settings.Key.PROTOCOL,
                text.apply("PROTOCOL-VERSION").orElse("").startsWith("3") ? "3.0" : "2.1",
                cluster.where());
        if (model.isOwn() || stated.get(Settings.Key.BYTE_ORDER).isEmpty()) {
            stated.set(Settings.Key.BYTE_ORDER, model.notes.getOrDefault("byte-order", "little"), cluster.where());
        }
        return parameters;
    }

    private void take(Entity triggering, Entity channel) {
        Entity frame = model.first(triggering, "FRAME-REF").orElse(null);
        if (frame == null) {
            return;
        }
        Ports.Ends ends = ports.of(triggering);
        List<Held> pdus = new ArrayList<>();
        for (Element mapping : frame.element().all("PDU-TO-FRAME-MAPPING")) {
            // A big-endian PDU is given by the highest bit of its first byte.
            model.follow(frame, mapping, "PDU-REF")
                    .forEach(pdu -> pdus.add(new Held(
                            pdu,
                            frame.integer(mapping, "START-POSITION", 0) & ~7,
                            frame.integer(mapping, "UPDATE-INDICATION-BIT-POSITION", SignalInstance.NONE))));
        }
        for (Held held : pdus) {
            ArxmlMessages.Use use = uses.computeIfAbsent(held.pdu(), pdu -> new ArxmlMessages.Use());
            use.ends.addAll(ends);
            use.frameBytes = Math.max(use.frameBytes, frame.integer(frame.element(), "FRAME-LENGTH", 0));
            use.isOnFlexRay |= isFlexRay(channel.top());
            triggering
                    .element()
                    .child("IDENTIFIER")
                    .ifPresent(id -> use.canId = triggering.whole(id, 1L << 32)
                            | (triggering.element().text("CAN-ADDRESSING-MODE").equals("EXTENDED") ? 1L << 31 : 0));
        }
        if (isFlexRay(channel.top())) {
            List<FrameTiming> timings = Stream.of("FLEXRAY-ABSOLUTELY-SCHEDULED-TIMING", "ABSOLUTELY-SCHEDULED-TIMING")
                    .flatMap(name -> triggering.element().all(name).stream())
                    .map(at -> timing(triggering, at))
                    .distinct()
                    .toList();
            triggered.add(new Triggered(frame, channelOf(channel), timings, ends, pdus));
        }
    }

    private FrameTiming timing(Entity triggering, Element timing) {
        int slot = triggering.integer(timing, "SLOT-ID", 0);
        Element cycles = timing.child("COMMUNICATION-CYCLE")
                .flatMap(choice -> choice.children().stream().findFirst())
                .orElse(timing);
        String repetition = cycles.name().equals("CYCLE-COUNTER")
                ? "64"
                : cycles.text("CYCLE-REPETITION").replace("CYCLE-REPETITION-", "");
        if (slot < 1 || !repetition.matches("1|2|4|5|8|10|16|20|32|40|50|64")) {
            throw source.errors()
                    .fatal(
                            triggering.where(),
                            Errors.quote(triggering.shortName()) + " has slot " + slot + " and repetition "
                                    + Errors.quote(repetition),
                            "Give a SLOT-ID from 1 on, and a repetition such as CYCLE-REPETITION-4");
        }
        return new FrameTiming(
                slot,
                triggering.integer(cycles, "BASE-CYCLE", triggering.integer(cycles, "CYCLE-COUNTER", 0)),
                Integer.parseInt(repetition));
    }

    private Frame frame(Triggered frame, Map<Entity, Pdu> pdus) {
        Ports.Ends ends = frame.ends();
        if (ends.isEmpty()) {
            frame.pdus().forEach(held -> ends.addAll(messages.ends(messages.content(held.pdu()), new Ports.Ends())));
        }
        Entity entity = frame.frame();
        return new Frame(
                model.name(entity),
                entity.integer(entity.element(), "FRAME-LENGTH", 0),
                entity.notes().getOrDefault("KIND", Pdu.APPLICATION),
                frame.channel(),
                frame.timings(),
                ends.senders.stream().findFirst().orElse(""),
                List.copyOf(ends.receivers),
                frame.pdus().stream()
                        .map(held -> new Frame.PduInstance(
                                requireNonNull(pdus.get(held.pdu())), held.position(), held.updateBit()))
                        .toList(),
                variant);
    }

    private void addNodes(Entity cluster, Collection<Pdu> pdus) {
        Map<Entity, Wiring> wirings = new HashMap<>();
        Map<Entity, Entity> controllers = new HashMap<>();
        for (Entity channel : channels(cluster)) {
            for (Entity connector : ports.connectorsOn(channel)) {
                wirings.merge(
                        connector.top(),
                        Wiring.only(channelOf(channel)),
                        (first, second) -> first == second ? first : Wiring.AB);
                model.first(connector, "COMM-CONTROLLER-REF")
                        .ifPresent(controller -> controllers.put(connector.top(), controller));
            }
        }
        Optional<String> gateway = model.ofKind("GATEWAY").stream()
                .flatMap(routing -> model.first(routing, "ECU-REF").stream())
                .filter(ecu -> wirings.get(ecu) == Wiring.AB)
                .map(model::name)
                .findFirst();
        boolean onlyForwards = gateway.filter(name -> !model.notes.containsKey("housed")
                        && pdus.stream().noneMatch(pdu -> pdu.sender().equals(name))
                        && source.signals().stream()
                                .noneMatch(signal -> signal.receivers().contains(name)))
                .isPresent();
        List<String> common = new ArrayList<>();
        for (Entity ecu : model.ofKind("ECU-INSTANCE").stream()
                .filter(wirings::containsKey)
                .toList()) {
            Map<String, String> parameters = Optional.ofNullable(controllers.get(ecu))
                    .map(ParameterTable.CONTROLLER::read)
                    .orElseGet(HashMap::new);
            String slot = Objects.requireNonNullElse(parameters.remove(ParameterTable.KEY_SLOT), "");
            boolean starts = Entity.isTrue(Objects.requireNonNullElse(parameters.remove(ParameterTable.STARTS), ""));
            boolean syncs = Entity.isTrue(Objects.requireNonNullElse(parameters.remove(ParameterTable.SYNCS), ""));
            String name = model.name(ecu);
            String pin = ecu.notes().getOrDefault("PIN", "");
            Role role = onlyForwards && gateway.equals(Optional.of(name))
                    ? Role.GATEWAY
                    : pin.matches("[AB]") ? Role.pinnedTo(Channel.valueOf(pin)) : Role.FREE;
            source.add(new Node(
                    name,
                    role,
                    true,
                    variant,
                    Optional.ofNullable(wirings.get(ecu)),
                    (starts || syncs) && slot.matches("[1-9]\\d{0,3}")
                            ? Optional.of(new Node.KeySlotUse(Integer.parseInt(slot), starts))
                            : Optional.empty(),
                    parameters,
                    ecu.comment()));
            if (role != Role.GATEWAY && wirings.get(ecu) == Wiring.AB) {
                common.add(name);
            }
        }
        if (!common.isEmpty() || channels(cluster).size() == 1) {
            source.stated().set(Settings.Key.COMMON, Names.join(common), cluster.where());
        }
        gateway.ifPresent(name -> source.stated().set(Settings.Key.GATEWAY, name, cluster.where()));
    }
}
