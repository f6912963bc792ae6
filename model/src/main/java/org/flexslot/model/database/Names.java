package org.flexslot.model.database;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Names and lists of names as people type them. */
public final class Names {
    private static final Pattern SEPARATOR = Pattern.compile("[,;|，；、\\r\\n]");
    private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");

    private Names() {}

    /** Trims, makes every odd space and control character a plain space, and composes accents. */
    public static String clean(String text) {
        boolean plain = true;
        for (int i = 0; i < text.length() && plain; i++) {
            plain = text.charAt(i) >= ' ' && text.charAt(i) <= '~';
        }
        if (plain) {
            return text.strip();
        }
        StringBuilder cleaned = new StringBuilder();
        text.codePoints()
                .filter(c -> c != 0xFEFF && c != 0x200B)
                .forEach(c -> cleaned.appendCodePoint(isBlank(c) ? ' ' : c));
        return Normalizer.normalize(cleaned, Normalizer.Form.NFC).strip();
    }

    private static boolean isBlank(int c) {
        return Character.isISOControl(c)
                || Character.isSpaceChar(c)
                || c == 0xFFFE
                || c == 0xFFFF
                || Character.getType(c) == Character.SURROGATE;
    }

    /** A comment: its lines stay, and each is cleaned like a name. */
    public static String cleanLines(String text) {
        return text.isEmpty()
                ? text
                : text.lines()
                        .map(Names::clean)
                        .collect(Collectors.joining("\n"))
                        .strip();
    }

    /** What two spellings of a name have in common if they differ in case alone. */
    public static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Splits at commas, semicolons, bars or line breaks; without any, at spaces, unless the whole is a known name. */
    public static List<String> split(String list, Predicate<String> isKnown) {
        boolean punctuated = SEPARATOR.matcher(list.strip()).find();
        if (!punctuated && isKnown.test(clean(list))) {
            return List.of(clean(list));
        }
        return (punctuated ? SEPARATOR : SPACES)
                .splitAsStream(list)
                .map(Names::clean)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** A list that {@link #split} reads back. */
    public static String join(List<String> names) {
        boolean spaced = names.stream().anyMatch(name -> name.contains(" "));
        return spaced ? String.join(" | ", names) + (names.size() == 1 ? " |" : "") : String.join(" ", names);
    }

    /** The name, with _New added for as long as it is taken. */
    public static String unused(String name, Set<String> taken) {
        return taken.contains(name) ? unused(name + "_New", taken) : name;
    }
}
