package org.flexslot.formats.arxml;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.xml.Element;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.XmlNumbers;
import org.flexslot.model.database.Location;
import org.jspecify.annotations.Nullable;

/**
 * A named element of an ARXML file.
 *
 * @param path the chain of short names by which others refer to it
 * @param parent the named element that holds it; null directly within a package
 */
record Entity(
        String path, Element element, Scope scope, @Nullable Entity parent) {
    /** What a package's elements share: the file, and the packages that relative references start from, by label. */
    record Scope(XmlNumbers numbers, Map<String, String> bases) {
        String absolute(Element reference) {
            return reference.text().startsWith("/")
                    ? reference.text()
                    : bases.getOrDefault(reference.attribute("BASE"), "") + "/" + reference.text();
        }
    }

    private static final int LARGEST = 1 << 24;

    String kind() {
        return element.name();
    }

    String shortName() {
        return element.text("SHORT-NAME");
    }

    Location where() {
        return Location.line(scope.numbers().file(), element.line());
    }

    /** The outermost named element around this one, such as a port's ECU. */
    Entity top() {
        return parent == null ? this : parent.top();
    }

    String comment() {
        return element.child("DESC").map(text -> text.all("L-2")).orElse(List.of()).stream()
                .map(Element::text)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** The notes that an export of flexslot keeps in this element's ADMIN-DATA. */
    Map<String, String> notes() {
        if (element.child("ADMIN-DATA").isEmpty()) {
            return Map.of();
        }
        Map<String, String> notes = new LinkedHashMap<>();
        element.child("ADMIN-DATA").stream()
                .flatMap(data -> data.all("SDG").stream())
                .filter(group -> group.attribute("GID").equals(OwnNotes.TARGET))
                .flatMap(group -> group.all("SD").stream())
                .forEach(note -> notes.put(note.attribute("GID"), note.text()));
        return notes;
    }

    /** A count or position in a child of this or of an element within it. */
    int integer(Element within, String child, int absent) {
        return within.child(child)
                .filter(found -> !found.text().isEmpty())
                .map(found -> (int) whole(found, LARGEST))
                .orElse(absent);
    }

    long whole(Element number, long most) {
        return scope.numbers()
                .parse(number.name(), number.text(), number.line(), text -> Quantities.whole(decimal(text), most), 1L);
    }

    /** AUTOSAR also writes whole numbers in octal with a leading 0. */
    static String decimal(String text) {
        return text.matches("0[0-7]{1,22}") ? new BigInteger(text, 8).toString() : text;
    }

    long micros(Element seconds) {
        return scope.numbers()
                .parse(
                        seconds.name(),
                        seconds.text(),
                        seconds.line(),
                        text -> {
                            BigDecimal micros =
                                    Quantities.number(text).movePointRight(6).setScale(0, RoundingMode.HALF_UP);
                            return Quantities.whole(micros.toPlainString(), 1L << 40);
                        },
                        0L);
    }

    static boolean isTrue(String text) {
        return text.equalsIgnoreCase("true") || text.equals("1");
    }

    /** By path alone, since a record's own equals would compare whole XML trees. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Entity entity && path.equals(entity.path);
    }

    @Override
    public int hashCode() {
        return path.hashCode();
    }

    @Override
    public String toString() {
        return path;
    }
}
