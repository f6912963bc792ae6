package org.flexslot.formats.patch;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An element of a {@link Document}, as it is with the edits so far. Elements and attributes go by their local names. */
public abstract sealed class Tag permits OldTag, NewTag {
    final Document document;

    Tag(Document document) {
        this.document = document;
    }

    public abstract Name fullName();

    /** Empty for the root. */
    public abstract Optional<Tag> parent();

    /** Not to be changed. */
    public abstract List<Tag> children();

    public abstract Optional<Tag> firstChild();

    /** Without the blanks around it. */
    public abstract String text();

    /** Only for an element without children. */
    public abstract Tag setText(Object value);

    public abstract List<Attribute> attributes();

    /** The list that edits change. */
    abstract List<Tag> editedChildren();

    public String name() {
        return fullName().local();
    }

    public Document document() {
        return document;
    }

    /** Empty if there is none. */
    public String attribute(String name) {
        return attributes().stream()
                .filter(found -> found.name().local().equals(name))
                .map(found -> found.value().strip())
                .findFirst()
                .orElse("");
    }

    public Stream<Tag> children(String name) {
        return children().stream().filter(child -> child.name().equals(name));
    }

    public Optional<Tag> child(String name) {
        return children(name).findFirst();
    }

    /** That of a child; empty if there is none. */
    public String text(String child) {
        return child(child).map(Tag::text).orElse("");
    }

    /** The elements in a child that is a list. */
    public List<Tag> items(String list) {
        return children(list).flatMap(found -> found.children().stream()).toList();
    }

    /** Those of this name at any depth. */
    public List<Tag> all(String name) {
        return descendants().filter(found -> found.name().equals(name)).toList();
    }

    public Stream<Tag> descendants() {
        return children().stream().flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
    }

    /** Itself, and then its parents. */
    public Stream<Tag> lineage() {
        return Stream.iterate(Optional.of(this), Optional::isPresent, tag -> tag.flatMap(Tag::parent))
                .flatMap(Optional::stream);
    }

    /** Whether neither it nor a parent has been removed. */
    public boolean isPresent() {
        return document.removed.isEmpty() || lineage().noneMatch(document.removed::contains);
    }

    /** Adds a child of its own namespace, where the schema wants it. */
    public NewTag add(String name) {
        return add(new Name(fullName().namespace(), fullName().prefix(), name));
    }

    public NewTag add(Name name) {
        return insert(name, document.order.place(name(), editedChildren(), name.local()));
    }

    private NewTag insert(Name name, int place) {
        NewTag child = new NewTag(this, name);
        editedChildren().add(place, child);
        document.added.add(child);
        return child;
    }

    /** Adds a copy of an element of any document, with all that it holds. */
    public NewTag addCopy(Tag source) {
        return add(source.fullName()).filledLike(source);
    }

    /** The same behind all other children. */
    public NewTag appendCopy(Tag source) {
        return insert(source.fullName(), editedChildren().size()).filledLike(source);
    }

    /** The element at the end of this path, which is added as far as it is missing. */
    public Tag ensure(String... path) {
        Tag tag = this;
        for (String name : path) {
            Optional<Tag> known = tag.child(name);
            tag = known.isPresent() ? known.get() : tag.add(name);
        }
        return tag;
    }

    /** It can still be read and copied afterwards. */
    public void remove() {
        if (document.removed.add(this)) {
            parent().orElseThrow().editedChildren().remove(this);
        }
    }

    /** Also removes a list that this leaves empty, since schemas forbid those. */
    public void removeFromList() {
        remove();
        parent().filter(list -> list.children().isEmpty()).ifPresent(Tag::remove);
    }
}
