package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.extend.Delivery;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.Tag;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;

/** The ports and PDU triggerings of a file that is being extended. */
final class FibexPorts {
    private final FibexTree tree;
    private final FibexGraft graft;
    private final Database after;

    /** By channel, and by the id of their PDU. */
    private final Map<Channel, Map<String, Tag>> pduTriggerings = new EnumMap<>(Channel.class);

    /** By connector and list, and by the id of their frame triggering. */
    private final Map<List<Object>, Map<String, Tag>> ports = new HashMap<>();

    /** The PDU triggerings whose PDU has left a frame, and has no other on their channel yet. */
    private final Set<Tag> loosened = new LinkedHashSet<>();

    /** By signal that has changed, the ECUs that get it only because they take a frame whole. */
    private final Map<Tag, Set<String>> bystanders = new LinkedHashMap<>();

    FibexPorts(FibexTree tree, FibexGraft graft, Database after) {
        this.tree = tree;
        this.graft = graft;
        this.after = after;
        tree.channels.forEach((channel, element) ->
                pduTriggerings.put(channel, byReference(element.items("PDU-TRIGGERINGS"), "PDU-REF")));
    }

    private static Map<String, Tag> byReference(List<Tag> items, String reference) {
        Map<String, Tag> found = new HashMap<>();
        items.forEach(
                item -> item.child(reference).ifPresent(target -> found.putIfAbsent(target.attribute("ID-REF"), item)));
        return found;
    }

    List<Tag> triggeringsOf(Tag pdu) {
        return pduTriggerings.values().stream()
                .flatMap(known -> Stream.ofNullable(known.get(FibexTree.id(pdu))))
                .toList();
    }

    /** For a PDU that leaves a frame. */
    void loosen(Tag frameTriggering, Channel channel, Tag pdu, List<String> ecus) {
        Tag own = pduTriggerings.getOrDefault(channel, Map.of()).get(FibexTree.id(pdu));
        if (own != null) {
            loosened.add(own);
            for (String ecu : ecus) {
                for (String list : List.of("INPUTS", "OUTPUTS")) {
                    Stream.ofNullable(
                                    portsIn(tree.connector(ecu, channel), list).get(FibexTree.id(frameTriggering)))
                            .flatMap(port -> port.items("INCLUDED-PDUS").stream())
                            .filter(included -> FibexTree.refers(included, "PDU-TRIGGERING-REF", own))
                            .forEach(tree::discard);
                }
            }
        }
    }

    private Map<String, Tag> portsIn(Tag connector, String list) {
        return ports.computeIfAbsent(
                List.of(connector, list), key -> byReference(connector.items(list), "FRAME-TRIGGERING-REF"));
    }

    void connect(Tag triggering, Delivery delivery) {
        Frame frame = delivery.frame();
        Tag element = tree.follow(triggering, "FRAME-REF").orElseThrow();
        if (!holdsSignals(element)) {
            delivery.pdus().stream()
                    .filter(Delivery.OfPdu::isPlacedAnew)
                    .forEach(pdu -> trigger(frame.channel(), pdu.pdu()));
        }
        if (!frame.sender().isEmpty()) {
            connect(triggering, delivery, frame.sender(), true);
        }
        frame.readers().forEach(ecu -> connect(triggering, delivery, ecu, false));
        delivery.lostReaders().stream()
                .flatMap(ecu -> Stream.ofNullable(
                        portsIn(tree.connector(ecu, frame.channel()), "INPUTS").get(FibexTree.id(triggering))))
                .forEach(tree::discard);
    }

    boolean holdsSignals(Tag frame) {
        return tree.lacksPdus() || frame.child("SIGNAL-INSTANCES").isPresent();
    }

    private Tag trigger(Channel channel, Pdu pdu) {
        Tag element = graft.pdu(pdu);
        Optional<Tag> timings = element instanceof NewTag
                ? graft.exportedTimings(pdu)
                : triggeringsOf(element).stream()
                        .flatMap(other -> other.child("TIMINGS").stream())
                        .findFirst();
        Tag triggering = requireNonNull(pduTriggerings.get(channel)).computeIfAbsent(FibexTree.id(element), id -> {
            Tag added = tree.identify(
                    tree.channel(channel).ensure("PDU-TRIGGERINGS").add("PDU-TRIGGERING"), pdu.name() + "_" + channel);
            timings.ifPresent(added::addCopy);
            FibexTree.refer(added, "PDU-REF", element);
            return added;
        });
        loosened.remove(triggering);
        return triggering;
    }

    /** A port that takes the whole frame stays so. One that lists its parts gains those that it lacks. */
    private void connect(Tag triggering, Delivery delivery, String ecu, boolean sends) {
        Tag frame = tree.follow(triggering, "FRAME-REF").orElseThrow();
        Tag connector = tree.connector(ecu, delivery.frame().channel());
        Map<String, Tag> known = portsIn(connector, sends ? "OUTPUTS" : "INPUTS");
        Predicate<Delivery.OfPdu> takesWhole = pdu -> sends
                || (pdu.receivers().contains(ecu)
                        && (pdu.signals().stream()
                                        .allMatch(signal -> signal.receivers().contains(ecu))
                                || pdu.signals().stream()
                                        .noneMatch(signal -> signal.receivers().contains(ecu))));
        Tag port = known.get(FibexTree.id(triggering));
        boolean isNew = port == null || !port.isPresent();
        if (port == null || isNew) {
            String kind = sends ? "OUTPUT" : "INPUT";
            port = tree.identify(
                    connector.ensure(kind + "S").add(kind + "-PORT"),
                    ecu + "_" + delivery.frame().name());
            FibexTree.refer(port, "FRAME-TRIGGERING-REF", triggering);
            known.put(FibexTree.id(triggering), port);
        }
        List<Delivery.OfPdu> wanted = delivery.pdus().stream()
                .filter(pdu -> sends || pdu.receivers().contains(ecu))
                .toList();
        boolean listsPdus = isNew
                ? !holdsSignals(frame)
                        && !wanted.isEmpty()
                        && !delivery.pdus().stream().allMatch(takesWhole)
                : port.child("INCLUDED-PDUS").isPresent();
        Function<Delivery.OfPdu, Tag> holder = pdu -> holdsSignals(frame) ? frame : graft.pdu(pdu.pdu());
        ToIntFunction<Delivery.OfPdu> start =
                pdu -> holdsSignals(frame) ? pdu.held().position() : 0;
        if (listsPdus) {
            for (Delivery.OfPdu pdu :
                    wanted.stream().filter(each -> isNew || each.hasChanged()).toList()) {
                include(port, delivery.frame().channel(), pdu, ecu, takesWhole.test(pdu));
            }
        } else if (!port.all("SIGNAL-INSTANCE-REF").isEmpty()) {
            Tag list = port.all("SIGNAL-INSTANCE-REF").get(0).parent().orElseThrow();
            wanted.forEach(pdu -> instancesFor(sends ? "" : ecu, holder.apply(pdu), pdu, start.applyAsInt(pdu))
                    .filter(instance -> !FibexTree.refers(list, "SIGNAL-INSTANCE-REF", instance))
                    .forEach(instance -> FibexTree.refer(list, "SIGNAL-INSTANCE-REF", instance)));
        } else {
            if (isNew && !tree.lacksPdus()) {
                port.add("COMPLETE-FRAME");
            }
            delivery.pdus().stream()
                    .filter(pdu -> !sends && pdu.hasChanged())
                    .forEach(pdu ->
                            noteBystander(ecu, pdu, HeldSignal.in(holder.apply(pdu), tree), start.applyAsInt(pdu)));
        }
    }

    private void noteBystander(String ecu, Delivery.OfPdu pdu, List<HeldSignal> all, int start) {
        for (Delivery.OfSignal each :
                pdu.signals().stream().filter(Delivery.OfSignal::hasChanged).toList()) {
            Signal signal = after.signal(each.at().signal());
            HeldSignal.of(start + each.at().position(), signal.name(), all)
                    .forEach(held -> bystanders
                            .computeIfAbsent(held.signal(), key -> new TreeSet<>())
                            .addAll(signal.receivers().contains(ecu) ? List.of() : List.of(ecu)));
        }
    }

    private void include(Tag port, Channel channel, Delivery.OfPdu pdu, String ecu, boolean isWhole) {
        Tag triggering = trigger(channel, pdu.pdu());
        Optional<Tag> known = port.items("INCLUDED-PDUS").stream()
                .filter(each -> FibexTree.refers(each, "PDU-TRIGGERING-REF", triggering))
                .findFirst();
        Tag included = known.orElseGet(() -> {
            Tag added = tree.identify(
                    port.ensure("INCLUDED-PDUS").add("INCLUDED-PDU"),
                    ecu + "_" + pdu.pdu().name());
            FibexTree.refer(added, "PDU-TRIGGERING-REF", triggering);
            return added;
        });
        if (known.isEmpty() ? !isWhole : included.child("INCLUDED-SIGNALS").isPresent()) {
            instancesFor(port.name().startsWith("OUT") ? "" : ecu, graft.pdu(pdu.pdu()), pdu, 0)
                    .filter(instance -> included.items("INCLUDED-SIGNALS").stream()
                            .noneMatch(each -> FibexTree.refers(each, "SIGNAL-INSTANCE-REF", instance)))
                    .forEach(instance -> FibexTree.refer(
                            included.ensure("INCLUDED-SIGNALS").add("INCLUDED-SIGNAL"),
                            "SIGNAL-INSTANCE-REF",
                            instance));
        } else if (!port.name().startsWith("OUT")) {
            noteBystander(ecu, pdu, HeldSignal.in(graft.pdu(pdu.pdu()), tree), 0);
        }
        if (known.isEmpty() && included.child("INCLUDED-SIGNALS").isEmpty()) {
            included.add("COMPLETE-PDU");
        }
    }

    /** Those that an ECU takes, or with the empty name all. Takes where the PDU starts in the element that holds them. */
    private Stream<Tag> instancesFor(String ecu, Tag holder, Delivery.OfPdu pdu, int start) {
        List<HeldSignal> all = HeldSignal.in(holder, tree);
        return pdu.signals().stream()
                .filter(signal -> ecu.isEmpty() || signal.receivers().contains(ecu))
                .flatMap(signal ->
                        HeldSignal.of(
                                start + signal.at().position(),
                                after.signal(signal.at().signal()).name(),
                                all)
                                .stream())
                .map(HeldSignal::instance)
                .toList()
                .stream();
    }

    void finish() {
        loosened.forEach(tree::discard);
        bystanders.forEach((signal, ecus) -> signal.all(Extension.REQUIREMENTS).forEach(note -> {
            String ids = ecus.stream().map(ecu -> FibexTree.id(tree.ecu(ecu))).collect(Collectors.joining(" "));
            if (!ids.equals(note.attribute(Extension.IGNORED_BY))) {
                NewTag renewed = note.parent().orElseThrow().addCopy(note).set(Extension.IGNORED_BY, ids);
                note.remove();
                if (ids.isEmpty()) {
                    renewed.unset(Extension.IGNORED_BY);
                }
            }
        }));
    }
}
