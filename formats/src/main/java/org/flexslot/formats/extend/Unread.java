package org.flexslot.formats.extend;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.formats.source.SafeXml;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.xml.Element;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.XmlFile;
import org.flexslot.model.database.Errors;

/** By kind, the elements of a file that flexslot does not read, and that its own exports therefore lack. */
public final class Unread {
    /**
     * What a format's reader knows.
     *
     * @param usual by element, the value that an export has anyway
     * @param namespaces the endings of those whose elements are all read
     * @param wiring elements that only tie others in, and are not worth a mention
     */
    public record Vocabulary(
            Set<String> known, Map<String, String> usual, List<String> namespaces, Set<String> wiring) {}

    /** The hash is a sum, so that the order of the elements does not matter. */
    private record Tally(int count, long hash) {
        Tally plus(Tally other) {
            return new Tally(count + other.count, hash + other.hash);
        }
    }

    private static final Set<String> IDENTIFYING = Set.of("UUID", "ID", "T", "S");

    private final Map<String, Tally> byKind = new TreeMap<>();

    public void count(TextFile file, Vocabulary vocabulary) {
        XmlFile.parse(file, new Errors(), xml -> count(xml, vocabulary));
    }

    private void count(XMLStreamReader xml, Vocabulary vocabulary) throws XMLStreamException {
        // By depth, the name of the nearest named element.
        Deque<String> owners = new ArrayDeque<>(List.of(""));
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.END_ELEMENT) {
                owners.pop();
            } else if (event == XMLStreamConstants.START_ELEMENT) {
                enter(xml, owners, vocabulary);
            }
        }
    }

    private void enter(XMLStreamReader xml, Deque<String> owners, Vocabulary vocabulary) throws XMLStreamException {
        if (xml.getLocalName().equals("SHORT-NAME")) {
            owners.pop();
            owners.push(Element.read(xml).text());
        } else if (isKnown(xml, vocabulary)) {
            owners.push(owners.element());
        } else {
            tally(xml, owners.element(), vocabulary);
        }
    }

    private static boolean isKnown(XMLStreamReader xml, Vocabulary vocabulary) {
        return vocabulary.known().contains(xml.getLocalName())
                || vocabulary.namespaces().stream().anyMatch(String.valueOf(xml.getNamespaceURI())::endsWith);
    }

    /** Reads to the element's end. A list counts by its items. */
    private void tally(XMLStreamReader xml, String owner, Vocabulary vocabulary) throws XMLStreamException {
        String kind = xml.getLocalName();
        boolean isOwnNote = SafeXml.attribute(xml, "GID").equals(OwnNotes.TARGET);
        long hash = owner.hashCode();
        int items = 0;
        String item = kind;
        String value = "";
        boolean isEmpty = true;
        for (int depth = 0; ; xml.next()) {
            if (xml.isStartElement()) {
                if (++depth == 2 && kind.endsWith("S")) {
                    items++;
                    item = xml.getLocalName();
                }
                hash = 31 * hash + xml.getLocalName().hashCode() + attributeHash(xml);
                isEmpty &= depth == 1 && xml.getAttributeCount() == 0;
            } else if (xml.isEndElement() && --depth == 0) {
                break;
            } else if (xml.isCharacters() && !xml.isWhiteSpace()) {
                value = xml.getText().strip();
                hash = 31 * hash + value.hashCode();
                isEmpty = false;
            }
        }
        if (!isEmpty
                && !isOwnNote
                && !vocabulary.wiring().contains(kind)
                && !value.equals(vocabulary.usual().get(kind))) {
            byKind.merge(item, new Tally(Math.max(1, items), new SplittableRandom(hash).nextLong()), Tally::plus);
        }
    }

    private static int attributeHash(XMLStreamReader xml) {
        return IntStream.range(0, xml.getAttributeCount())
                .filter(i -> !IDENTIFYING.contains(xml.getAttributeLocalName(i)))
                .map(i -> 31 * xml.getAttributeLocalName(i).hashCode()
                        + xml.getAttributeValue(i).hashCode())
                .sum();
    }

    /** Such as "12 I-SIGNAL-I-PDU-GROUP", the most frequent first. */
    public List<String> counts() {
        return byKind.entrySet().stream()
                .sorted(Comparator.comparingInt(kind -> -kind.getValue().count()))
                .map(kind -> kind.getValue().count() + " " + kind.getKey())
                .toList();
    }

    public List<String> kindsThatDifferFrom(Unread other) {
        return Stream.concat(byKind.keySet().stream(), other.byKind.keySet().stream())
                .distinct()
                .filter(kind -> !Objects.equals(byKind.get(kind), other.byKind.get(kind)))
                .sorted()
                .toList();
    }
}
