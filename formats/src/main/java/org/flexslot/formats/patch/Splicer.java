package org.flexslot.formats.patch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns the edits of a document into splices, so that a text diff shows no line that did not have to change. */
final class Splicer {
    private static final Pattern COMMENT = Pattern.compile("(?s)<!--.*?-->");

    private final Document document;
    private final Outline outline;
    private final Text text;
    private final Markup markup;
    private final Layout layout;
    private final List<Splice> splices = new ArrayList<>();

    Splicer(Document document, Markup markup) {
        this.document = document;
        this.markup = markup;
        outline = document.outline;
        text = outline.text;
        layout = markup.layout;
    }

    List<Splice> splices() {
        document.texts.forEach((element, value) -> {
            if (new OldTag(document, element).isPresent()) {
                replaceText(element, markup.escaped(value));
            }
        });
        document.childLists.forEach((element, children) -> {
            if (new OldTag(document, element).isPresent()) {
                editChildren(element, children);
            }
        });
        splices.sort(Comparator.comparingInt(Splice::from).thenComparingInt(Splice::to));
        return splices;
    }

    private void replaceText(int element, String value) {
        if (outline.isSelfClosed(element)) {
            open(element, value);
            return;
        }
        String old = text.between(outline.contentStart(element), outline.contentEnd(element));
        int from = outline.contentEnd(element) - old.stripLeading().length();
        String comments = COMMENT.matcher(old).results().map(MatchResult::group).collect(Collectors.joining());
        splices.add(new Splice(from, from + old.strip().length(), value + comments));
    }

    /** Gives content and an end tag to an element that had neither. */
    private void open(int element, String content) {
        int end = outline.contentStart(element);
        splices.add(new Splice(
                layout.blanksBefore(end - 2),
                end,
                ">" + content + "</" + outline.name(element).qualified() + ">"));
    }

    private void editChildren(int parent, List<Tag> children) {
        Map<String, String> namespaces = outline.namespaces(parent);
        if (!outline.hasChildren(parent)) {
            fill(parent, namespaces);
            return;
        }
        outline.children(parent)
                .filter(child -> document.removed.contains(new OldTag(document, child)))
                .forEach(this::cut);
        // New elements are laid out like the old one before them, or else like the first.
        int model = parent + 1;
        int anchor = outline.contentStart(parent);
        for (int at = 0; at < children.size(); at++) {
            if (children.get(at) instanceof OldTag old) {
                model = old.number;
                anchor = Outline.NONE;
            } else {
                anchor = anchor == Outline.NONE ? outline.end(model) : anchor;
                insert(children.get(at), anchor, outline.start(model), namespaces);
            }
        }
    }

    private void insert(Tag tag, int anchor, int modelStart, Map<String, String> namespaces) {
        boolean hasOwnLine = layout.startsLine(modelStart);
        String indent = layout.indentOf(modelStart);
        StringBuilder added = new StringBuilder(hasOwnLine ? layout.lineEnd + indent : indent);
        markup.append(tag, hasOwnLine ? indent : "", namespaces, added);
        int at = hasOwnLine ? layout.endOfLine(anchor) : anchor;
        splices.add(new Splice(at, at, added.toString()));
    }

    /** For an element that had no children. */
    private void fill(int element, Map<String, String> namespaces) {
        Tag tag = new OldTag(document, element);
        if (tag.children().isEmpty()) {
            return;
        }
        int start = outline.start(element);
        int end = outline.contentEnd(element);
        if (!outline.isSelfClosed(element) && layout.startsLine(end)) {
            int at = beforeBreak(layout.blanksBefore(end));
            String indent = layout.indentOf(end) + layout.step;
            StringBuilder lines = new StringBuilder();
            tag.children()
                    .forEach(child -> markup.append(
                            child,
                            indent,
                            namespaces,
                            lines.append(layout.lineEnd).append(indent)));
            splices.add(new Splice(at, at, lines.toString()));
            return;
        }
        StringBuilder content = new StringBuilder();
        markup.appendChildren(tag, layout.startsLine(start) ? layout.indentOf(start) : "", namespaces, content);
        if (outline.isSelfClosed(element)) {
            open(element, content.toString());
        } else {
            splices.add(new Splice(end, end, content.toString()));
        }
    }

    /** One that has its lines to itself takes them along. */
    private void cut(int element) {
        int start = outline.start(element);
        int end = outline.end(element);
        int after = end;
        while (Layout.isBlank(text.at(after))) {
            after++;
        }
        boolean isAlone = layout.startsLine(start) && Layout.isBreak(text.at(after));
        splices.add(
                isAlone ? new Splice(beforeBreak(layout.blanksBefore(start)), after, "") : new Splice(start, end, ""));
    }

    /** Takes the start of a line. */
    private int beforeBreak(int offset) {
        return offset - (text.has("\r\n", offset - 2) ? 2 : 1);
    }
}
