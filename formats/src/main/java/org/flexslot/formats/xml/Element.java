package org.flexslot.formats.xml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.model.database.Names;

/** One entity of an XML file, by local names. Files are streamed, and only the entities that matter are held. */
public record Element(
        String name, boolean isFlexRay, Map<String, String> attributes, String text, List<Element> children, int line) {

    /** No reader needs these. Most ARXML elements have no others, so dropping them saves a map for each. */
    private static final Set<String> UNUSED_ATTRIBUTES = Set.of("DEST", "UUID", "S", "T", "L");

    /** Most values of a large file repeat, and are held once. Threads may race for a place, since strings never change. */
    private static final String[] RECENT = new String[1 << 14];

    /** Reads the element at which the reader stands. */
    public static Element read(XMLStreamReader xml) throws XMLStreamException {
        return read(xml, 0);
    }

    private static Element read(XMLStreamReader xml, int depth) throws XMLStreamException {
        XmlFile.checkDepth(xml, depth);
        String name = xml.getLocalName();
        boolean isFlexRay = String.valueOf(xml.getNamespaceURI()).endsWith("/flexray");
        int line = xml.getLocation().getLineNumber();
        Map<String, String> attributes = Map.of();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (!UNUSED_ATTRIBUTES.contains(xml.getAttributeLocalName(i))) {
                attributes = attributes.isEmpty() ? new HashMap<>(4) : attributes;
                attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
            }
        }
        List<Element> children = new ArrayList<>();
        StringBuilder text = new StringBuilder(0);
        for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                children.add(read(xml, depth + 1));
            } else if (children.isEmpty()
                    && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)
                    && !(text.isEmpty() && xml.isWhiteSpace())) {
                text.append(xml.getText());
            }
        }
        String cleaned = !children.isEmpty()
                ? ""
                : name.equals("DESC") || name.equals("L-2")
                        ? Names.cleanLines(text.toString())
                        : Names.clean(text.toString());
        return new Element(name, isFlexRay, attributes, shared(cleaned), List.copyOf(children), line);
    }

    private static String shared(String text) {
        int place = text.hashCode() & (RECENT.length - 1);
        String known = RECENT[place];
        if (text.equals(known)) {
            return known;
        }
        RECENT[place] = text;
        return text;
    }

    public String attribute(String key) {
        return attributes.getOrDefault(key, "").strip();
    }

    public String id() {
        return attribute("ID");
    }

    public Optional<Element> child(String wanted) {
        for (Element child : children) {
            if (child.name.equals(wanted)) {
                return Optional.of(child);
            }
        }
        return Optional.empty();
    }

    public String comment() {
        return children.stream()
                .filter(child -> child.name.equals("DESC") && !child.text.isEmpty())
                .map(Element::text)
                .collect(Collectors.joining("\n"));
    }

    public boolean isBigEndian() {
        return isTrue("IS-HIGH-LOW-BYTE-ORDER");
    }

    public boolean isTrue(String child) {
        return Set.of("true", "1").contains(Names.fold(text(child)));
    }

    /** The FlexRay parameters of a cluster or a controller, in their order. */
    public Map<String, String> parameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (Element child : children) {
            if (child.name.equals("WAKE-UP")) {
                parameters.putAll(child.parameters());
            } else if (child.isFlexRay && !child.text.isEmpty()) {
                parameters.put(child.name, child.text);
            }
        }
        return parameters;
    }

    /** The text of a child; empty if there is none. */
    public String text(String child) {
        return child(child).map(Element::text).orElse("");
    }

    /** What a child refers to; empty if there is none. */
    public String reference(String child) {
        return child(child).map(element -> element.attribute("ID-REF")).orElse("");
    }

    /** The elements of this name at any depth. */
    public List<Element> all(String wanted) {
        List<Element> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    public Optional<Element> first(String wanted) {
        return all(wanted).stream().findFirst();
    }

    private void collect(String wanted, List<Element> found) {
        for (Element child : children) {
            if (child.name.equals(wanted)) {
                found.add(child);
            } else {
                child.collect(wanted, found);
            }
        }
    }
}
