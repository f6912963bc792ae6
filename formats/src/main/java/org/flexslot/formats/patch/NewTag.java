package org.flexslot.formats.patch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An element that an edit has added. */
public final class NewTag extends Tag {
    private final Tag parent;
    private final Name name;
    private final List<Tag> children = new ArrayList<>(0);
    private final List<Attribute> attributes = new ArrayList<>(0);
    private String text = "";

    NewTag(Tag parent, Name name) {
        super(parent.document);
        this.parent = parent;
        this.name = name;
    }

    NewTag filledLike(Tag source) {
        attributes.addAll(source.attributes());
        text = source.text();
        source.children().forEach(this::appendCopy);
        return this;
    }

    @Override
    public Name fullName() {
        return name;
    }

    @Override
    public Optional<Tag> parent() {
        return Optional.of(parent);
    }

    @Override
    public List<Tag> children() {
        return children;
    }

    @Override
    public Optional<Tag> firstChild() {
        return children.stream().findFirst();
    }

    @Override
    List<Tag> editedChildren() {
        return children;
    }

    @Override
    public String text() {
        return text;
    }

    @Override
    public NewTag setText(Object value) {
        text = value.toString();
        return this;
    }

    @Override
    public List<Attribute> attributes() {
        return attributes;
    }

    /** One that it has already keeps its place. */
    public NewTag set(Attribute attribute) {
        int known = attributes.stream()
                .map(each -> each.name().local())
                .toList()
                .indexOf(attribute.name().local());
        if (known < 0) {
            attributes.add(attribute);
        } else {
            attributes.set(known, attribute);
        }
        return this;
    }

    public NewTag set(String attribute, String value) {
        return set(Attribute.of(attribute, value));
    }

    public NewTag unset(String attribute) {
        attributes.removeIf(each -> each.name().local().equals(attribute));
        return this;
    }

    /** Itself and all within it, which are as new. */
    public List<NewTag> withDescendants() {
        return Stream.concat(Stream.of(this), descendants())
                .map(NewTag.class::cast)
                .toList();
    }
}
