package org.flexslot.formats.fibex;

import java.io.IOException;
import java.util.EnumMap;
import java.util.HashSet;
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
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.jspecify.annotations.Nullable;

/** Extends a FIBEX file of version 2.0 to 4.x. */
public final class FibexEditor implements BusEditor {
    private final Edits edits;
    private final FibexTree tree;
    private final FibexGraft graft;
    private final FibexPorts ports;
    private final Map<Channel, Map<String, List<Tag>>> triggerings = new EnumMap<>(Channel.class);

    /** The PDUs in which a moved signal has come back to its old bits. */
    private final Set<Tag> renewed = new HashSet<>();

    /** By the id of a PDU, the references of frames and of other PDUs to it. Only found if one is dropped. */
    private @Nullable Map<String, List<Tag>> uses;

    public FibexEditor(Document document, Edits edits) throws IOException {
        String version = document.root().attribute("VERSION");
        if (!version.matches("|[234](\\D.*)?")) {
            throw new Uneditable("it is FIBEX " + Names.clean(version) + ", and only 2.0 to 4.x can be edited");
        }
        this.edits = edits;
        tree = new FibexTree(document, edits.before().cluster().name());
        graft = new FibexGraft(tree, edits);
        ports = new FibexPorts(tree, graft, edits.after());
        tree.channels.forEach((channel, element) -> triggerings.put(
                channel,
                element.all("FRAME-TRIGGERING").stream()
                        .filter(triggering ->
                                tree.follow(triggering, "FRAME-REF").isPresent())
                        .collect(Collectors.groupingBy(triggering -> FibexTree.name(frameOf(triggering))))));
    }

    @Override
    public List<Tag> triggerings(Channel channel, String frame) {
        return triggerings.getOrDefault(channel, Map.of()).getOrDefault(frame, List.of());
    }

    @Override
    public Tag frameOf(Tag triggering) {
        return tree.follow(triggering, "FRAME-REF").orElseThrow();
    }

    @Override
    public Tag pduAt(Tag frame, Frame.PduInstance held) {
        return instancesAt(frame, held)
                .flatMap(instance -> tree.follow(instance, "PDU-REF").stream())
                .findFirst()
                .orElse(frame);
    }

    private Stream<Tag> instancesAt(Tag frame, Frame.PduInstance held) {
        return frame.all("PDU-INSTANCE").stream()
                .filter(instance -> (FibexTree.number(instance, "BIT-POSITION") & ~7) == held.position()
                        && tree.follow(instance, "PDU-REF")
                                .filter(pdu ->
                                        FibexTree.name(pdu).equals(held.pdu().name()))
                                .isPresent());
    }

    @Override
    public boolean isMovable(Tag pdu) {
        return pdu.name().equals("PDU");
    }

    @Override
    public void unmap(Tag triggering, Channel channel, Frame.PduInstance held, Tag pdu) {
        instancesAt(frameOf(triggering), held).forEach(tree::discard);
        ports.loosen(
                triggering,
                channel,
                pdu,
                edits.before().nodes().stream()
                        .filter(node -> node.wiring()
                                .filter(wiring -> wiring.reaches(channel))
                                .isPresent())
                        .map(Node::name)
                        .toList());
    }

    /** Also notes the signal's element, which every further place of it refers to. */
    private List<HeldSignal> find(Tag pdu, SignalInstance at) {
        Signal signal = edits.before().signal(at.signal());
        List<HeldSignal> found = HeldSignal.of(at.position(), signal.name(), HeldSignal.in(pdu, tree));
        if (found.stream()
                .anyMatch(held -> signal.name().endsWith("." + FibexTree.name(held.signal()))
                        && signal.name().startsWith(signal.sender() + "."))) {
            throw new Uneditable("several ECUs send the signal "
                    + FibexTree.name(found.get(0).signal()) + ", and only that of " + signal.sender()
                    + " is to change");
        }
        found.forEach(held -> graft.know(at.signal(), held.signal()));
        return found;
    }

    @Override
    public void takeOut(Tag pdu, SignalInstance at) {
        List<HeldSignal> found = find(pdu, at);
        if (found.isEmpty()) {
            throw new Uneditable(edits.before().signal(at.signal()).name() + " is no signal that could be taken out of "
                    + FibexTree.name(pdu));
        }
        found.forEach(held -> tree.discard(held.instance()));
    }

    /** One that another frame still holds stays as it is. */
    @Override
    public void drop(Tag pdu, Pdu was) {
        if (!isMovable(pdu)) {
            was.signals().forEach(at -> takeOut(pdu, at));
            return;
        }
        was.signals().forEach(at -> find(pdu, at));
        if (uses == null) {
            uses = tree.document
                    .all("PDU-REF"::equals)
                    .filter(reference -> reference.parent().orElseThrow().name().endsWith("INSTANCE"))
                    .collect(Collectors.groupingBy(tree::targetOf));
        }
        if (uses.getOrDefault(FibexTree.id(pdu), List.of()).stream().noneMatch(Tag::isPresent)) {
            tree.discard(pdu);
        }
    }

    @Override
    public void keep(Pdu pdu, Tag element) {
        graft.keep(pdu, element);
    }

    @Override
    public void leaveIn(Tag pdu, SignalInstance at) {
        renewed.add(pdu);
        find(pdu, at);
    }

    @Override
    public void put(Pdu pdu, SignalInstance at) {
        graft.addCopy(graft.pdu(pdu).ensure("SIGNAL-INSTANCES"), graft.exported(pdu, at), "");
    }

    @Override
    public void restate(Pdu pdu, SignalInstance at) {
        // A selector that only its switch states is no signal of the file.
        if (graft.knows(at.signal())) {
            requireRoom(at.signal());
            graft.restate(graft.signal(at.signal()), at.signal());
        }
    }

    @Override
    public void resize(Pdu pdu) {
        if (isMovable(graft.pdu(pdu))) {
            graft.pdu(pdu).ensure("BYTE-LENGTH").setText(pdu.bytes());
        }
    }

    /** A time is changed where it stands, so that conditions, offsets and the other ways of sending stay. */
    @Override
    public void retime(Pdu pdu) {
        boolean isCyclic = pdu.timing().isCyclic();
        String kind = isCyclic ? "CYCLIC-TIMING" : "EVENT-CONTROLLED-TIMING";
        String range = isCyclic ? "REPEATING-TIME-RANGE" : "DEBOUNCE-TIME-RANGE";
        for (Tag triggering : ports.triggeringsOf(graft.pdu(pdu))) {
            Tag timings = triggering.ensure("TIMINGS");
            if (timings.child(kind).isEmpty() && isCyclic && !pdu.timing().isSentOnEvents()) {
                // The input has made an event cyclic.
                timings.all("EVENT-CONTROLLED-TIMING").forEach(old -> {
                    tree.countLoss(old.name() + " (removed)");
                    old.remove();
                });
            } else if (!isCyclic) {
                timings.all("CYCLIC-TIMING").forEach(Tag::remove);
            }
            timings.ensure(kind, range, "VALUE")
                    .setText(FibexWriter.duration(
                            isCyclic ? pdu.timing().period() : pdu.timing().leastGap()));
        }
    }

    @Override
    public void addNode(Node node, Optional<String> model) {
        Tag ecu = tree.ensureEcu(node.name());
        Tag controllers = ecu.ensure("CONTROLLERS");
        NewTag controller = model.flatMap(tree::controller)
                .map(controllers::addCopy)
                .orElseGet(() -> controllers.add("CONTROLLER"));
        controller.children().stream()
                .filter(
                        part -> part.name()
                                .matches(
                                        "DESC|ELEMENT-REVISIONS|MANUFACTURER-EXTENSION|KEY-SLOT-USAGE|.*KEY-SLOT-ID|TWO-KEY-SLOT-MODE"))
                .toList()
                .forEach(Tag::remove);
        tree.baptise(controller.unset("OID"), ecu.text("SHORT-NAME"));
        tree.type(controller, "CONTROLLER-TYPE");
        controller.add(FibexTree.usual("flexray", "KEY-SLOT-USAGE")).add("NONE");
        controller.child(ProtocolParameters.KEY_SLOT_ONLY).ifPresent(flag -> flag.setText(false));
        for (Channel channel : Channel.BOTH.stream()
                .filter(node.wiring().orElseThrow()::reaches)
                .toList()) {
            NewTag connector = tree.identify(ecu.ensure("CONNECTORS").add("CONNECTOR"), node.name() + "_" + channel);
            tree.type(connector, "CONNECTOR-TYPE");
            FibexTree.refer(connector, "CHANNEL-REF", tree.channel(channel));
            FibexTree.refer(connector, "CONTROLLER-REF", controller);
            connector
                    .add(FibexTree.usual("flexray", ProtocolParameters.WAKE_UP_CHANNEL))
                    .setText(false);
        }
    }

    @Override
    public void setParameter(String node, String name, String value) {
        Tag owner = node.isEmpty()
                ? tree.cluster
                : tree.controller(node)
                        .orElseThrow(() -> new Uneditable(node + " has no controller that could take its " + name));
        owner.child(name)
                .orElseGet(() -> owner.add(FibexTree.usual("flexray", name)))
                .setText(value);
    }

    @Override
    public void map(Tag frame, Frame contents, Frame.PduInstance held) {
        if (ports.holdsSignals(frame)) {
            mapSignals(frame, held);
            return;
        }
        Tag instance = tree.identify(
                frame.ensure("PDU-INSTANCES").add("PDU-INSTANCE"), held.pdu().name());
        FibexTree.refer(instance, "PDU-REF", graft.pdu(held.pdu()));
        instance.add("BIT-POSITION").setText(held.position());
        instance.add("IS-HIGH-LOW-BYTE-ORDER").setText(contents.has(Frame.Flag.BIG_ENDIAN_PDUS));
        if (held.updateBit() != SignalInstance.NONE) {
            instance.add("PDU-UPDATE-BIT-POSITION").setText(held.updateBit());
        }
    }

    /** Before 3.0 there are no PDUs, and the frame takes the signals themselves. */
    private void mapSignals(Tag frame, Frame.PduInstance held) {
        if (held.pdu().isMultiplexed() || held.updateBit() != SignalInstance.NONE) {
            throw new Uneditable("its frames hold no PDUs, which " + held.pdu().name() + " needs for its "
                    + (held.pdu().isMultiplexed() ? "multiplexer" : "update bit (--update-bits no does without)"));
        }
        for (SignalInstance at : held.pdu().signals()) {
            graft.addCopy(frame.ensure("SIGNAL-INSTANCES"), graft.exported(held.pdu(), at), "").children().stream()
                    .filter(part -> part.name().endsWith("BIT-POSITION"))
                    .forEach(position -> position.setText(held.position() + FibexTree.number(position)));
        }
    }

    @Override
    public Tag addFrame(Frame frame) {
        graft.addFrame(frame).ifPresent(element -> frame.pdus().forEach(held -> map(element, frame, held)));
        Tag triggering = tree.identify(
                tree.channel(frame.channel()).ensure("FRAME-TRIGGERINGS").add("FRAME-TRIGGERING"), frame.name());
        graft.addCopy(
                triggering, graft.exportedTriggering(frame).child("TIMINGS").orElseThrow(), "");
        FibexTree.refer(triggering, "FRAME-REF", graft.frame(frame));
        return triggering;
    }

    @Override
    public void renumber(Tag triggering, IntUnaryOperator newSlot) {
        triggering.all("SLOT-ID").stream()
                .filter(slot -> newSlot.applyAsInt(FibexTree.number(slot)) != FibexTree.number(slot))
                .forEach(slot -> slot.setText(newSlot.applyAsInt(FibexTree.number(slot))));
    }

    @Override
    public void connect(Tag triggering, Delivery delivery) {
        ports.connect(triggering, delivery);
    }

    /** No public source says what a FIBEX gateway holds. Its ports show what it reads and sends. */
    @Override
    public void forward(Delivery.Image image) {}

    @Override
    public SortedMap<String, Integer> finish() {
        ports.finish();
        return tree.tidy();
    }

    /** All PDUs that hold a signal share its length. */
    private void requireRoom(int signal) {
        if (edits.after().signal(signal).bits() > edits.before().signal(signal).bits()) {
            tree.document
                    .all("SIGNAL-REF"::equals)
                    .filter(reference -> !(reference instanceof NewTag)
                            && reference.isPresent()
                            && tree.targetOf(reference).equals(FibexTree.id(graft.signal(signal))))
                    .flatMap(reference ->
                            reference.lineage().filter(outer -> outer.name().matches("PDU|FRAME")))
                    .filter(holder -> !renewed.contains(holder))
                    .findFirst()
                    .ifPresent(holder -> {
                        throw new Uneditable(edits.after().signal(signal).name() + " has grown, and "
                                + FibexTree.name(holder) + " holds it too. Give the longer signal a name of its own");
                    });
        }
    }
}
