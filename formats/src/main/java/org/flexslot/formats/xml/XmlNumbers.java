package org.flexslot.formats.xml;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;

/** Reads the numbers of an XML file. After an error, a value is only a stand-in that lets reading go on. */
public final class XmlNumbers {
    private static final int LARGEST = 1 << 24;

    private final Path file;
    private final Errors errors;

    /** An element is read once for each reference to it, and is still only one error. */
    private final Set<String> reported = new HashSet<>();

    public XmlNumbers(Path file, Errors errors) {
        this.file = file;
        this.errors = errors;
    }

    public Path file() {
        return file;
    }

    public Errors errors() {
        return errors;
    }

    public int integer(Element parent, String child, int least, int absent) {
        Optional<Element> element = parent.child(child);
        if (element.isEmpty()) {
            return absent;
        }
        try {
            long value = Quantities.whole(element.get().text(), LARGEST);
            if (value >= least) {
                return (int) value;
            }
            throw new IllegalArgumentException();
        } catch (IllegalArgumentException e) {
            report(
                    element.get().line(),
                    child + " is " + Errors.quote(element.get().text()),
                    "Give a whole number from " + least + " on");
            return least;
        }
    }

    public BigDecimal number(Element element) {
        return parse(element.name(), element.text(), element.line(), Quantities::number, BigDecimal.ONE);
    }

    public <T> T parse(String what, String text, int line, Function<String, T> parser, T standIn) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            report(line, what + " " + Errors.quote(text) + " " + e.getMessage(), "Correct the value");
            return standIn;
        }
    }

    private void report(int line, String problem, String remedy) {
        if (reported.add(line + " " + problem)) {
            errors.add(Location.line(file, line), problem, remedy);
        }
    }
}
