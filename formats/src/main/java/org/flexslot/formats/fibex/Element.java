package org.flexslot.formats.fibex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.formats.source.Names;

/** One entity of a FIBEX file, by local names. The file is streamed, and only one entity is held at a time. */
record Element(String name, Map<String, String> attributes, String text, List<Element> children, int line) {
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
        return new Element(name, attributes, children.isEmpty() ? Names.clean(text.toString()) : "", children, line);
    }

    String attribute(String key) {
        return attributes.getOrDefault(key, "").strip();
    }

    String id() {
        return attribute("ID");
    }

    Optional<Element> child(String wanted) {
        return children.stream().filter(child -> child.name.equals(wanted)).findFirst();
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
