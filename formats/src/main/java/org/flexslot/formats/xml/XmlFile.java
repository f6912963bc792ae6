package org.flexslot.formats.xml;

import static java.util.Objects.requireNonNull;

import com.fasterxml.aalto.UncheckedStreamException;
import java.io.BufferedReader;
import java.io.IOException;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flexslot.formats.source.SafeXml;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;

/** Streams an XML file, with DTDs off, and tells where it is not well-formed. */
public final class XmlFile {
    private static final int DEEPEST = 64;

    /** Takes what it needs from the stream. */
    public interface Parser {
        void parse(XMLStreamReader xml) throws XMLStreamException;
    }

    /** Well-formed, but past {@link #DEEPEST}. */
    private static final class TooDeep extends XMLStreamException {
        private static final long serialVersionUID = 1;

        TooDeep(XMLStreamReader xml) {
            super("too deep", xml.getLocation());
        }
    }

    private XmlFile() {}

    /** Takes the levels that a reader has gone down by recursion, so that no file can exhaust the stack. */
    public static void checkDepth(XMLStreamReader xml, int depth) throws XMLStreamException {
        if (depth > DEEPEST) {
            throw new TooDeep(xml);
        }
    }

    public static void parse(TextFile file, Errors errors, Parser parser) {
        try (BufferedReader text = new BufferedReader(file.reader())) {
            // Editors put blank lines before the declaration, which XML forbids and nobody means.
            text.skip(file.start().indexOf('<'));
            parser.parse(SafeXml.factory().createXMLStreamReader(text));
        } catch (XMLStreamException e) {
            throw malformed(file, errors, e);
        } catch (UncheckedStreamException e) {
            throw malformed(file, errors, (XMLStreamException) requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw file.file().unreadable(e);
        }
    }

    private static InputException malformed(TextFile file, Errors errors, XMLStreamException e) {
        if (e instanceof TooDeep) {
            return errors.fatal(
                    Location.line(file.path(), e.getLocation().getLineNumber()),
                    "elements are nested more than the limit of " + DEEPEST + " deep",
                    "Export the database again, with flatter packages");
        }
        return errors.fatal(
                Location.line(
                        file.path(),
                        e.getLocation() == null ? 1 : e.getLocation().getLineNumber()),
                "this is not well-formed XML ("
                        + Names.clean(String.valueOf(e.getMessage())
                                .lines()
                                .findFirst()
                                .orElse("")) + ")",
                "Export the database again; DTDs and their entities are not supported");
    }
}
