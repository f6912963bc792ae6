package org.flexslot.formats.patch;

/**
 * The name of an element or an attribute.
 *
 * @param prefix as its file has it. Another file uses it only if it has none for the namespace.
 */
public record Name(String namespace, String prefix, String local) {
    public static Name plain(String local) {
        return new Name("", "", local);
    }

    String qualified() {
        return prefix.isEmpty() ? local : prefix + ":" + local;
    }
}
