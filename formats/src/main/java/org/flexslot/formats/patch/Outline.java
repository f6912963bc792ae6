package org.flexslot.formats.patch;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLStreamReader2;
import org.flexslot.formats.source.SafeXml;
import org.flexslot.model.database.Errors;

/** Where each element of a text starts and ends. Elements are numbered in their order, so one's descendants follow it. */
final class Outline {
    static final int NONE = -1;

    private static final int NAME = 0;
    private static final int PARENT = 1;
    private static final int AFTER = 2;
    private static final int START = 3;
    private static final int CONTENT_START = 4;
    private static final int CONTENT_END = 5;
    private static final int FIELDS = 6;

    /** A system has millions of elements, and one array would be copied each time it grows. */
    private static final int BLOCK = 1 << 13;

    private static final Pattern ATTRIBUTE = Pattern.compile("\\s([^\\s=]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)')");

    final Text text;
    private final List<int[]> blocks = new ArrayList<>();
    private final List<Name> names = new ArrayList<>();
    private final Map<String, Integer> firstByName = new HashMap<>();
    private int size;

    Outline(Text text) throws XMLStreamException {
        this.text = text;
        // Editors put blank lines before the declaration.
        int skipped = text.next('<', 0);
        XMLStreamReader2 xml = (XMLStreamReader2) SafeXml.factory().createXMLStreamReader(text.from(skipped));
        Map<Name, Integer> numbers = new HashMap<>();
        int open = NONE;
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                Name name = new Name(
                        Objects.toString(xml.getNamespaceURI(), ""),
                        Objects.toString(xml.getPrefix(), ""),
                        xml.getLocalName());
                open = add(numbers.computeIfAbsent(name, this::number), open);
                // The root's place includes the blanks before it.
                set(
                        open,
                        START,
                        text.next('<', skipped + (int) xml.getLocationInfo().getStartingCharOffset()));
                set(open, CONTENT_START, skipped + (int) xml.getLocationInfo().getEndingCharOffset());
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                set(
                        open,
                        CONTENT_END,
                        isSelfClosed(open)
                                ? contentStart(open)
                                : skipped + (int) xml.getLocationInfo().getStartingCharOffset());
                set(open, AFTER, size);
                open = parent(open);
            }
        }
    }

    private int number(Name name) {
        firstByName.putIfAbsent(name.local(), size);
        names.add(name);
        return names.size() - 1;
    }

    private int add(int name, int parent) {
        if (size % BLOCK == 0) {
            blocks.add(new int[BLOCK * FIELDS]);
        }
        set(size, NAME, name);
        set(size, PARENT, parent);
        return size++;
    }

    private void set(int element, int field, int value) {
        blocks.get(element / BLOCK)[element % BLOCK * FIELDS + field] = value;
    }

    private int get(int element, int field) {
        return blocks.get(element / BLOCK)[element % BLOCK * FIELDS + field];
    }

    int size() {
        return size;
    }

    Name name(int element) {
        return names.get(get(element, NAME));
    }

    int parent(int element) {
        return get(element, PARENT);
    }

    /** Of its start tag. */
    int start(int element) {
        return get(element, START);
    }

    int contentStart(int element) {
        return get(element, CONTENT_START);
    }

    int contentEnd(int element) {
        return get(element, CONTENT_END);
    }

    /** Just behind its end tag. */
    int end(int element) {
        return isSelfClosed(element) ? contentStart(element) : text.next('>', contentEnd(element)) + 1;
    }

    boolean isSelfClosed(int element) {
        return text.at(contentStart(element) - 2) == '/';
    }

    boolean hasChildren(int element) {
        return get(element, AFTER) > element + 1;
    }

    IntStream children(int element) {
        return IntStream.iterate(element + 1, child -> child < get(element, AFTER), child -> get(child, AFTER));
    }

    /** {@link #NONE} if no element has this local name. */
    int first(String name) {
        return firstByName.getOrDefault(name, NONE);
    }

    IntStream all(Predicate<String> isWanted) {
        BitSet wanted = new BitSet();
        IntStream.range(0, names.size())
                .filter(name -> isWanted.test(names.get(name).local()))
                .forEach(wanted::set);
        return IntStream.range(0, wanted.isEmpty() ? 0 : size).filter(element -> wanted.get(get(element, NAME)));
    }

    /** Empty for one that holds elements. */
    String textOf(int element) {
        return hasChildren(element)
                ? ""
                : decoded(text.between(contentStart(element), contentEnd(element)))
                        .strip();
    }

    /** By their names as written, declarations of namespaces included. */
    Map<String, String> attributes(int element) {
        Map<String, String> attributes = new LinkedHashMap<>();
        ATTRIBUTE
                .matcher(text.between(start(element), contentStart(element)))
                .results()
                .forEach(found -> attributes.put(
                        found.group(1), decoded(Objects.requireNonNullElse(found.group(2), found.group(3)))));
        return attributes;
    }

    /** By prefix, the namespaces that hold within an element. */
    Map<String, String> namespaces(int element) {
        Map<String, String> scope = new LinkedHashMap<>();
        for (int outer = element; outer != NONE; outer = parent(outer)) {
            attributes(outer).forEach((name, value) -> {
                if (name.matches("xmlns(:.+)?")) {
                    scope.putIfAbsent(name.replaceFirst("xmlns:?", ""), value);
                }
            });
        }
        scope.putIfAbsent("", "");
        scope.putIfAbsent(XMLConstants.XML_NS_PREFIX, XMLConstants.XML_NS_URI);
        return scope;
    }

    /** Resolves entities, comments and CDATA. */
    private static String decoded(String raw) {
        if (raw.indexOf('&') < 0 && raw.indexOf('<') < 0) {
            return raw;
        }
        try {
            XMLStreamReader xml = SafeXml.factory().createXMLStreamReader(new StringReader("<a>" + raw + "</a>"));
            xml.nextTag();
            return xml.getElementText();
        } catch (XMLStreamException e) {
            throw new Uneditable("it has a value that is not well-formed: " + Errors.quote(raw), e);
        }
    }
}
