package org.flexslot.formats.arxml;

import com.fasterxml.aalto.stax.OutputFactoryImpl;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.flexslot.formats.xml.OwnNotes;

/** Writes ARXML with one element a line, so that two versions diff well. A failed write is an UncheckedIOException. */
final class ArxmlOut {
    static final String NAMESPACE = "http://autosar.org/schema/r4.0";
    private static final String INSTANCE = "http://www.w3.org/2001/XMLSchema-instance";
    private static final List<String> INDENTS =
            IntStream.range(0, 32).mapToObj(depth -> "\n" + " ".repeat(depth)).toList();

    private interface Step {
        void run() throws XMLStreamException;
    }

    private final XMLStreamWriter xml;
    private int depth;

    ArxmlOut(OutputStream out, String notes, ArxmlRelease release) throws XMLStreamException {
        xml = new OutputFactoryImpl().createXMLStreamWriter(out, "UTF-8");
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeCharacters("\n");
        xml.writeProcessingInstruction(OwnNotes.TARGET, notes);
        open("AUTOSAR");
        xml.writeDefaultNamespace(NAMESPACE);
        xml.writeNamespace("xsi", INSTANCE);
        xml.writeAttribute("xsi", INSTANCE, "schemaLocation", NAMESPACE + " " + release.schemaFile());
    }

    private ArxmlOut step(Step step) {
        try {
            step.run();
            return this;
        } catch (XMLStreamException e) {
            throw new UncheckedIOException(
                    e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e));
        }
    }

    /** Opens each within the one before. */
    ArxmlOut open(String... elements) {
        return step(() -> {
            for (String element : elements) {
                xml.writeCharacters(INDENTS.get(depth++));
                xml.writeStartElement(element);
            }
        });
    }

    ArxmlOut attribute(String name, String value) {
        return step(() -> xml.writeAttribute(name, value));
    }

    ArxmlOut close(int levels) {
        return step(() -> {
            for (int i = 0; i < levels; i++) {
                xml.writeCharacters(INDENTS.get(--depth));
                xml.writeEndElement();
            }
        });
    }

    /** Fills and closes the element that was just opened. */
    ArxmlOut text(Object value) {
        return step(() -> {
            xml.writeCharacters(value instanceof BigDecimal number ? number.toPlainString() : value.toString());
            xml.writeEndElement();
            depth--;
        });
    }

    ArxmlOut value(String element, Object value) {
        return open(element).text(value);
    }

    ArxmlOut reference(String element, String kind, String path) {
        return open(element).attribute("DEST", kind).text(path);
    }

    ArxmlOut named(String element, String shortName) {
        return open(element).value("SHORT-NAME", shortName);
    }

    /** Opens an element with the user's name where its short name differs, a comment, and what only flexslot reads. */
    ArxmlOut described(String element, String shortName, String name, String comment, Map<String, String> notes) {
        named(element, shortName);
        Map<String, String> all = new LinkedHashMap<>(notes);
        if (!name.equals(shortName)) {
            open("LONG-NAME", "L-4").attribute("L", "FOR-ALL").text(name).close(1);
            all.put("NAME", name);
        }
        if (!comment.isEmpty()) {
            open("DESC", "L-2").attribute("L", "FOR-ALL").text(comment).close(1);
        }
        if (!all.isEmpty()) {
            open("ADMIN-DATA", "SDGS", "SDG").attribute("GID", OwnNotes.TARGET);
            all.forEach((key, note) -> open("SD").attribute("GID", key).text(note));
            close(3);
        }
        return this;
    }

    /** A wrapper with its items; nothing at all if there are none. */
    <T> ArxmlOut list(String wrapper, Collection<T> items, Consumer<T> writer) {
        if (!items.isEmpty()) {
            open(wrapper);
            items.forEach(writer);
            close(1);
        }
        return this;
    }

    /** A list of references, each in the wrapper that lets it vary. */
    ArxmlOut conditionals(String wrapper, String reference, String kind, Collection<String> paths) {
        return list(
                wrapper,
                paths,
                path -> open(reference + "-CONDITIONAL")
                        .reference(reference, kind, path)
                        .close(1));
    }

    <T> void inPackage(String name, Collection<T> items, Consumer<T> writer) {
        if (!items.isEmpty()) {
            named("AR-PACKAGE", name).list("ELEMENTS", items, writer).close(1);
        }
    }

    void finish() {
        close(depth).step(() -> {
            xml.writeCharacters("\n");
            xml.flush();
        });
    }
}
