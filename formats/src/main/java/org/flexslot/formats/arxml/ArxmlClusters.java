package org.flexslot.formats.arxml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.BusNodes;
import org.flexslot.formats.source.BusTraffic;
import org.flexslot.formats.source.Sends;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.xml.Element;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/** Adds the chosen clusters to a source: their PDUs, and of a FlexRay cluster also its timing, frames and nodes. */
final class ArxmlClusters {
    private record Triggered(
            Entity frame,
            Channel channel,
            List<FrameTiming> timings,
            Ports.Ends ends,
            List<Held> pdus,
            Set<Frame.Flag> flags) {}

    private record Held(Entity pdu, int position, int updateBit) {}

    private final ArxmlModel model;
    private final Source source;
    private final VariantSet variant;
    private final List<Entity> clusters;
    private final Ports ports;
    private final ArxmlMessages messages;
    private final Map<Entity, ArxmlMessages.Use> uses = new LinkedHashMap<>();
    private final List<Triggered> triggered = new ArrayList<>();
    private final BusNodes nodes = new BusNodes();
    private final Map<Entity, Entity> controllers = new HashMap<>();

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
        BusTraffic traffic = new BusTraffic(
                (int) Math.round(Double.parseDouble(parameters.getOrDefault(ProtocolParameters.CYCLE, "5000"))),
                parameters,
                triggered.stream()
                        .map(frame -> new BusTraffic.Triggering(model.name(frame.frame()), frame.timings()))
                        .toList());
        model.protectedPdus(triggered.stream().map(Triggered::frame).collect(Collectors.toSet()))
                .forEach(messages::protect);
        gatherSends();
        flexRay.ifPresent(this::connectEcus);
        String gateway = flexRay.isPresent() ? gateway() : "";
        Map<Entity, Pdu> pdus = messages.addAll(uses, traffic, gateway, files);
        triggered.forEach(frame -> source.add(frame(frame, pdus)));
        flexRay.ifPresent(cluster -> addNodes(cluster, gateway, pdus.values()));
        if (uses.isEmpty() && flexRay.isEmpty()) {
            source.notice(files + ": the clusters have no frames with PDUs");
        }
    }

    /** A PDU's own ports outrank those of its frames, so a frame's sender counts only if it is one of the PDU's. */
    private void gatherSends() {
        Map<Entity, Ports.Ends> endsByPdu = new HashMap<>();
        uses.forEach((pdu, use) -> {
            Ports.Ends ends = messages.ends(messages.content(pdu), use.ends);
            ends.senders.forEach(use.sends::addSender);
            ends.receivers.forEach(use.sends::addReceiver);
            endsByPdu.put(pdu, ends);
        });
        for (Triggered frame : triggered) {
            for (Held held : frame.pdus()) {
                String sender = frame.ends().senders.stream()
                        .filter(requireNonNull(endsByPdu.get(held.pdu())).senders::contains)
                        .findFirst()
                        .orElse("");
                requireNonNull(uses.get(held.pdu()))
                        .sends
                        .addFrame(sender, frame.channel(), frame.timings(), held.position());
            }
        }
    }

    private void connectEcus(Entity cluster) {
        for (Entity channel : channels(cluster)) {
            for (Entity connector : ports.connectorsOn(channel)) {
                nodes.connect(
                        model.name(connector.top()),
                        channelOf(channel),
                        Entity.isTrue(connector.element().text(ProtocolParameters.WAKE_UP_CHANNEL)));
                model.first(connector, "COMM-CONTROLLER-REF")
                        .ifPresent(controller -> controllers.put(connector.top(), controller));
            }
        }
    }

    private String gateway() {
        List<String> declared = model.ofKind("GATEWAY").stream()
                .flatMap(routing -> model.first(routing, "ECU-REF").stream())
                .map(model::name)
                .toList();
        List<Sends> onFlexRay = uses.values().stream()
                .filter(use -> use.isOnFlexRay)
                .map(use -> use.sends)
                .toList();
        return nodes.gateway(declared, onFlexRay);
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
            triggered.add(new Triggered(
                    frame, channelOf(channel), timings, ends, pdus, flags(triggering.element(), frame.element())));
        }
    }

    private static Set<Frame.Flag> flags(Element triggering, Element frame) {
        Set<Frame.Flag> flags = EnumSet.noneOf(Frame.Flag.class);
        if (Entity.isTrue(triggering.text("PAYLOAD-PREAMBLE-INDICATOR"))) {
            flags.add(Frame.Flag.PREAMBLE);
        }
        if (Entity.isTrue(triggering.text("ALLOW-DYNAMIC-L-SDU-LENGTH"))) {
            flags.add(Frame.Flag.DYNAMIC_LENGTH);
        }
        if (frame.first("PACKING-BYTE-ORDER")
                .filter(order -> order.text().endsWith("FIRST"))
                .isPresent()) {
            flags.add(Frame.Flag.BIG_ENDIAN_PDUS);
        }
        return flags;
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
                variant,
                frame.flags());
    }

    private void addNodes(Entity cluster, String gateway, Collection<Pdu> pdus) {
        boolean onlyForwards =
                !model.notes.containsKey("housed") && !BusNodes.hasOwnTraffic(gateway, source.signals(), pdus);
        List<Node> wired = model.ofKind("ECU-INSTANCE").stream()
                .filter(ecu -> nodes.wiring(model.name(ecu)).isPresent())
                .map(ecu -> node(ecu, onlyForwards && model.name(ecu).equals(gateway)))
                .toList();
        wired.forEach(source::add);
        BusNodes.state(source.stated(), wired, gateway, channels(cluster).size(), cluster.where());
    }

    private Node node(Entity ecu, boolean isGateway) {
        Map<String, String> parameters = Optional.ofNullable(controllers.get(ecu))
                .map(ParameterTable.CONTROLLER::read)
                .orElseGet(HashMap::new);
        String slot = Objects.requireNonNullElse(parameters.remove(ParameterTable.KEY_SLOT), "");
        boolean starts = Entity.isTrue(Objects.requireNonNullElse(parameters.remove(ParameterTable.STARTS), ""));
        boolean syncs = Entity.isTrue(Objects.requireNonNullElse(parameters.remove(ParameterTable.SYNCS), ""));
        String name = model.name(ecu);
        boolean hasKeySlot = slot.matches("[1-9]\\d{0,3}");
        if (hasKeySlot && !starts && !syncs) {
            parameters.put(ProtocolParameters.PLAIN_KEY_SLOT, slot);
        }
        ParameterTable.OF_AN_ECU.stream()
                .filter(flag -> Entity.isTrue(ecu.element().text(flag)))
                .forEach(flag -> parameters.put(ProtocolParameters.AUTOSAR_ONLY + flag, "true"));
        String pin = ecu.notes().getOrDefault("PIN", "");
        Role role = pin.matches("[AB]") ? Role.pinnedTo(Channel.valueOf(pin)) : Role.FREE;
        return new Node(
                name,
                isGateway ? Role.GATEWAY : role,
                true,
                variant,
                nodes.wiring(name),
                (starts || syncs) && hasKeySlot
                        ? Optional.of(new Node.KeySlotUse(Integer.parseInt(slot), starts))
                        : Optional.empty(),
                nodes.withWakeUp(name, parameters),
                ecu.comment());
    }
}
