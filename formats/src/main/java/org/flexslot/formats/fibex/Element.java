package org.flexslot.formats.fibex;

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

/** One entity of a FIBEX file, by local names. The file is streamed, and only one entity is held at a time. */
record Element(
        String name, boolean isFlexRay, Map<String, String> attributes, String text, List<Element> children, int line) {
    private static final int DEEPEST = 64;

    /** Reads the element at which the reader stands. */
    static Element read(XMLStreamReader xml) throws XMLStreamException {
        return read(xml, 0);
    }

    private static Element read(XMLStreamReader xml, int depth) throws XMLStreamException {
        if (depth > DEEPEST) {
            throw new XMLStreamException("elements are nested too deeply", xml.getLocation());
        }
        String name = xml.getLocalName();
        boolean isFlexRay = String.valueOf(xml.getNamespaceURI()).endsWith("/flexray");
        int line = xml.getLocation().getLineNumber();
        Map<String, String> attributes = xml.getAttributeCount() == 0 ? Map.of() : new HashMap<>(4);
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        List<Element> children = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                children.add(read(xml, depth + 1));
            } else if (children.isEmpty()
                    && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
                text.append(xml.getText());
            }
        }
        String cleaned = name.equals("DESC") ? Names.cleanLines(text.toString()) : Names.clean(text.toString());
        return new Element(name, isFlexRay, attributes, children.isEmpty() ? cleaned : "", children, line);
    }

    String attribute(String key) {
        return attributes.getOrDefault(key, "").strip();
    }

    String id() {
        return attribute("ID");
    }

    Optional<Element> child(String wanted) {
        for (Element child : children) {
            if (child.name.equals(wanted)) {
                return Optional.of(child);
            }
        }
        return Optional.empty();
    }

    String comment() {
        return children.stream()
                .filter(child -> child.name.equals("DESC") && !child.text.isEmpty())
                .map(Element::text)
                .collect(Collectors.joining("\n"));
    }

    boolean isBigEndian() {
        return Set.of("true", "1").contains(Names.fold(text("IS-HIGH-LOW-BYTE-ORDER")));
    }

    /** The FlexRay parameters of a cluster or a controller, in their order. */
    Map<String, String> parameters() {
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
    String text(String child) {
        return child(child).map(Element::text).orElse("");
    }

    /** What a child refers to; empty if there is none. */
    String reference(String child) {
        return child(child).map(element -> element.attribute("ID-REF")).orElse("");
    }

    /** The elements of this name at any depth. */
    List<Element> all(String wanted) {
        List<Element> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    Optional<Element> first(String wanted) {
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
