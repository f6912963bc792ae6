package org.flexslot.formats.patch;

import java.util.Optional;

/**
 * An attribute of an element.
 *
 * @param type what an {@code xsi:type} names, since the prefix in its value depends on the file
 */
public record Attribute(Name name, String value, Optional<Name> type) {
    public static Attribute of(String name, String value) {
        return new Attribute(Name.plain(name), value, Optional.empty());
    }
}
