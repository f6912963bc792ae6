package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/** The PDUs of one variant. Each part of a multiplexed one is a PDU of its own. */
final class PduSection {
    /** Some of a PDU's signals, by their position in it, without the multiplexers that enclose them. */
    private record Part(String id, String shortName, List<Integer> instances, Set<Integer> enclosingSelectors) {}

    private final VariantContent content;
    private final Map<String, Integer> nodes;
    private final XmlOut xml;
    private final StringBuilder markup = new StringBuilder();

    PduSection(VariantContent content, Map<String, Integer> nodes, XmlOut xml) {
        this.content = content;
        this.nodes = nodes;
        this.xml = xml;
    }

    void write() throws XMLStreamException {
        List<String> shortNames = content.pdus.shortNames();
        xml.list("fx:PDUS", content.pdus.numbers(), number -> writePdu(number, shortNames.get(number)));
    }

    private void writePdu(int number, String shortName) throws XMLStreamException {
        Pdu pdu = content.pdus.get(number);
        List<Integer> unconditional = new ArrayList<>();
        SortedMap<Integer, SortedMap<Long, List<Integer>>> pages = new TreeMap<>();
        for (int i = 0; i < pdu.signals().size(); i++) {
            SignalInstance instance = pdu.signals().get(i);
            SignalInstance.Selection selection = instance.selection().orElse(null);
            if (!content.has(instance.signal())) {
                continue;
            } else if (selection == null || selection.selector() == instance.signal()) {
                unconditional.add(i);
                continue;
            }
            for (long code : selection.codes()) {
                pages.computeIfAbsent(selection.selector(), selector -> new TreeMap<>())
                        .computeIfAbsent(code, page -> new ArrayList<>())
                        .add(i);
            }
        }
        Deque<Part> parts = new ArrayDeque<>();
        BitSet written = new BitSet();
        open("P" + number, pdu, shortName, true);
        writeBody(number, new Part("P" + number, shortName, unconditional, Set.of()), pages, parts, written);
        if (content.messages.get(number)) {
            writeMessage(pdu);
        }
        xml.close();
        for (Part part = parts.poll(); part != null; part = parts.poll()) {
            open(part.id(), pdu, part.shortName(), false);
            writeBody(number, part, pages, parts, written);
            xml.close();
        }
    }

    private void open(String id, Pdu pdu, String shortName, boolean isWhole) throws XMLStreamException {
        xml.entity("fx:PDU", id)
                .names(shortName, isWhole ? pdu.name() : shortName)
                .comment(isWhole ? pdu.comment() : "");
        if (pdu.bytes() > 0) {
            xml.value("fx:BYTE-LENGTH", pdu.bytes());
        }
        xml.value("fx:PDU-TYPE", pdu.kind());
    }

    /** A part with a selector is a multiplexer, whose static part has the selector and all the rest. */
    private void writeBody(
            int number,
            Part part,
            SortedMap<Integer, SortedMap<Long, List<Integer>>> pages,
            Deque<Part> parts,
            BitSet written)
            throws XMLStreamException {
        Pdu pdu = content.pdus.get(number);
        Optional<SignalInstance> found = pages.isEmpty()
                ? Optional.empty()
                : part.instances().stream()
                        .map(pdu.signals()::get)
                        .filter(instance -> pages.containsKey(instance.signal())
                                && !part.enclosingSelectors().contains(instance.signal()))
                        .findFirst();
        if (found.isEmpty()) {
            writeInstances(number, part, written);
            return;
        }
        SignalInstance selector = found.get();
        Set<Integer> enclosing = new HashSet<>(part.enclosingSelectors());
        enclosing.add(selector.signal());
        xml.open("fx:MULTIPLEXER")
                .open("fx:SWITCH")
                .attribute("ID", part.id() + "_Switch")
                .value("ho:SHORT-NAME", part.shortName() + "_Switch");
        writeSpan(
                        selector.position(),
                        selector.bigEndian(),
                        content.database.signal(selector.signal()).bits())
                .close();
        openPart("fx:DYNAMIC-PART", part, "_Dynamic", pdu);
        xml.list(
                "fx:SWITCHED-PDU-INSTANCES",
                List.copyOf(requireNonNull(pages.get(selector.signal())).entrySet()),
                page -> {
                    String id = part.id() + "_" + page.getKey();
                    parts.add(new Part(id, part.shortName() + "_" + page.getKey(), page.getValue(), enclosing));
                    xml.open("fx:SWITCHED-PDU-INSTANCE")
                            .attribute("ID", "In" + id)
                            .reference("fx:PDU-REF", id)
                            .value("fx:SWITCH-CODE", page.getKey())
                            .close();
                });
        xml.close();
        parts.add(new Part(part.id() + "_s", part.shortName() + "_Static", part.instances(), enclosing));
        openPart("fx:STATIC-PART", part, "_StaticPart", pdu);
        xml.open("fx:STATIC-PDU-INSTANCE")
                .attribute("ID", "In" + part.id() + "_s")
                .reference("fx:PDU-REF", part.id() + "_s")
                .close(3);
    }

    /** Each part spans the whole PDU, so that its signals keep their positions. */
    private void openPart(String element, Part part, String suffix, Pdu pdu) throws XMLStreamException {
        xml.open(element)
                .attribute("ID", part.id() + suffix)
                .value("ho:SHORT-NAME", part.shortName() + suffix)
                .open("fx:SEGMENT-POSITIONS")
                .open("fx:SEGMENT-POSITION");
        writeSpan(0, false, 8 * pdu.bytes()).close(2);
    }

    private XmlOut writeSpan(int position, boolean bigEndian, int bits) throws XMLStreamException {
        return xml.value("fx:BIT-POSITION", position)
                .value("fx:IS-HIGH-LOW-BYTE-ORDER", bigEndian)
                .value("ho:BIT-LENGTH", bits);
    }

    /** A signal may be on several pages. Ports name its first instance. */
    private void writeInstances(int number, Part part, BitSet written) throws XMLStreamException {
        if (part.instances().isEmpty()) {
            return;
        }
        List<SignalInstance> instances = content.pdus.get(number).signals();
        markup.setLength(0);
        markup.append("<fx:SIGNAL-INSTANCES>");
        for (int i : part.instances()) {
            SignalInstance instance = instances.get(i);
            VariantContent.appendInstanceId(markup.append("\n<fx:SIGNAL-INSTANCE ID=\""), number, i)
                    .append(written.get(i) ? part.id() : "")
                    .append("\">");
            written.set(i);
            if (instance.position() != SignalInstance.NONE) {
                markup.append("<fx:BIT-POSITION>").append(instance.position()).append("</fx:BIT-POSITION>");
            }
            markup.append("<fx:IS-HIGH-LOW-BYTE-ORDER>")
                    .append(instance.bigEndian())
                    .append("</fx:IS-HIGH-LOW-BYTE-ORDER><fx:SIGNAL-REF ID-REF=\"S")
                    .append(instance.signal())
                    .append("\"/>");
            if (instance.updateBit() != SignalInstance.NONE) {
                markup.append("<fx:SIGNAL-UPDATE-BIT-POSITION>")
                        .append(instance.updateBit())
                        .append("</fx:SIGNAL-UPDATE-BIT-POSITION>");
            }
            markup.append("</fx:SIGNAL-INSTANCE>");
        }
        xml.markup(markup.append("</fx:SIGNAL-INSTANCES>"));
    }

    private void writeMessage(Pdu pdu) throws XMLStreamException {
        Integer sender = nodes.get(pdu.sender());
        Extension.open(xml, Extension.MESSAGE).attribute("SENDER", sender == null ? "" : VariantContent.nodeId(sender));
        if (pdu.id() != Pdu.NO_ID) {
            xml.attribute("CAN-ID", Long.toString(pdu.id()));
        }
        if (pdu.isProtected()) {
            xml.attribute(OwnNotes.PROTECTED, "true");
        }
        Extension.write(xml, OwnNotes.of(pdu.timing()));
        for (Pdu.SignalGroup group : pdu.groups()) {
            xml.open("flexslot:" + Extension.GROUP)
                    .attribute("NAME", group.name())
                    .attribute(
                            "SIGNALS",
                            group.signals().stream()
                                    .filter(content::has)
                                    .map(signal -> "S" + signal)
                                    .collect(Collectors.joining(" ")));
            if (group.updateBit() != SignalInstance.NONE) {
                xml.attribute("UPDATE-BIT", Integer.toString(group.updateBit()));
            }
            xml.close();
        }
        xml.close(2);
    }
}
