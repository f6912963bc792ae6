package org.flexslot.formats.patch;

import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;

/** An XML text and the edits to it. The text itself never changes: {@link #splices} says how a copy is to differ. */
public final class Document {
    final Outline outline;
    final SchemaOrder order;

    /** By old element, where they have been edited. */
    final Map<Integer, List<Tag>> childLists = new HashMap<>();

    final Map<Integer, String> texts = new HashMap<>();
    final Set<Tag> removed = new HashSet<>();
    final List<NewTag> added = new ArrayList<>();
    final Map<String, String> ownNamespaces = new HashMap<>();

    public Document(Reader text, SchemaOrder order) throws IOException {
        this.order = order;
        try {
            outline = new Outline(new Text(text));
        } catch (XMLStreamException e) {
            throw new Uneditable("it is no longer well-formed", e);
        }
    }

    public Tag root() {
        return new OldTag(this, 0);
    }

    /** The first of this name that the file had, even if it has been removed since. */
    public Optional<Tag> example(String name) {
        return outline.first(name) == Outline.NONE
                ? Optional.empty()
                : Optional.of(new OldTag(this, outline.first(name)));
    }

    /** Those that are present: the old ones in their order, and then the new ones. */
    public Stream<Tag> all(Predicate<String> hasName) {
        return everSeen(hasName).filter(Tag::isPresent);
    }

    /** The same with those that have been removed, which is quicker. */
    Stream<Tag> everSeen(Predicate<String> hasName) {
        return Stream.concat(
                outline.all(hasName).<Tag>mapToObj(number -> new OldTag(this, number)),
                List.copyOf(added).stream().filter(tag -> hasName.test(tag.name())));
    }

    public List<NewTag> additions() {
        return added.stream().filter(Tag::isPresent).toList();
    }

    /** New elements of the first namespace are written in the second, which this file uses for the same. */
    public void alias(String usual, String own) {
        ownNamespaces.put(usual, own);
    }

    /** In the order of the text. Takes the encoding in which they will be written. */
    public List<Splice> splices(Charset charset) {
        return new Splicer(this, new Markup(this, charset)).splices();
    }
}
