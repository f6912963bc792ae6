package org.flexslot.formats.arxml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.formats.patch.Document;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.References;
import org.flexslot.formats.patch.Tag;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.xml.OwnNotes;
import org.flexslot.formats.xml.ShortNames;
import org.flexslot.model.database.SignalInstance;

/** The files of one system, by path. A package or an element may have a part in each of several files. */
final class ArxmlTree extends References {
    private static final Pattern WIRING =
            Pattern.compile(".*(-TRIGGERING|-PORT|FIBEX-ELEMENT|I-SIGNAL-I-PDU)(-REF(-CONDITIONAL)?)?");

    final List<Document> documents;

    /** By path, the named elements directly within. Names that differ only in case count as taken. */
    private final Map<String, SortedMap<String, List<Tag>>> members = new HashMap<>();

    ArxmlTree(List<Document> documents) {
        super(documents);
        this.documents = documents;
    }

    /** Empty for an element without one. */
    static String shortName(Tag tag) {
        return tag.firstChild()
                .filter(first -> first.name().equals("SHORT-NAME"))
                .map(Tag::text)
                .orElse("");
    }

    /** As the reader has it. */
    static String name(Tag tag) {
        return notes(tag).stream()
                .filter(note -> note.attribute("GID").equals("NAME"))
                .map(Tag::text)
                .findFirst()
                .orElse(shortName(tag));
    }

    /** What flexslot has noted on an element. */
    static List<Tag> notes(Tag tag) {
        return ownGroup(tag).map(Tag::children).map(List::copyOf).orElse(List.of());
    }

    private static Optional<Tag> ownGroup(Tag tag) {
        return tag.child("ADMIN-DATA").stream()
                .flatMap(data -> data.items("SDGS").stream())
                .filter(group -> group.attribute("GID").equals(OwnNotes.TARGET))
                .findFirst();
    }

    static void note(Tag tag, String key, String value) {
        Tag group = ownGroup(tag)
                .orElseGet(() -> tag.ensure("ADMIN-DATA", "SDGS").add("SDG").set("GID", OwnNotes.TARGET));
        group.children().stream()
                .filter(known -> known.attribute("GID").equals(key))
                .findFirst()
                .orElseGet(() -> group.add("SD").set("GID", key))
                .setText(value);
    }

    static void dropNotes(Tag tag, Predicate<String> hasKey) {
        notes(tag).stream().filter(note -> hasKey.test(note.attribute("GID"))).forEach(Tag::remove);
        ownGroup(tag).filter(group -> group.children().isEmpty()).ifPresent(group -> {
            group.removeFromList();
            tag.child("ADMIN-DATA").filter(data -> data.children().isEmpty()).ifPresent(Tag::remove);
        });
    }

    static int number(Tag tag) {
        try {
            return (int) Quantities.whole(Entity.decimal(tag.text()), Integer.MAX_VALUE);
        } catch (IllegalArgumentException e) {
            return SignalInstance.NONE;
        }
    }

    static int number(Tag parent, String child) {
        return parent.child(child).map(ArxmlTree::number).orElse(SignalInstance.NONE);
    }

    /** That of the nearest named element; empty at the root. */
    static String path(Tag tag) {
        StringBuilder path = new StringBuilder();
        tag.lineage()
                .map(ArxmlTree::shortName)
                .filter(name -> !name.isEmpty())
                .forEach(name -> path.insert(0, name).insert(0, '/'));
        return path.toString();
    }

    /** All parts of the element at a path. */
    List<Tag> parts(String path) {
        int last = path.lastIndexOf('/');
        if (last < 0) {
            return documents.stream().map(Document::root).toList();
        }
        String name = path.substring(last + 1);
        return membersOf(path.substring(0, last)).getOrDefault(name, List.of()).stream()
                .filter(tag -> shortName(tag).equals(name) && tag.isPresent())
                .toList();
    }

    List<Tag> parts(Tag tag) {
        return parts(path(tag));
    }

    Optional<Tag> at(String path) {
        return parts(path).stream().findFirst();
    }

    private SortedMap<String, List<Tag>> membersOf(String path) {
        SortedMap<String, List<Tag>> known = members.get(path);
        if (known == null) {
            SortedMap<String, List<Tag>> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            parts(path).forEach(part -> gather(part, found));
            members.put(path, found);
            return found;
        }
        return known;
    }

    private static void gather(Tag within, Map<String, List<Tag>> found) {
        for (Tag child : within.children()) {
            String name = shortName(child);
            if (name.isEmpty()) {
                gather(child, found);
            } else {
                found.computeIfAbsent(name, key -> new ArrayList<>(1)).add(child);
            }
        }
    }

    Stream<Tag> all(String kind) {
        return documents.stream().flatMap(document -> document.all(kind::equals));
    }

    /** The items of a list, over all parts of its owner. */
    List<Tag> items(Tag owner, String list) {
        return parts(owner).stream().flatMap(part -> part.items(list).stream()).toList();
    }

    /** A list of an element, in the first part that has it. It is added if none has. */
    Tag list(Tag owner, String list) {
        return parts(owner).stream()
                .flatMap(part -> part.child(list).stream())
                .findFirst()
                .orElseGet(() -> owner.add(list));
    }

    /** What the references of this name within an element lead to. */
    List<Tag> follow(Tag within, String reference) {
        return within.all(reference).stream()
                .flatMap(found -> at(targetOf(found)).stream())
                .toList();
    }

    /** Adds an element, under the wanted name or the next that is free. */
    NewTag addNamed(Tag list, String kind, String wanted) {
        String outer = path(list);
        SortedMap<String, List<Tag>> taken = membersOf(outer);
        String stem = ShortNames.forAutosar(List.of(wanted)).get(0);
        String name = stem;
        for (int suffix = 2;
                taken.getOrDefault(name, List.of()).stream()
                        .anyMatch(other -> other.isPresent() || isAwaitingTidy(other));
                suffix++) {
            name = stem + "_" + suffix;
        }
        NewTag tag = list.add(kind);
        tag.add("SHORT-NAME").setText(name);
        taken.computeIfAbsent(name, key -> new ArrayList<>(1)).add(tag);
        return tag;
    }

    /** Adds a copy of a named element. Takes the name that it is to have. */
    NewTag addCopy(Tag list, Tag source, String wanted) {
        NewTag copy = addNamed(list, source.name(), wanted);
        source.children().stream()
                .skip(1)
                .forEach(child -> copy.appendCopy(child)
                        .withDescendants()
                        .forEach(tag -> tag.unset("UUID").unset("T").unset("S")));
        return copy;
    }

    static void refer(Tag parent, String reference, Tag target) {
        parent.add(reference).set("DEST", target.name()).setText(path(target));
    }

    /** The same in the wrapper that lets it vary. */
    static void referConditionally(Tag list, String reference, Tag target) {
        refer(list.add(reference + "-CONDITIONAL"), reference, target);
    }

    /** The references of this name within an element's parts that lead to the target. */
    List<Tag> referencesTo(Tag target, Tag within, String reference) {
        String path = path(target);
        return parts(within).stream()
                .flatMap(part -> part.all(reference).stream())
                .filter(found -> targetOf(found).equals(path))
                .toList();
    }

    @Override
    protected Optional<String> keyOf(Tag tag) {
        return shortName(tag).isEmpty() ? Optional.empty() : Optional.of(path(tag));
    }

    @Override
    protected String targetOf(Tag reference) {
        String text = reference.text();
        if (text.startsWith("/") || text.isEmpty()) {
            return text;
        }
        String label = reference.attribute("BASE");
        return reference
                        .lineage()
                        .filter(outer -> outer.name().equals("AR-PACKAGE"))
                        .flatMap(outer -> outer.items("REFERENCE-BASES").stream())
                        .filter(base -> label.isEmpty()
                                ? Entity.isTrue(base.text("IS-DEFAULT"))
                                : base.text("SHORT-LABEL").equals(label))
                        .filter(base -> reference.lineage().noneMatch(base::equals))
                        .findFirst()
                        .map(base ->
                                base.child("PACKAGE-REF").map(this::targetOf).orElse(path(base)))
                        .orElse("")
                + "/" + text;
    }

    @Override
    protected Tag holderOf(Tag reference) {
        return reference
                .lineage()
                .filter(tag ->
                        tag.parent().filter(list -> list.name().endsWith("S")).isPresent())
                .findFirst()
                .filter(item -> !item.parent().orElseThrow().name().equals("ELEMENTS"))
                .orElse(reference);
    }

    @Override
    protected boolean isWiring(String holder) {
        return WIRING.matcher(holder).matches();
    }

    /** A port serves one triggering, as a rule. */
    @Override
    protected void afterRemoving(Tag holder) {
        Stream.concat(Stream.of(holder), holder.descendants())
                .filter(tag -> tag.name().endsWith("-PORT-REF"))
                .flatMap(reference -> at(targetOf(reference)).stream())
                .forEach(this::offer);
    }
}
