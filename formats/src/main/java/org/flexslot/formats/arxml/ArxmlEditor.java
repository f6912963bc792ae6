package org.flexslot.formats.arxml;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.extend.BusEditor;
import org.flexslot.formats.extend.Delivery;
import org.flexslot.formats.extend.Edits;
import org.flexslot.formats.patch.Document;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.Tag;
import org.flexslot.formats.patch.Uneditable;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** Extends the files of an AUTOSAR 4.x system. */
public final class ArxmlEditor implements BusEditor {

    private static final String CONTROLLER = "FLEXRAY-COMMUNICATION-CONTROLLER";

    private final Edits edits;
    private final ArxmlTree tree;
    private final ArxmlBus bus;
    private final Packages packages;
    private final ArxmlGraft graft;
    private final ArxmlWiring wiring;
    private final Set<Integer> inProtectedPdus;

    /** By signal, the mapping that it has left. */
    private final Map<Integer, Tag> leftMappings = new HashMap<>();

    /** By the path of a PDU, the references of frames and of other PDUs to it. Only found if one is dropped. */
    private @Nullable Map<String, List<Tag>> uses;

    public ArxmlEditor(List<Document> documents, Edits edits) throws IOException {
        for (Document document : documents) {
            String namespace = document.root().fullName().namespace();
            if (!namespace.equals(ArxmlOut.NAMESPACE)) {
                throw new Uneditable("it is "
                        + (namespace.matches(".*/\\d[\\d.]*")
                                ? "AUTOSAR " + namespace.replaceFirst(".*/", "")
                                : "not AUTOSAR 4.x")
                        + ", and only 4.x can be edited");
            }
        }
        this.edits = edits;
        inProtectedPdus = edits.before().messages().stream()
                .filter(Pdu::isProtected)
                .flatMap(pdu -> pdu.signals().stream())
                .map(SignalInstance::signal)
                .collect(Collectors.toSet());
        tree = new ArxmlTree(documents);
        bus = new ArxmlBus(tree, edits.before().cluster().name());
        packages = new Packages(tree, bus);
        graft = new ArxmlGraft(tree, packages, edits);
        wiring = new ArxmlWiring(tree, bus, packages, graft, edits.after());
    }

    @Override
    public List<Tag> triggerings(Channel channel, String frame) {
        return bus.on(channel).frameTriggerings.getOrDefault(frame, List.of());
    }

    @Override
    public Tag frameOf(Tag triggering) {
        return tree.follow(triggering, "FRAME-REF").get(0);
    }

    @Override
    public Tag pduAt(Tag frame, Frame.PduInstance held) {
        return mappingsAt(frame, held)
                .flatMap(mapping -> tree.follow(mapping, "PDU-REF").stream())
                .findFirst()
                .orElseThrow(() -> new Uneditable("the PDU " + held.pdu().name() + " was not found in its frame"));
    }

    private Stream<Tag> mappingsAt(Tag frame, Frame.PduInstance held) {
        return frame.all("PDU-TO-FRAME-MAPPING").stream()
                .filter(mapping -> (Math.max(0, ArxmlTree.number(mapping, "START-POSITION")) & ~7) == held.position()
                        && tree.follow(mapping, "PDU-REF").stream()
                                .anyMatch(pdu ->
                                        ArxmlTree.name(pdu).equals(held.pdu().name())));
    }

    @Override
    public boolean isMovable(Tag pdu) {
        return true;
    }

    @Override
    public void unmap(Tag triggering, Channel channel, Frame.PduInstance held, Tag pdu) {
        mappingsAt(frameOf(triggering), held).forEach(Tag::removeFromList);
        wiring.loosen(triggering, channel, pdu);
    }

    private List<SignalMapping> mappings(Tag pdu, SignalInstance at) {
        return SignalMapping.of(at, edits.after().signal(at.signal()).name(), SignalMapping.in(pdu, tree), tree);
    }

    @Override
    public void takeOut(Tag pdu, SignalInstance at) {
        List<SignalMapping> all = SignalMapping.in(pdu, tree);
        List<SignalMapping> own = mappings(pdu, at);
        if (own.isEmpty()) {
            throw new Uneditable(
                    "the signal " + edits.after().signal(at.signal()).name()
                            + " is no I-signal that could be taken out of " + ArxmlTree.shortName(pdu));
        }
        if (inProtectedPdus.contains(at.signal())) {
            tree.countLoss("signal (" + edits.after().signal(at.signal()).name() + " has left "
                    + ArxmlTree.shortName(pdu) + ", which is protected or also on another bus)");
        }
        for (SignalMapping mapping : own) {
            graft.know(at.signal(), mapping.signal(), true);
            leftMappings.put(at.signal(), mapping.mapping());
            wiring.loosen(mapping);
            tree.discard(mapping.mapping());
            all.stream().filter(SignalMapping::isGroup).forEach(group -> leaveGroup(mapping.signal(), group.signal()));
        }
    }

    /** All of a group must be in one PDU. */
    private void leaveGroup(Tag signal, Tag group) {
        for (Tag member : tree.referencesTo(signal, group, "I-SIGNAL-REF")) {
            tree.countLoss("member of an I-SIGNAL-GROUP (removed)");
            member.removeFromList();
            tree.follow(group, "SYSTEM-SIGNAL-GROUP-REF")
                    .forEach(systemGroup -> tree.follow(signal, "SYSTEM-SIGNAL-REF")
                            .forEach(system -> tree.referencesTo(system, systemGroup, "SYSTEM-SIGNAL-REF")
                                    .forEach(Tag::removeFromList)));
        }
    }

    /** One that another bus still carries stays as it is, and so do those within a dropped one, which others may name. */
    @Override
    public void drop(Tag pdu, Pdu was) {
        if (uses == null) {
            uses = tree.all("PDU-REF").collect(Collectors.groupingBy(tree::targetOf));
        }
        boolean isUnused =
                uses.getOrDefault(ArxmlTree.path(pdu), List.of()).stream().noneMatch(Tag::isPresent);
        for (SignalInstance at : was.signals()) {
            for (SignalMapping mapping : mappings(pdu, at)) {
                graft.know(
                        at.signal(),
                        mapping.signal(),
                        isUnused && mapping.holder().equals(pdu));
            }
        }
        if (isUnused) {
            List<SignalMapping> all = SignalMapping.in(pdu, tree);
            all.stream()
                    .filter(each -> each.isGroup() && each.holder().equals(pdu))
                    .forEach(group -> tree.discard(group.signal()));
            tree.discard(pdu);
        }
    }

    @Override
    public void keep(Pdu pdu, Tag element) {
        graft.keep(pdu, element);
    }

    @Override
    public void leaveIn(Tag pdu, SignalInstance at) {
        mappings(pdu, at).forEach(mapping -> graft.know(at.signal(), mapping.signal(), false));
    }

    @Override
    public void put(Pdu pdu, SignalInstance at) {
        Tag mapping = graft.addCopy(
                graft.pdu(pdu).ensure("I-SIGNAL-TO-PDU-MAPPINGS"),
                graft.exported(pdu, at).mapping());
        Optional.ofNullable(leftMappings.get(at.signal()))
                .flatMap(old -> old.child("TRANSFER-PROPERTY"))
                .ifPresent(property -> mapping.ensure("TRANSFER-PROPERTY").setText(property.text()));
    }

    @Override
    public void restate(Pdu pdu, SignalInstance at) {
        mappings(graft.pdu(pdu), at).forEach(mapping -> graft.restate(mapping.signal(), pdu, at));
    }

    @Override
    public void resize(Pdu pdu) {
        graft.pdu(pdu).ensure("LENGTH").setText(graft.lengthOf(pdu));
    }

    /** Only the period and the least gap of the usual mode change, so that offsets, repetitions and the other mode stay. */
    @Override
    public void retime(Pdu pdu) {
        Set<Tag> holders = new LinkedHashSet<>(List.of(graft.pdu(pdu)));
        SignalMapping.in(graft.pdu(pdu), tree).forEach(mapping -> holders.add(mapping.holder()));
        holders.stream()
                .filter(holder -> holder.name().equals("I-SIGNAL-I-PDU"))
                .forEach(holder -> retime(holder.ensure("I-PDU-TIMING-SPECIFICATIONS", "I-PDU-TIMING"), pdu.timing()));
    }

    private void retime(Tag stated, Timing timing) {
        Tag mode = stated.ensure("TRANSMISSION-MODE-DECLARATION", "TRANSMISSION-MODE-TRUE-TIMING");
        if (timing.isCyclic()) {
            if (mode.child("CYCLIC-TIMING").isEmpty() && !timing.isSentOnEvents()) {
                // The input has made an event cyclic.
                Stream.concat(
                                mode.children("EVENT-CONTROLLED-TIMING"),
                                stated.children("MINIMUM-DELAY").filter(gap -> timing.leastGap() == 0))
                        .toList()
                        .forEach(old -> {
                            tree.countLoss(old.name() + " (removed)");
                            old.remove();
                        });
            }
            BigDecimal period = ArxmlWriter.seconds(timing.period());
            Stream.concat(
                            Stream.of(mode.ensure("CYCLIC-TIMING", "TIME-PERIOD", "VALUE")),
                            stated.children("MINIMUM-DELAY"))
                    .filter(time -> time.text().isEmpty()
                            || Quantities.number(time.text()).compareTo(period) > 0)
                    .forEach(time -> time.setText(period.toPlainString()));
            return;
        }
        mode.child("CYCLIC-TIMING").ifPresent(Tag::remove);
        if (mode.child("EVENT-CONTROLLED-TIMING").isEmpty()) {
            mode.ensure("EVENT-CONTROLLED-TIMING", "NUMBER-OF-REPETITIONS").setText(0);
        }
        if (timing.leastGap() > 0) {
            stated.ensure("MINIMUM-DELAY")
                    .setText(ArxmlWriter.seconds(timing.leastGap()).toPlainString());
        }
    }

    @Override
    public void addNode(Node node, Optional<String> model) {
        Optional<Tag> neighbour = model.flatMap(bus::anyConnector).map(ArxmlBus::ecuOf);
        // It may be on another bus of the system already.
        Tag ecu = tree.all("ECU-INSTANCE")
                .filter(known -> ArxmlTree.name(known).equals(node.name()))
                .findFirst()
                .orElseGet(() -> packages.add("ECU-INSTANCE", node.name(), "Ecus"));
        if (!ArxmlTree.name(ecu).equals(node.name())) {
            ArxmlTree.note(ecu, "NAME", node.name());
        }
        neighbour.filter(other -> ecu instanceof NewTag).stream()
                .flatMap(other -> other.children().stream())
                .filter(setting ->
                        setting.name().endsWith("-TIME-BASE") || ParameterTable.OF_AN_ECU.contains(setting.name()))
                .forEach(ecu::addCopy);
        Tag controller = model.flatMap(bus::controller)
                .<Tag>map(other -> tree.addCopy(ecu.ensure("COMM-CONTROLLERS"), other, "Controller"))
                .orElseGet(() -> tree.addNamed(ecu.ensure("COMM-CONTROLLERS"), CONTROLLER, "Controller"));
        controller
                .descendants()
                .filter(tag ->
                        tag.name().matches("LONG-NAME|DESC|FLEXRAY-FIFOS|(SECOND-)?KEY-SLOT-ID|TWO-KEY-SLOT-MODE"))
                .toList()
                .forEach(Tag::remove);
        controller
                .descendants()
                .filter(tag -> tag.name().matches("KEY-SLOT-(USED-FOR-.*|ONLY-ENABLED)"))
                .forEach(flag -> flag.setText(false));
        for (Channel channel : Channel.BOTH.stream()
                .filter(node.wiring().orElseThrow()::reaches)
                .toList()) {
            Tag connector =
                    tree.addNamed(ecu.ensure("CONNECTORS"), "FLEXRAY-COMMUNICATION-CONNECTOR", "Connector" + channel);
            ArxmlTree.refer(connector, "COMM-CONTROLLER-REF", controller);
            connector.add(ProtocolParameters.WAKE_UP_CHANNEL).setText(false);
            bus.on(channel).connect(node.name(), connector);
        }
    }

    @Override
    public void setParameter(String node, String name, String value) {
        Tag owner = node.isEmpty()
                ? bus.cluster
                : bus.controller(node)
                        .orElseThrow(() -> new Uneditable(node + " has no controller that could take its " + name));
        (node.isEmpty() ? ParameterTable.CLUSTER : ParameterTable.CONTROLLER)
                .inArxml(name, value)
                .ifPresent(parameter -> {
                    List<Tag> stated = bus.settingsOf(owner).stream()
                            .flatMap(settings -> settings.children(parameter.getKey()))
                            .toList();
                    (stated.isEmpty()
                                    ? List.of(owner.ensure(
                                            owner.name() + "-VARIANTS",
                                            owner.name() + "-CONDITIONAL",
                                            parameter.getKey()))
                                    : stated)
                            .forEach(each -> each.setText(parameter.getValue()));
                });
    }

    /** All PDUs of a frame have one byte order. */
    @Override
    public void map(Tag frame, Frame contents, Frame.PduInstance held) {
        Tag pdu = graft.pdu(held.pdu());
        boolean isBig = contents.has(Frame.Flag.BIG_ENDIAN_PDUS);
        Tag mapping =
                tree.addNamed(frame.ensure("PDU-TO-FRAME-MAPPINGS"), "PDU-TO-FRAME-MAPPING", ArxmlTree.shortName(pdu));
        mapping.add("PACKING-BYTE-ORDER").setText(ArxmlWriter.byteOrder(isBig));
        ArxmlTree.refer(mapping, "PDU-REF", pdu);
        mapping.add("START-POSITION").setText(BitPositions.along(isBig, held.position()));
        if (held.updateBit() != SignalInstance.NONE) {
            mapping.add("UPDATE-INDICATION-BIT-POSITION").setText(held.updateBit());
        }
    }

    @Override
    public Tag addFrame(Frame frame) {
        Tag element = graft.frame(frame);
        Tag triggering = tree.addNamed(
                tree.list(bus.on(frame.channel()).channel, "FRAME-TRIGGERINGS"),
                "FLEXRAY-FRAME-TRIGGERING",
                "FT_" + ArxmlTree.shortName(element));
        ArxmlTree.refer(triggering, "FRAME-REF", element);
        graft.exportedTriggering(frame).children().stream()
                .filter(part -> part.name().matches("ABSOLUTELY-.*|ALLOW-.*|PAYLOAD-.*"))
                .forEach(triggering::addCopy);
        return triggering;
    }

    @Override
    public void renumber(Tag triggering, IntUnaryOperator newSlot) {
        tree.parts(triggering).stream()
                .flatMap(part -> part.all("SLOT-ID").stream())
                .filter(slot -> newSlot.applyAsInt(ArxmlTree.number(slot)) != ArxmlTree.number(slot))
                .forEach(slot -> slot.setText(newSlot.applyAsInt(ArxmlTree.number(slot))));
    }

    @Override
    public void connect(Tag triggering, Delivery delivery) {
        wiring.connect(triggering, delivery);
    }

    @Override
    public void forward(Delivery.Image image) {
        wiring.forward(image);
    }

    @Override
    public SortedMap<String, Integer> finish() {
        wiring.finish();
        graft.unusedSignals().forEach(tree::discard);
        SortedMap<String, Integer> losses = tree.tidy();
        packages.identifyAdditions();
        return losses;
    }
}
