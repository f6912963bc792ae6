package org.flexslot.formats.arxml;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.flexslot.formats.extend.Edits;
import org.flexslot.formats.patch.Document;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.Tag;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/**
 * Takes definitions from flexslot's own export of the touched frames into the user's files, so that one writer says what a
 * PDU or a signal looks like. Whatever they refer to follows, unless the files have it already.
 */
final class ArxmlGraft {
    private static final Set<String> TIMING_NOTES = Set.of("PERIOD", "RELEASE", "DEADLINE", "LEAST-GAP", "SEND-TYPE");

    private final ArxmlTree tree;
    private final Packages packages;
    private final Edits edits;
    private final SystemContent content;
    private final ArxmlTree export;

    /** By path in the export, the element in the files. */
    private final Map<String, Tag> taken = new HashMap<>();

    private final Map<String, Integer> signalsByPath = new HashMap<>();
    private final IdentityHashMap<Frame, Tag> triggerings = new IdentityHashMap<>();

    /** By signal, the I-signal that the files have for it. */
    private final Map<Integer, Tag> known = new HashMap<>();

    /** The I-signals that have left their PDU, and have no other yet. */
    private final Set<Tag> free = new LinkedHashSet<>();

    /** By path of a system signal, its I-signals. Only found if a signal grows. */
    private final Map<String, List<Tag>> bySystemSignal = new HashMap<>();

    /** Before 4.0.2, the length of a PDU is in bits. */
    private final int unitsPerByte;

    ArxmlGraft(ArxmlTree tree, Packages packages, Edits edits) throws IOException {
        this.tree = tree;
        this.packages = packages;
        this.edits = edits;
        unitsPerByte = tree.documents.get(0).root().attribute("schemaLocation").contains("4-0-1") ? 8 : 1;
        content = new SystemContent(edits.excerpt(), 0);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ArxmlWriter.write(content, ArxmlRelease.DEFAULT, bytes);
        export = new ArxmlTree(
                List.of(new Document(new StringReader(bytes.toString(StandardCharsets.UTF_8)), ArxmlSchema.ORDER)));
        // The export has channel A first, and each channel's frames in their order.
        Iterator<Tag> exported = export.all("FLEXRAY-FRAME-TRIGGERING").iterator();
        content.frames.stream()
                .sorted(Comparator.comparing(Frame::channel))
                .forEachOrdered(frame -> triggerings.put(frame, exported.next()));
        content.messages.forEach(message -> message.parts()
                .forEach(part -> part.signals()
                        .forEach(mapped -> signalsByPath.put(
                                "/ISignals/" + mapped.name(), mapped.instance().signal()))));
    }

    int lengthOf(Pdu pdu) {
        return unitsPerByte * pdu.bytes();
    }

    private String pathOf(Pdu pdu) {
        return "/Pdus/" + content.message(pdu).name();
    }

    Tag exported(Pdu pdu) {
        return export.at(pathOf(pdu)).orElseThrow();
    }

    SignalMapping exported(Pdu pdu, SignalInstance at) {
        return SignalMapping.in(exported(pdu), export).stream()
                .filter(each -> Objects.equals(signalsByPath.get(ArxmlTree.path(each.signal())), at.signal())
                        && ArxmlTree.number(each.mapping(), "START-POSITION") == at.position())
                .findFirst()
                .orElseThrow();
    }

    /** The export's triggering of a frame, which has the timings. */
    Tag exportedTriggering(Frame frame) {
        return requireNonNull(triggerings.get(frame));
    }

    void keep(Pdu pdu, Tag element) {
        taken.put(pathOf(pdu), element);
    }

    /** Notes the I-signal of an old signal. A free one goes to the signal's next place; any other is copied for that. */
    void know(int signal, Tag iSignal, boolean isFree) {
        known.putIfAbsent(signal, iSignal);
        if (isFree) {
            free.add(iSignal);
        }
    }

    Set<Tag> unusedSignals() {
        return free;
    }

    Tag pdu(Pdu pdu) {
        return take(pathOf(pdu));
    }

    Tag frame(Frame frame) {
        return take("/Frames/" + content.layouts.get(SystemContent.Layout.of(frame)));
    }

    /** Adds a copy of an element of the export that lies within another, such as a mapping. */
    NewTag addCopy(Tag parent, Tag source) {
        String name = ArxmlTree.shortName(source);
        return relinked(name.isEmpty() ? parent.addCopy(source) : tree.addCopy(parent, source, name));
    }

    private Tag take(String path) {
        Tag element = taken.get(path);
        if (element == null) {
            Tag source = export.at(path).orElseThrow();
            Integer signal = signalsByPath.get(path);
            element = signal != null ? iSignal(source, signal) : twinOf(source).orElseGet(() -> adopt(source));
            taken.put(path, element);
        }
        return element;
    }

    private Tag iSignal(Tag source, int signal) {
        String name = edits.after().signal(signal).name();
        Tag first = known.get(signal);
        if (first != null && free.remove(first)) {
            return first;
        }
        NewTag added = first == null
                ? adopt(source)
                : packages.listed(tree.addCopy(first.parent().orElseThrow(), first, name));
        if (first != null) {
            ArxmlTree.note(added, ArxmlMessages.SAME_AS, ArxmlTree.path(first));
        }
        if (!ArxmlTree.shortName(added).equals(name)) {
            ArxmlTree.note(added, "NAME", name);
        }
        known.putIfAbsent(signal, added);
        return added;
    }

    /** A base type or a unit that the files have already. */
    private Optional<Tag> twinOf(Tag source) {
        List<String> alike = switch (source.name()) {
            case "SW-BASE-TYPE" -> List.of("BASE-TYPE-SIZE", "BASE-TYPE-ENCODING");
            case "UNIT" -> List.of("DISPLAY-NAME");
            default -> List.of();
        };
        return alike.isEmpty()
                ? Optional.empty()
                : tree.all(source.name())
                        .filter(other -> !other.text("CATEGORY").equals("VARIABLE_LENGTH")
                                && alike.stream()
                                        .allMatch(child -> other.text(child).equals(source.text(child))))
                        .findFirst();
    }

    private NewTag adopt(Tag source) {
        String exportPackage =
                ArxmlTree.shortName(source.parent().flatMap(Tag::parent).orElseThrow());
        NewTag copy = tree.addCopy(packages.listFor(source.name(), exportPackage), source, ArxmlTree.shortName(source));
        taken.put(ArxmlTree.path(source), copy);
        if (source.name().matches(".*(FRAME|PDU|I-SIGNAL-GROUP)")
                && !ArxmlTree.name(copy).equals(ArxmlTree.name(source))) {
            ArxmlTree.note(copy, "NAME", ArxmlTree.name(source));
        }
        if (source.name().endsWith("PDU")) {
            // The PDU's own elements say when it is sent.
            ArxmlTree.dropNotes(copy, TIMING_NOTES::contains);
            copy.child("LENGTH").ifPresent(length -> length.setText(unitsPerByte * ArxmlTree.number(length)));
        }
        return relinked(packages.listed(copy));
    }

    private NewTag relinked(NewTag copy) {
        for (NewTag tag : copy.withDescendants()) {
            if (!tag.attribute("DEST").isEmpty()) {
                Tag target = take(tag.text());
                tag.set("DEST", target.name()).setText(ArxmlTree.path(target));
            } else if (tag.attribute("GID").equals("SELECTOR")) {
                tag.setText(ArxmlTree.path(take(tag.text())));
            }
        }
        return copy;
    }

    /** Gives an old I-signal what the export says of it. Its coding is only replaced if that has changed. */
    void restate(Tag iSignal, Pdu pdu, SignalInstance at) {
        Signal was = edits.before().signal(at.signal());
        Signal is = edits.after().signal(at.signal());
        Tag source = exported(pdu, at).signal();
        if (was.bits() != is.bits()) {
            iSignal.ensure("LENGTH").setText(is.bits());
            countCopiesOfOtherLength(iSignal, is);
        }
        if (!was.coding().equals(is.coding())) {
            for (String part : List.of("INIT-VALUE", "NETWORK-REPRESENTATION-PROPS")) {
                source.child(part).ifPresent(stated -> {
                    iSignal.child(part).ifPresent(Tag::remove);
                    addCopy(iSignal, stated);
                });
            }
        } else {
            iSignal.all("BASE-TYPE-REF").stream()
                    .filter(type -> tree.at(tree.targetOf(type))
                            .filter(base ->
                                    ArxmlTree.number(base, "BASE-TYPE-SIZE") < is.bits() && was.bits() < is.bits())
                            .isPresent())
                    .forEach(type -> type.setText(ArxmlTree.path(
                            take(source.all("BASE-TYPE-REF").get(0).text()))));
        }
        Map<String, String> notes = OwnNotes.of(is, edits.after().cluster());
        notes.forEach((key, value) -> ArxmlTree.note(iSignal, key, value));
        ArxmlTree.dropNotes(
                iSignal,
                key -> (TIMING_NOTES.contains(key)
                                || key.equals("FAULT-TOLERANT")
                                || key.equals(OwnNotes.READ_BY_GATEWAY))
                        && !notes.containsKey(key));
    }

    /** Those that a gateway makes for this bus or another are signals of their own, and do not grow with it. */
    private void countCopiesOfOtherLength(Tag iSignal, Signal signal) {
        if (bySystemSignal.isEmpty()) {
            tree.all("I-SIGNAL")
                    .forEach(each -> each.child("SYSTEM-SIGNAL-REF")
                            .ifPresent(system -> bySystemSignal
                                    .computeIfAbsent(tree.targetOf(system), key -> new ArrayList<>(1))
                                    .add(each)));
        }
        iSignal.child("SYSTEM-SIGNAL-REF").stream()
                .flatMap(system -> bySystemSignal.getOrDefault(tree.targetOf(system), List.of()).stream())
                .filter(copy -> !(copy instanceof NewTag)
                        && !free.contains(copy)
                        && ArxmlTree.number(copy, "LENGTH") != signal.bits())
                .forEach(copy -> tree.countLoss("I-SIGNAL (" + ArxmlTree.shortName(copy)
                        + " still has the old length of " + signal.name() + ")"));
    }
}
