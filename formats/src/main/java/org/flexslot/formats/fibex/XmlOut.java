package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import com.fasterxml.aalto.stax.OutputFactoryImpl;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamWriter2;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.ProtocolParameters;

/** Writes FIBEX elements, given as {@code fx:NAME}. The upper levels get a line each; below them an entity is one line. */
final class XmlOut {
    static final String OWN_NAMESPACE = "urn:flexslot:fibex:1";

    static final Map<String, String> NAMESPACES = new TreeMap<>(Map.of(
            "fx",
            "http://www.asam.net/xml/fbx",
            "ho",
            "http://www.asam.net/xml",
            "flexray",
            "http://www.asam.net/xml/fbx/flexray",
            "xsi",
            "http://www.w3.org/2001/XMLSchema-instance",
            "flexslot",
            OWN_NAMESPACE));

    private record Name(String prefix, String local, String namespace) {}

    private final OutputStream out;
    private final XMLStreamWriter2 xml;
    private final Map<String, Name> names = new HashMap<>();

    XmlOut(OutputStream out, String instruction) throws XMLStreamException {
        this.out = out;
        // The XML writer is flushed before each piece of raw markup to keep their order. That must not flush the file.
        OutputStream unflushed = new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                this.out.write(bytes, offset, length);
            }

            @Override
            public void flush() {}
        };
        xml = (XMLStreamWriter2) new OutputFactoryImpl().createXMLStreamWriter(unflushed, "UTF-8");
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeCharacters("\n");
        xml.writeProcessingInstruction(FibexWriter.PROJECT_ID, instruction);
        line().open("fx:FIBEX");
        for (Map.Entry<String, String> namespace : NAMESPACES.entrySet()) {
            xml.writeNamespace(namespace.getKey(), namespace.getValue());
        }
    }

    XmlOut line() throws XMLStreamException {
        xml.writeCharacters("\n");
        return this;
    }

    XmlOut open(String element) throws XMLStreamException {
        Name name = name(element);
        xml.writeStartElement(name.prefix(), name.local(), name.namespace());
        return this;
    }

    /** Opens an element with an ID, on a new line. */
    XmlOut entity(String element, String id) throws XMLStreamException {
        return line().open(element).attribute("ID", id);
    }

    XmlOut attribute(String attribute, String value) throws XMLStreamException {
        if (attribute.indexOf(':') < 0) {
            xml.writeAttribute(attribute, value);
        } else {
            Name name = name(attribute);
            xml.writeAttribute(name.prefix(), name.namespace(), name.local(), value);
        }
        return this;
    }

    XmlOut text(Object value) throws XMLStreamException {
        xml.writeCharacters(value instanceof BigDecimal number ? Quantities.text(number) : value.toString());
        return this;
    }

    /**
     * Markup that holds only ids and numbers, and so needs no escaping. A car has a hundred thousand instances and ports,
     * and element by element they would take longer than the search.
     */
    XmlOut markup(CharSequence markup) throws XMLStreamException {
        xml.writeRaw("");
        xml.flush();
        try {
            out.write(markup.toString().getBytes(StandardCharsets.ISO_8859_1));
        } catch (IOException e) {
            throw new XMLStreamException(e);
        }
        return this;
    }

    XmlOut comment(String text) throws XMLStreamException {
        return text.isEmpty() ? this : value("ho:DESC", text);
    }

    XmlOut value(String element, Object value) throws XMLStreamException {
        return open(element).text(value).close();
    }

    XmlOut typed(String element, String type, Object value) throws XMLStreamException {
        return open(element).attribute("xsi:type", type).text(value).close();
    }

    XmlOut reference(String element, String id) throws XMLStreamException {
        return open(element).attribute("ID-REF", id).close();
    }

    /** The short name, and the user's own where that differs. */
    XmlOut names(String shortName, String name) throws XMLStreamException {
        value("ho:SHORT-NAME", shortName);
        return shortName.equals(name) ? this : value("ho:LONG-NAME", name);
    }

    /** FlexRay parameters, a line each. Those of the wake-up symbol have a wrapper. */
    void parameters(Map<String, String> parameters) throws XMLStreamException {
        boolean inWakeUp = false;
        for (Map.Entry<String, String> parameter : parameters.entrySet()) {
            if (parameter.getKey().startsWith(ProtocolParameters.AUTOSAR_ONLY)
                    || parameter.getKey().equals(ProtocolParameters.WAKE_UP_CHANNEL)) {
                continue;
            }
            if (parameter.getKey().startsWith("WAKE-UP-SYMBOL-") != inWakeUp) {
                inWakeUp = !inWakeUp;
                if (inWakeUp) {
                    line().open("flexray:WAKE-UP");
                } else {
                    close();
                }
            }
            line().value("flexray:" + parameter.getKey(), parameter.getValue());
        }
        close(inWakeUp ? 1 : 0);
    }

    interface ItemWriter<T> {
        void write(T item) throws XMLStreamException;
    }

    /** A wrapper with its items; nothing at all if there are none, since FIBEX lists may not be empty. */
    <T> void list(String wrapper, List<T> items, ItemWriter<T> writer) throws XMLStreamException {
        if (!items.isEmpty()) {
            open(wrapper);
            for (T item : items) {
                writer.write(item);
            }
            close();
        }
    }

    XmlOut close() throws XMLStreamException {
        xml.writeEndElement();
        return this;
    }

    XmlOut close(int levels) throws XMLStreamException {
        for (int i = 0; i < levels; i++) {
            close();
        }
        return this;
    }

    void finish() throws XMLStreamException {
        line().close().line();
        xml.flush();
    }

    private Name name(String qualified) {
        return names.computeIfAbsent(qualified, key -> {
            String prefix = key.substring(0, key.indexOf(':'));
            return new Name(prefix, key.substring(prefix.length() + 1), requireNonNull(NAMESPACES.get(prefix)));
        });
    }
}
