package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.extend.Edits;
import org.flexslot.formats.patch.Document;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.Tag;
import org.flexslot.formats.xml.ShortNames;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/**
 * Takes definitions from flexslot's own export of the touched frames into the user's file, so that one writer says what a
 * PDU or a signal looks like. Whatever they refer to follows, unless the file has it already.
 */
final class FibexGraft {
    private final FibexTree tree;
    private final Edits edits;
    private final VariantContent content;
    private final Map<String, Tag> exported = new HashMap<>();
    private final IdentityHashMap<Frame, Integer> numbers = new IdentityHashMap<>();

    /** By id in the export, the element in the file. */
    private final Map<String, Tag> taken = new HashMap<>();

    private String lastSignal = "";

    FibexGraft(FibexTree tree, Edits edits) throws IOException {
        this.tree = tree;
        this.edits = edits;
        Database excerpt = edits.excerpt();
        content = new VariantContent(excerpt, 0);
        content.triggered.forEach(frame -> numbers.put(frame, numbers.size()));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new FibexWriter(excerpt)
                .write(content, content.signalsInFrames.stream().boxed().toList(), bytes);
        new Document(new StringReader(bytes.toString(StandardCharsets.UTF_8)), FibexSchema.ORDER)
                .all(name -> true)
                .forEach(tag -> exported.put(FibexTree.id(tag), tag));
    }

    private Tag exported(String id) {
        return requireNonNull(exported.get(id));
    }

    private String idOf(Pdu pdu) {
        return "P" + content.pdus.numberOf(pdu);
    }

    /** Of a PDU that is not multiplexed. */
    Tag exported(Pdu pdu, SignalInstance at) {
        return exported(VariantContent.appendInstanceId(
                        new StringBuilder(),
                        content.pdus.numberOf(pdu),
                        pdu.signals().indexOf(at))
                .toString());
    }

    Tag exportedTriggering(Frame frame) {
        return exported("T" + numbers.get(frame));
    }

    /** The period or the least gap that it asks for. */
    Optional<Tag> exportedTimings(Pdu pdu) {
        return Channel.BOTH.stream()
                .flatMap(channel -> Stream.ofNullable(
                        exported.get(VariantContent.pduTriggeringId(channel, content.pdus.numberOf(pdu)))))
                .flatMap(triggering -> triggering.child("TIMINGS").stream())
                .findFirst();
    }

    void keep(Pdu pdu, Tag element) {
        taken.put(idOf(pdu), element);
    }

    void know(int signal, Tag element) {
        taken.put("S" + signal, element);
    }

    boolean knows(int signal) {
        return taken.containsKey("S" + signal);
    }

    Tag signal(int signal) {
        return take("S" + signal);
    }

    Tag pdu(Pdu pdu) {
        return take(idOf(pdu));
    }

    /** A new frame without its contents, or empty if its namesake on the other channel has brought it already. */
    Optional<Tag> addFrame(Frame frame) {
        String id = frameId(frame);
        if (taken.containsKey(id)) {
            return Optional.empty();
        }
        NewTag element = tree.listOf("FRAME").add(exported(id).fullName());
        exported(id).children().stream()
                .filter(part -> !part.name().equals("PDU-INSTANCES")
                        && !(part.name().equals("FRAME-TYPE")
                                && tree.document
                                        .example("FRAME")
                                        .filter(other ->
                                                other.child("FRAME-TYPE").isEmpty())
                                        .isPresent()))
                .forEach(element::appendCopy);
        tree.baptise(element, frame.name());
        taken.put(id, element);
        return Optional.of(element);
    }

    Tag frame(Frame frame) {
        return take(frameId(frame));
    }

    private String frameId(Frame frame) {
        return "F" + content.frameOf[requireNonNull(numbers.get(frame))];
    }

    /** Adds a copy of an element of the export that lies within an entity. Takes what its id is to speak of. */
    NewTag addCopy(Tag parent, Tag source, String what) {
        return relinked(parent.addCopy(source), what);
    }

    private Tag take(String id) {
        Tag element = taken.get(id);
        if (element == null) {
            Tag source = exported(id);
            element = twinOf(source).orElseGet(() -> adopt(source, id));
            taken.put(id, element);
        }
        return element;
    }

    private Optional<Tag> twinOf(Tag source) {
        return !source.name().equals("UNIT")
                ? Optional.empty()
                : tree.document
                        .all("UNIT"::equals)
                        .filter(other -> other.text("DISPLAY-NAME").equals(source.text("DISPLAY-NAME")))
                        .findFirst();
    }

    private Tag adopt(Tag source, String id) {
        NewTag copy = tree.listOf(source.name()).addCopy(source);
        String name = source.name().equals("SIGNAL")
                ? edits.after().signal(Integer.parseInt(id.substring(1))).name()
                : source.child("LONG-NAME").map(Tag::text).orElse(source.text("SHORT-NAME"));
        // The export numbers its codings and units, which would say nothing here.
        tree.baptise(
                copy,
                source.name().equals("CODING")
                        ? codingName()
                        : source.name().equals("UNIT")
                                ? ShortNames.of(List.of(source.text("DISPLAY-NAME")))
                                        .get(0)
                                : name);
        copy.all("COMPU-METHOD")
                .forEach(method -> method.child("SHORT-NAME")
                        .ifPresent(own -> own.setText(own.text().replace(id, copy.text("SHORT-NAME")))));
        taken.put(id, copy);
        lastSignal = source.name().equals("SIGNAL") ? name : lastSignal;
        for (NewTag note : copy.withDescendants().stream()
                .filter(tag -> tag.fullName().namespace().equals(XmlOut.OWN_NAMESPACE))
                .toList()) {
            relinkNote(note);
        }
        copy.children().forEach(part -> relinked((NewTag) part, copy.text("SHORT-NAME")));
        return copy;
    }

    /** After the signal that needs it first. */
    private String codingName() {
        return ShortNames.of(List.of(lastSignal + "_Coding")).get(0);
    }

    /** The ports say who sends and receives, and the triggerings when a PDU is sent. */
    private void relinkNote(NewTag note) {
        note.unset("SENDER").unset("RECEIVERS");
        if (note.name().equals(Extension.GROUP)) {
            note.set(
                    "SIGNALS",
                    Extension.ids(note.attribute("SIGNALS")).stream()
                            .map(signal -> FibexTree.id(take(signal)))
                            .collect(Collectors.joining(" ")));
        } else if (note.name().equals(Extension.MESSAGE)
                && note.children().isEmpty()
                && note.attribute("CAN-ID").isEmpty()) {
            note.parent().orElseThrow().remove();
        }
    }

    private NewTag relinked(NewTag copy, String what) {
        for (NewTag tag : copy.withDescendants()) {
            if (!tag.attribute("ID-REF").isEmpty()) {
                tag.set("ID-REF", FibexTree.id(take(tag.attribute("ID-REF"))));
            }
            if (tree.document
                    .example(tag.name())
                    .orElse(tree.cluster)
                    .attribute("type")
                    .isEmpty()) {
                tag.unset("type");
            }
        }
        copy.withDescendants().stream()
                .filter(tag -> !FibexTree.id(tag).isEmpty())
                .forEach(tag -> tree.identify(
                        tag,
                        tree.follow(tag, "SIGNAL-REF")
                                .map(signal -> signal.text("SHORT-NAME"))
                                .orElse(what)));
        return copy;
    }

    /** Gives an old signal what the export says of it. Others may share its coding, so it gets a new one if that changes. */
    void restate(Tag element, int signal) {
        Signal was = edits.before().signal(signal);
        Signal is = edits.after().signal(signal);
        Tag source = exported("S" + signal);
        lastSignal = is.name();
        if (was.bits() != is.bits() || !was.coding().equals(is.coding())) {
            element.child("CODING-REF").ifPresent(Tag::remove);
            addCopy(element, source.child("CODING-REF").orElseThrow(), "");
        }
        element.all(Extension.REQUIREMENTS).forEach(Tag::remove);
        relinkNote(element.ensure("MANUFACTURER-EXTENSION")
                .addCopy(source.all(Extension.REQUIREMENTS).get(0)));
    }
}
