package org.flexslot.formats.arxml;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.flexslot.formats.patch.Document;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.Tag;

/** Puts a new element into the package where the bus has others of its kind, and lists it in the system. */
final class Packages {
    /** Enough to meet every kind that a bus has. */
    private static final int MOST_VISITED = 3000;

    private static final Pattern LISTED =
            Pattern.compile("ECU-INSTANCE|GATEWAY|.*(FRAME|PDU|PDU-GROUP)|I-SIGNAL(-GROUP)?");

    private final ArxmlTree tree;
    private final ArxmlBus bus;

    /** By kind, a package. */
    private final Map<String, Tag> homes = new HashMap<>();

    private final List<Tag> systems;

    Packages(ArxmlTree tree, ArxmlBus bus) {
        this.tree = tree;
        this.bus = bus;
        List<Tag> all = tree.all("SYSTEM")
                .flatMap(part -> tree.at(ArxmlTree.path(part)).stream())
                .distinct()
                .toList();
        systems = all.size() == 1
                ? all
                : all.stream()
                        .filter(system -> !tree.referencesTo(bus.cluster, system, "FIBEX-ELEMENT-REF")
                                .isEmpty())
                        .toList();
        Deque<Tag> waiting = new ArrayDeque<>();
        bus.wires.values().forEach(wire -> {
            wire.frameTriggerings.values().stream()
                    .limit(MOST_VISITED)
                    .forEach(namesakes -> waiting.addAll(tree.follow(namesakes.get(0), "FRAME-REF")));
            wire.connectors.values().forEach(connector -> noteHome(ArxmlBus.ecuOf(connector)));
        });
        Set<Tag> seen = new HashSet<>();
        for (Tag next = waiting.poll(); next != null && seen.size() < MOST_VISITED; next = waiting.poll()) {
            if (seen.add(next)) {
                noteHome(next);
                next.descendants()
                        .filter(tag -> tag.name().endsWith("-REF"))
                        .flatMap(reference -> tree.at(tree.targetOf(reference)).stream())
                        .forEach(waiting::push);
            }
        }
    }

    private void noteHome(Tag element) {
        element.parent()
                .filter(list -> list.name().equals("ELEMENTS"))
                .flatMap(Tag::parent)
                .ifPresent(home -> homes.putIfAbsent(element.name(), home));
    }

    /** The list for a kind of element. Takes the name of the package to add if the files have none of that kind. */
    Tag listFor(String kind, String newPackage) {
        if (!homes.containsKey(kind)) {
            tree.all(kind).findFirst().ifPresent(this::noteHome);
        }
        String relative = kind.endsWith("-PDU") ? "I-SIGNAL-I-PDU" : kind.replaceFirst("-GROUP$", "");
        Tag home = homes.get(kind);
        if (home == null) {
            home = Objects.requireNonNullElseGet(
                    homes.get(relative),
                    () -> tree.addNamed(bus.cluster.document().root().ensure("AR-PACKAGES"), "AR-PACKAGE", newPackage));
            homes.put(kind, home);
        }
        return home.ensure("ELEMENTS");
    }

    NewTag add(String kind, String name, String newPackage) {
        return listed(tree.addNamed(listFor(kind, newPackage), kind, name));
    }

    NewTag listed(NewTag element) {
        if (LISTED.matcher(element.name()).matches()) {
            systems.forEach(system ->
                    ArxmlTree.referConditionally(tree.list(system, "FIBEX-ELEMENTS"), "FIBEX-ELEMENT-REF", element));
        }
        return element;
    }

    /** Gives each new element a UUID if the file's others of its kind have one. It follows from the path, so runs agree. */
    void identifyAdditions() {
        for (Document document : tree.documents) {
            for (NewTag tag : document.additions()) {
                if (!ArxmlTree.shortName(tag).isEmpty()
                        && !document.example(tag.name())
                                .orElse(bus.cluster)
                                .attribute("UUID")
                                .isEmpty()) {
                    tag.set(
                            "UUID",
                            UUID.nameUUIDFromBytes((tag.name() + ArxmlTree.path(tag)).getBytes(StandardCharsets.UTF_8))
                                    .toString());
                }
            }
        }
    }
}
