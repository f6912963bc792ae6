package org.flexslot.formats.patch;

import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.model.database.Names;

/** Writes new elements with a file's own prefixes and layout. */
final class Markup {
    private static final Pattern DECLARED = Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([^\"']*)");

    final Layout layout;
    private final Document document;

    /** Otherwise all beyond ASCII is written as a reference, which means the same in any encoding. */
    private final boolean isUnicode;

    Markup(Document document, Charset charset) {
        this.document = document;
        layout = new Layout(document.outline);
        Matcher declared = DECLARED.matcher(document.outline.text.between(0, document.outline.start(0)));
        isUnicode = charset.name().startsWith("UTF")
                && (!declared.lookingAt() || Names.fold(declared.group(1)).startsWith("utf"));
    }

    /**
     * Appends an element.
     *
     * @param indent that of its own line
     * @param outer by prefix, the namespaces that are declared around it
     */
    void append(Tag tag, String indent, Map<String, String> outer, StringBuilder out) {
        Map<String, String> declared = new LinkedHashMap<>();
        String name = qualified(tag.fullName(), false, outer, declared);
        Map<String, String> attributes = new LinkedHashMap<>();
        for (Attribute attribute : tag.attributes()) {
            attributes.put(
                    qualified(attribute.name(), true, outer, declared),
                    attribute
                            .type()
                            .map(type -> qualified(type, false, outer, declared))
                            .orElse(attribute.value()));
        }
        declared.forEach((prefix, namespace) -> attributes.put("xmlns:" + prefix, namespace));
        out.append('<').append(name);
        attributes.forEach((key, value) -> out.append(' ')
                .append(key)
                .append('=')
                .append(layout.quote)
                .append(escaped(value))
                .append(layout.quote));
        if (tag.children().isEmpty() && tag.text().isEmpty()) {
            out.append(layout.selfClosing);
            return;
        }
        out.append('>').append(escaped(tag.text()));
        Map<String, String> inner = declared.isEmpty() ? outer : new LinkedHashMap<>(outer);
        if (!declared.isEmpty()) {
            inner.putAll(declared);
        }
        appendChildren(tag, indent, inner, out);
        out.append("</").append(name).append('>');
    }

    /** With the line break before the end tag. */
    void appendChildren(Tag tag, String indent, Map<String, String> namespaces, StringBuilder out) {
        boolean spreads = !tag.children().isEmpty() && layout.spreads(tag.name());
        for (Tag child : tag.children()) {
            out.append(spreads ? layout.lineEnd + indent + layout.step : "");
            append(child, spreads ? indent + layout.step : indent, namespaces, out);
        }
        out.append(spreads ? layout.lineEnd + indent : "");
    }

    /** Declares a prefix on the element itself where the file has none, so that its root stays as it is. */
    private String qualified(Name name, boolean isAttribute, Map<String, String> outer, Map<String, String> declared) {
        String namespace = document.ownNamespaces.getOrDefault(name.namespace(), name.namespace());
        if (namespace.isEmpty()) {
            return name.local();
        }
        String prefix = Stream.concat(declared.entrySet().stream(), outer.entrySet().stream())
                .filter(known -> known.getValue().equals(namespace)
                        && !(isAttribute && known.getKey().isEmpty()))
                .map(Map.Entry::getKey)
                .min(Comparator.comparing(known -> !known.equals(name.prefix())))
                .orElseGet(() -> {
                    String fresh = Stream.iterate(name.prefix(), taken -> taken + "n")
                            .filter(tried -> !outer.containsKey(tried) && !declared.containsKey(tried))
                            .findFirst()
                            .orElseThrow();
                    declared.put(fresh, namespace);
                    return fresh;
                });
        return new Name(namespace, prefix, name.local()).qualified();
    }

    String escaped(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            if (c == '&' || c == '<' || c == '>') {
                out.append(c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&gt;");
            } else if (c == layout.quote || c < ' ' || (c > '~' && !isUnicode)) {
                out.append("&#").append(c).append(';');
            } else {
                out.appendCodePoint(c);
            }
        });
        return out.toString();
    }
}
