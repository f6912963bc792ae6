package org.flexslot.formats.patch;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How a file breaks and indents its lines, as far as its own elements show. */
final class Layout {
    private static final int SAMPLE = 5000;

    final String lineEnd;

    /** What each level adds to the indentation. */
    final String step;

    /** The end of an element without content, which some tools write with a blank. */
    final String selfClosing;

    final char quote;

    private final Outline outline;
    private final Text text;
    private final boolean breaksMostLines;

    Layout(Outline outline) {
        this.outline = outline;
        text = outline.text;
        String head = text.between(0, Math.min(text.length(), 1 << 20));
        lineEnd = Stream.of("\n", "\r\n", "\r")
                .max(Comparator.comparingLong(end -> Pattern.compile("\r\n|\r|\n")
                        .matcher(head)
                        .results()
                        .filter(found -> found.group().equals(end))
                        .count()))
                .orElseThrow();
        int[] sample = IntStream.range(1, Math.min(SAMPLE, outline.size())).toArray();
        breaksMostLines = 2
                        * Arrays.stream(sample)
                                .filter(element -> startsLine(outline.start(element)))
                                .count()
                > sample.length;
        step = Arrays.stream(sample)
                .filter(element ->
                        startsLine(outline.start(element)) && startsLine(outline.start(outline.parent(element))))
                .mapToObj(element ->
                        deeperBy(indentOf(outline.start(element)), indentOf(outline.start(outline.parent(element)))))
                .collect(Collectors.groupingBy(deeper -> deeper, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
        selfClosing = Arrays.stream(sample)
                        .filter(outline::isSelfClosed)
                        .limit(1)
                        .anyMatch(element -> text.at(outline.contentStart(element) - 3) == ' ')
                ? " />"
                : "/>";
        String root = text.between(outline.start(0), outline.contentStart(0));
        quote = root.contains("='") && !root.contains("=\"") ? '\'' : '"';
    }

    private static String deeperBy(String inner, String outer) {
        return inner.startsWith(outer) ? inner.substring(outer.length()) : "";
    }

    static boolean isBlank(char c) {
        return c == ' ' || c == '\t';
    }

    static boolean isBreak(char c) {
        return c == '\n' || c == '\r';
    }

    /** Where the blanks before this offset begin. */
    int blanksBefore(int offset) {
        int start = offset;
        while (isBlank(text.at(start - 1))) {
            start--;
        }
        return start;
    }

    boolean startsLine(int offset) {
        return offset == 0 || isBreak(text.at(blanksBefore(offset) - 1));
    }

    /** The blanks before an offset that starts its line. */
    String indentOf(int offset) {
        return text.between(blanksBefore(offset), offset);
    }

    /** The end of the line if nothing but blanks and comments follow on it, and otherwise the offset itself. */
    int endOfLine(int offset) {
        int at = offset;
        while (isBlank(text.at(at)) || text.has("<!--", at)) {
            if (isBlank(text.at(at))) {
                at++;
            } else {
                at = endOfComment(at);
            }
        }
        return isBreak(text.at(at)) ? at : offset;
    }

    private int endOfComment(int start) {
        int at = start + "<!--".length();
        while (at < text.length() && !text.has("-->", at)) {
            at = text.next('-', at + 1);
        }
        return at + "-->".length();
    }

    /** Whether the children of a new element get a line each: as in the file's first of that name, or else in most. */
    boolean spreads(String name) {
        int example = outline.first(name);
        return (example != Outline.NONE && outline.hasChildren(example))
                ? (startsLine(outline.start(example + 1)) && startsLine(outline.contentEnd(example)))
                : breaksMostLines;
    }
}
