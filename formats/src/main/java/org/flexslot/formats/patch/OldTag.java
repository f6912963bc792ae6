package org.flexslot.formats.patch;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/** An element that the file has. Its edits are kept by the document, so any number of these may stand for it. */
final class OldTag extends Tag {
    final int number;
    private final Outline outline;

    OldTag(Document document, int number) {
        super(document);
        this.number = number;
        outline = document.outline;
    }

    @Override
    public Name fullName() {
        return outline.name(number);
    }

    @Override
    public Optional<Tag> parent() {
        return number == 0 ? Optional.empty() : Optional.of(new OldTag(document, outline.parent(number)));
    }

    @Override
    public List<Tag> children() {
        List<Tag> edited = document.childLists.get(number);
        return edited != null
                ? edited
                : outline.children(number)
                        .<Tag>mapToObj(child -> new OldTag(document, child))
                        .toList();
    }

    @Override
    public Optional<Tag> firstChild() {
        if (document.childLists.containsKey(number)) {
            return children().stream().findFirst();
        }
        return outline.hasChildren(number) ? Optional.of(new OldTag(document, number + 1)) : Optional.empty();
    }

    @Override
    List<Tag> editedChildren() {
        List<Tag> edited = document.childLists.get(number);
        if (edited == null) {
            edited = new ArrayList<>(children());
            document.childLists.put(number, edited);
        }
        return edited;
    }

    @Override
    public String text() {
        return Objects.requireNonNullElseGet(document.texts.get(number), () -> outline.textOf(number));
    }

    @Override
    public Tag setText(Object value) {
        if (outline.hasChildren(number)) {
            throw new Uneditable("its " + name() + " holds elements where a value belongs");
        }
        if (value.toString().equals(outline.textOf(number))) {
            document.texts.remove(number);
        } else {
            document.texts.put(number, value.toString());
        }
        return this;
    }

    @Override
    public List<Attribute> attributes() {
        return outline.attributes(number).entrySet().stream()
                .filter(written ->
                        !written.getKey().equals("xmlns") && !written.getKey().startsWith("xmlns:"))
                .map(written -> {
                    Name name =
                            written.getKey().contains(":") ? resolve(written.getKey()) : Name.plain(written.getKey());
                    boolean isType = name.namespace().equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)
                            && name.local().equals("type");
                    return new Attribute(
                            name,
                            written.getValue(),
                            isType ? Optional.of(resolve(written.getValue().strip())) : Optional.empty());
                })
                .toList();
    }

    private Name resolve(String qualified) {
        String prefix = qualified.substring(0, Math.max(0, qualified.indexOf(':')));
        return new Name(
                outline.namespaces(number).getOrDefault(prefix, ""),
                prefix,
                qualified.substring(qualified.indexOf(':') + 1));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof OldTag that && number == that.number && document.equals(that.document);
    }

    @Override
    public int hashCode() {
        return number;
    }
}
