package org.flexslot.formats.arxml;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.flexslot.formats.extend.Delivery;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.Tag;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;

/**
 * The triggerings, ports and gateway mappings of a system that is being extended. What has no ports of its own is read as
 * going to all who take its PDU or its frame, so it gets them as soon as that would no longer be true.
 */
final class ArxmlWiring {
    private record OnChannel(Channel channel, Tag element) {}

    private final ArxmlTree tree;
    private final ArxmlBus bus;
    private final Packages packages;
    private final ArxmlGraft graft;
    private final PduGroups groups;
    private final Database after;

    /** The PDUs and signals that have left a place, and those that have been given one. */
    private final Set<OnChannel> loosened = new LinkedHashSet<>();

    private final Set<OnChannel> connected = new HashSet<>();

    /** By ECU. */
    private final Map<String, Tag> gateways = new HashMap<>();

    /** The paths of the source and the target of each gateway mapping. */
    private final Set<List<String>> forwarded = new HashSet<>();

    ArxmlWiring(ArxmlTree tree, ArxmlBus bus, Packages packages, ArxmlGraft graft, Database after) {
        this.tree = tree;
        this.bus = bus;
        this.packages = packages;
        this.graft = graft;
        this.after = after;
        groups = new PduGroups(tree, bus, packages);
    }

    /** For a PDU that leaves a frame. */
    void loosen(Tag frameTriggering, Channel channel, Tag pdu) {
        bus.on(channel)
                .triggeringOf(pdu)
                .ifPresent(triggering -> unlink(frameTriggering, "PDU-TRIGGERING-REF", triggering));
        loosened.add(new OnChannel(channel, pdu));
        SignalMapping.in(pdu, tree).forEach(each -> loosened.add(new OnChannel(channel, each.signal())));
    }

    /** For a signal that leaves a PDU. */
    void loosen(SignalMapping mapping) {
        bus.wires.forEach((channel, wire) -> {
            wire.triggeringOf(mapping.holder())
                    .ifPresent(outer -> wire.triggeringOf(mapping.signal())
                            .ifPresent(inner -> unlink(outer, "I-SIGNAL-TRIGGERING-REF", inner)));
            loosened.add(new OnChannel(channel, mapping.signal()));
        });
    }

    private void unlink(Tag outer, String reference, Tag inner) {
        tree.referencesTo(inner, outer, reference)
                .forEach(found -> tree.holderOf(found).removeFromList());
    }

    /** A triggering that lists none of its parts is not given a list with only some. */
    private void link(Tag outer, String reference, Tag inner, boolean isOnlyPart) {
        String list = reference.replace("-REF", "S");
        if ((isOnlyPart || !tree.items(outer, list).isEmpty())
                && tree.referencesTo(inner, outer, reference).isEmpty()) {
            ArxmlTree.referConditionally(tree.list(outer, list), reference, inner);
        }
    }

    void connect(Tag triggering, Delivery delivery) {
        Frame frame = delivery.frame();
        Optional<String> sender = Optional.of(frame.sender()).filter(name -> !name.isEmpty());
        if (delivery.isNew() || delivery.hasNewReader()) {
            ports(frame.channel(), triggering, "FRAME-PORT", sender, frame.readers(), false);
        }
        dropPorts(triggering, "FRAME-PORT", delivery.lostReaders());
        for (Delivery.OfPdu pdu : delivery.pdus()) {
            Tag element = graft.pdu(pdu.pdu());
            bus.on(frame.channel())
                    .triggeringOf(element)
                    .ifPresent(own -> dropPorts(own, "I-PDU-PORT", delivery.lostReaders()));
            List<String> known = receivers(frame.channel(), element, "I-PDU-PORT");
            if (pdu.hasChanged()
                    || (delivery.hasNewReader() && !delivery.oldReaders().containsAll(pdu.receivers()))
                    || (delivery.hasNewReader()
                            && known.isEmpty()
                            && !pdu.receivers().isEmpty())) {
                Tag own = trigger(frame.channel(), element);
                ports(frame.channel(), own, "I-PDU-PORT", sender, pdu.receivers(), pdu.isPlacedAnew());
                link(
                        triggering,
                        "PDU-TRIGGERING-REF",
                        own,
                        delivery.pdus().stream().allMatch(Delivery.OfPdu::isPlacedAnew));
                connectSignals(
                        frame.channel(),
                        pdu,
                        element,
                        sender,
                        !(known.isEmpty() ? delivery.oldReaders() : known).containsAll(pdu.receivers()));
            }
        }
    }

    private void connectSignals(
            Channel channel, Delivery.OfPdu pdu, Tag element, Optional<String> pduSender, boolean hasNewReceiver) {
        List<SignalMapping> mappings = SignalMapping.in(element, tree);
        Map<Tag, Delivery.OfSignal> wired = new HashMap<>();
        for (Delivery.OfSignal signal : pdu.signals()) {
            for (SignalMapping mapping : SignalMapping.of(
                    signal.at(), after.signal(signal.at().signal()).name(), mappings, tree)) {
                if (signal.hasChanged()
                        || (hasNewReceiver
                                && receivers(channel, mapping.signal(), "I-SIGNAL-PORT")
                                        .isEmpty())) {
                    wired.put(mapping.signal(), signal);
                    if (!mapping.holder().equals(element)) {
                        ports(
                                channel,
                                trigger(channel, mapping.holder()),
                                "I-PDU-PORT",
                                pduSender,
                                pdu.receivers(),
                                false);
                    }
                    connectSignal(
                            channel,
                            mapping,
                            signal.sender(),
                            signal.receivers(),
                            signal.isPlacedAnew(),
                            pdu.isPlacedAnew());
                }
            }
        }
        for (SignalMapping group :
                mappings.stream().filter(SignalMapping::isGroup).toList()) {
            List<Delivery.OfSignal> members = tree.follow(group.signal(), "I-SIGNAL-REF").stream()
                    .map(wired::get)
                    .filter(member -> member != null && member.hasChanged())
                    .toList();
            if (!members.isEmpty()) {
                connectSignal(
                        channel,
                        group,
                        members.get(0).sender(),
                        members.stream()
                                .flatMap(member -> member.receivers().stream())
                                .distinct()
                                .toList(),
                        false,
                        pdu.isPlacedAnew());
            }
        }
    }

    private void connectSignal(
            Channel channel,
            SignalMapping mapping,
            Optional<String> sender,
            List<String> receivers,
            boolean areAll,
            boolean isPduNew) {
        Tag own = trigger(channel, mapping.signal());
        ports(channel, own, "I-SIGNAL-PORT", sender, receivers, areAll);
        Tag outer = trigger(channel, mapping.holder());
        link(outer, "I-SIGNAL-TRIGGERING-REF", own, isPduNew || outer instanceof NewTag);
        ArxmlBus.Wire wire = bus.on(channel);
        sender.ifPresent(ecu -> joinGroup(wire.connector(ecu), true, outer, mapping));
        receivers.forEach(ecu -> joinGroup(wire.connector(ecu), false, outer, mapping));
    }

    /** An old signal changes nothing for an ECU that had a port for its PDU before. */
    private void joinGroup(Tag connector, boolean sends, Tag triggering, SignalMapping mapping) {
        if (mapping.mapping() instanceof NewTag
                || triggering.items("I-PDU-PORT-REFS").stream()
                        .noneMatch(port -> !(port instanceof NewTag)
                                && tree.targetOf(port).startsWith(ArxmlTree.path(connector) + "/"))) {
            groups.ensure(ArxmlBus.ecuOf(connector), sends, mapping.holder());
        }
    }

    /** The triggering of a PDU, a signal or a group, which is added if it is missing. */
    private Tag trigger(Channel channel, Tag element) {
        ArxmlBus.Wire wire = bus.on(channel);
        connected.add(new OnChannel(channel, element));
        return wire.triggerings.computeIfAbsent(ArxmlTree.path(element), path -> {
            boolean isSignal = element.name().matches("I-SIGNAL(-GROUP)?");
            String kind = isSignal ? "I-SIGNAL-TRIGGERING" : "PDU-TRIGGERING";
            Tag triggering = tree.addNamed(
                    tree.list(wire.channel, kind + "S"),
                    kind,
                    (isSignal ? "ST_" : "PT_") + ArxmlTree.shortName(element));
            ArxmlTree.refer(triggering, isSignal ? element.name() + "-REF" : "I-PDU-REF", element);
            return triggering;
        });
    }

    private record Port(Tag reference, String ecu, boolean sends) {}

    private List<Port> portsOf(Tag triggering, String kind) {
        return tree.items(triggering, kind + "-REFS").stream()
                .flatMap(reference -> tree.at(tree.targetOf(reference)).stream()
                        .map(port -> new Port(
                                reference,
                                ArxmlTree.name(ArxmlBus.ecuOf(port)),
                                port.text("COMMUNICATION-DIRECTION").equalsIgnoreCase("OUT"))))
                .toList();
    }

    private List<String> receivers(Channel channel, Tag element, String kind) {
        return bus.on(channel).triggeringOf(element).stream()
                .flatMap(triggering -> portsOf(triggering, kind).stream())
                .filter(port -> !port.sends())
                .map(Port::ecu)
                .toList();
    }

    private void dropPorts(Tag triggering, String kind, List<String> receivers) {
        if (!receivers.isEmpty()) {
            portsOf(triggering, kind).stream()
                    .filter(port -> !port.sends() && receivers.contains(port.ecu()))
                    .forEach(port -> tree.discard(port.reference()));
        }
    }

    /** Adds the ports that are missing. If these are all that it is to have, the others go. */
    private void ports(
            Channel channel,
            Tag triggering,
            String kind,
            Optional<String> sender,
            List<String> receivers,
            boolean areAll) {
        List<Port> present = portsOf(triggering, kind);
        String stem = (kind.equals("FRAME-PORT") ? "FP_" : kind.equals("I-PDU-PORT") ? "PP_" : "SP_")
                + ArxmlTree.shortName(triggering).replaceFirst("^[FPS]T_", "");
        for (boolean sends : List.of(true, false)) {
            List<String> wanted = sends ? sender.stream().toList() : receivers;
            List<Port> alike =
                    present.stream().filter(port -> port.sends() == sends).toList();
            for (String ecu : wanted.stream()
                    .filter(name -> alike.stream().noneMatch(port -> port.ecu().equals(name)))
                    .toList()) {
                Tag port = tree.addNamed(
                        tree.list(bus.on(channel).connector(ecu), "ECU-COMM-PORT-INSTANCES"),
                        kind,
                        stem + (sends ? "_Out" : "_In"));
                port.add("COMMUNICATION-DIRECTION").setText(sends ? "OUT" : "IN");
                ArxmlTree.refer(tree.list(triggering, kind + "-REFS"), kind + "-REF", port);
            }
            alike.stream()
                    .filter(port -> areAll && !wanted.contains(port.ecu()) && !(port.reference() instanceof NewTag))
                    .forEach(port -> tree.discard(port.reference()));
        }
    }

    void forward(Delivery.Image image) {
        Tag gateway = gateways.computeIfAbsent(
                image.gateway(),
                name -> gatewayOf(ArxmlBus.ecuOf(bus.on(image.channel()).connector(name))));
        Tag source = triggeringOf(image, image.channel().other(), image.source());
        Tag target = triggeringOf(image, image.channel(), image.target());
        if (!forwarded.add(List.of(ArxmlTree.path(source), ArxmlTree.path(target)))) {
            return;
        }
        if (image.isWhole()) {
            Tag mapping = tree.list(gateway, "I-PDU-MAPPINGS").add("I-PDU-MAPPING");
            ArxmlTree.refer(mapping, "SOURCE-I-PDU-REF", source);
            ArxmlTree.refer(mapping.add("TARGET-I-PDU"), "TARGET-I-PDU-REF", target);
        } else {
            Tag mapping = tree.list(gateway, "SIGNAL-MAPPINGS").add("I-SIGNAL-MAPPING");
            ArxmlTree.refer(mapping, "SOURCE-SIGNAL-REF", source);
            ArxmlTree.refer(mapping, "TARGET-SIGNAL-REF", target);
        }
    }

    private Tag triggeringOf(Delivery.Image image, Channel channel, Pdu pdu) {
        Tag element = graft.pdu(pdu);
        return trigger(
                channel,
                image.isWhole()
                        ? element
                        : pdu.signals().stream()
                                .filter(at -> at.signal() == image.signal())
                                .flatMap(at -> SignalMapping.of(
                                        at, after.signal(at.signal()).name(), SignalMapping.in(element, tree), tree)
                                        .stream())
                                .findFirst()
                                .orElseThrow()
                                .signal());
    }

    private Tag gatewayOf(Tag ecu) {
        Tag gateway = tree.all("GATEWAY")
                .filter(known -> !tree.referencesTo(ecu, known, "ECU-REF").isEmpty())
                .findFirst()
                .orElseGet(() -> {
                    Tag added = packages.add("GATEWAY", ArxmlTree.shortName(ecu) + "_Routing", "Routing");
                    ArxmlTree.refer(added, "ECU-REF", ecu);
                    return added;
                });
        Stream.of("I-PDU-MAPPINGS", "SIGNAL-MAPPINGS")
                .flatMap(list -> tree.items(gateway, list).stream())
                .forEach(mapping -> forwarded.add(mapping.descendants()
                        .filter(tag -> tag.name().matches("(SOURCE|TARGET)-.*-REF"))
                        .map(tree::targetOf)
                        .toList()));
        return gateway;
    }

    /** Removes the triggerings of what has left a channel for good. */
    void finish() {
        loosened.stream()
                .filter(each -> !connected.contains(each))
                .forEach(each -> bus.on(each.channel())
                        .triggeringOf(each.element())
                        .ifPresent(triggering -> tree.parts(triggering).forEach(tree::discard)));
    }
}
