package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.formats.patch.Attribute;
import org.flexslot.formats.patch.Document;
import org.flexslot.formats.patch.Name;
import org.flexslot.formats.patch.NewTag;
import org.flexslot.formats.patch.References;
import org.flexslot.formats.patch.Tag;
import org.flexslot.formats.patch.Uneditable;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.xml.ShortNames;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Names;

/** A FIBEX file that is being extended, by id, and its FlexRay cluster. */
final class FibexTree extends References {
    private static final Set<String> ENTITIES =
            Set.of("CHANNEL", "ECU", "CONTROLLER", "PDU", "FRAME", "SIGNAL", "PDU-TRIGGERING");
    private static final Pattern WIRING =
            Pattern.compile("PDU-TRIGGERING|INCLUDED-.*|SIGNAL-INSTANCE-REF|(IN|OUT)PUT-PORT");

    final Document document;
    final Tag cluster;
    final Map<Channel, Tag> channels = new EnumMap<>(Channel.class);

    private final Map<String, Tag> byId = new HashMap<>();

    /** Only ids of flexslot's making can clash with new ones. */
    private final Set<String> ownIds = new HashSet<>();

    /** By kind, folded. */
    private final Map<String, Set<String>> shortNames = new HashMap<>();

    private final Map<String, Tag> ecus = new HashMap<>();

    FibexTree(Document document, String clusterName) {
        super(List.of(document));
        this.document = document;
        document.all(ENTITIES::contains).forEach(entity -> byId.put(entity.attribute("ID"), entity));
        document.all(name -> !name.endsWith("REF"))
                .map(FibexTree::id)
                .filter(id -> id.startsWith(Extension.ID_PREFIX))
                .forEach(ownIds::add);
        cluster = document.all("CLUSTER"::equals)
                .filter(found -> name(found).equals(clusterName)
                        && found.child(ProtocolParameters.STATIC_SLOTS).isPresent())
                .findFirst()
                .orElseThrow(() -> new Uneditable("the cluster " + clusterName + " was not found in it"));
        for (Tag channel : cluster.all("CHANNEL-REF").stream()
                .flatMap(reference -> at(reference).stream())
                .toList()) {
            String stated = channel.text("FLEXRAY-CHANNEL-NAME");
            channels.putIfAbsent(
                    (stated.isEmpty() ? !channels.isEmpty() : stated.equalsIgnoreCase("B")) ? Channel.B : Channel.A,
                    channel);
        }
        document.all("ECU"::equals)
                // Of two namesakes, the one on this bus counts.
                .sorted(Comparator.comparing(ecu -> Channel.BOTH.stream()
                        .noneMatch(channel -> connectorOf(ecu, channel).isPresent())))
                .forEach(ecu -> ecus.putIfAbsent(name(ecu), ecu));
        document.alias(usual("fx", "").namespace(), document.root().fullName().namespace());
        cluster.child("SHORT-NAME")
                .ifPresent(own -> document.alias(
                        usual("ho", "").namespace(), own.fullName().namespace()));
        cluster.child(ProtocolParameters.STATIC_SLOTS)
                .ifPresent(own -> document.alias(
                        usual("flexray", "").namespace(), own.fullName().namespace()));
    }

    /** A name in one of the namespaces of an export. */
    static Name usual(String prefix, String local) {
        return new Name(requireNonNull(XmlOut.NAMESPACES.get(prefix)), prefix, local);
    }

    static String id(Tag tag) {
        return tag.attribute("ID");
    }

    /** As the reader has it. */
    static String name(Tag entity) {
        String name = Names.clean(
                id(entity).startsWith(Extension.ID_PREFIX)
                                && !entity.text("LONG-NAME").isEmpty()
                        ? entity.text("LONG-NAME")
                        : entity.text("SHORT-NAME"));
        return name.isEmpty() ? Names.clean(id(entity)) : name;
    }

    /** 0 if there is none. */
    static int number(Tag parent, String child) {
        return parent.child(child).map(FibexTree::number).orElse(0);
    }

    static int number(Tag tag) {
        return (int) Quantities.whole(tag.text(), Integer.MAX_VALUE);
    }

    boolean lacksPdus() {
        return FibexSchema.lacksPdus(document.root().attribute("VERSION"));
    }

    Optional<Tag> at(Tag reference) {
        return Optional.ofNullable(byId.get(targetOf(reference)));
    }

    Optional<Tag> follow(Tag from, String reference) {
        return from.child(reference).flatMap(this::at);
    }

    static boolean refers(Tag from, String reference, Tag target) {
        return from.children(reference)
                .anyMatch(found -> found.attribute("ID-REF").equals(id(target)));
    }

    static void refer(Tag from, String reference, Tag target) {
        from.add(usual("fx", reference)).set("ID-REF", id(target));
    }

    Tag channel(Channel channel) {
        return Optional.ofNullable(channels.get(channel))
                .orElseThrow(() -> new Uneditable("its cluster has no channel " + channel));
    }

    private Optional<Tag> connectorOf(Tag ecu, Channel channel) {
        return ecu.items("CONNECTORS").stream()
                .filter(connector ->
                        channels.containsKey(channel) && refers(connector, "CHANNEL-REF", channel(channel)))
                .findFirst();
    }

    Tag ecu(String name) {
        return Optional.ofNullable(ecus.get(name))
                .orElseThrow(() -> new Uneditable("the ECU " + name + " was not found in it"));
    }

    /** One that is new on this bus may be on another already. */
    Tag ensureEcu(String name) {
        return ecus.computeIfAbsent(name, key -> {
            NewTag ecu = listOf("ECU").add("ECU");
            baptise(ecu, name);
            return ecu;
        });
    }

    Tag connector(String ecu, Channel channel) {
        return connectorOf(ecu(ecu), channel)
                .orElseThrow(() -> new Uneditable(ecu + " has no connector on channel " + channel));
    }

    /** The one that its connectors on this cluster name, or else its first. */
    Optional<Tag> controller(String ecu) {
        return Channel.BOTH.stream()
                .flatMap(channel -> connectorOf(ecu(ecu), channel).stream())
                .flatMap(connector -> follow(connector, "CONTROLLER-REF").stream())
                .findFirst()
                .or(() -> ecu(ecu).items("CONTROLLERS").stream().findFirst());
    }

    /** The file's list of a kind of entity, which is added if it is missing. */
    Tag listOf(String kind) {
        return switch (kind) {
            case "CODING" -> document.root().ensure("PROCESSING-INFORMATION", "CODINGS");
            case "UNIT" -> {
                Tag outer = document.root().ensure("PROCESSING-INFORMATION");
                yield outer.child("UNIT-SPEC")
                        .orElseGet(() -> outer.add(usual("ho", "UNIT-SPEC")))
                        .ensure("UNITS");
            }
            default -> document.root().ensure("ELEMENTS", kind + "S");
        };
    }

    /** Gives a new element an id that says what it is, and that nothing else has. */
    NewTag identify(NewTag tag, String what) {
        String stem = Extension.ID_PREFIX
                + Pattern.compile("[A-Z]+")
                        .matcher(tag.name())
                        .results()
                        .map(word ->
                                word.group().charAt(0) + Names.fold(word.group().substring(1)))
                        .collect(Collectors.joining())
                + "_" + ShortNames.of(List.of(what)).get(0);
        String id = stem;
        for (int suffix = 2; !ownIds.add(id); suffix++) {
            id = stem + "_" + suffix;
        }
        byId.put(id, tag);
        return tag.set("ID", id);
    }

    /** Gives a new entity a short name that no other of its kind has, and keeps the user's as the long one if they differ. */
    void baptise(NewTag entity, String name) {
        Set<String> taken = shortNames.computeIfAbsent(
                entity.name(),
                kind -> document.all(kind::equals)
                        .filter(other -> !other.equals(entity))
                        .map(other -> Names.fold(other.text("SHORT-NAME")))
                        .collect(Collectors.toCollection(HashSet::new)));
        String stem = ShortNames.of(List.of(name)).get(0);
        String shortName = stem;
        for (int suffix = 2; !taken.add(Names.fold(shortName)); suffix++) {
            shortName = stem + "_" + suffix;
        }
        entity.children().stream()
                .filter(child -> child.name().matches("(SHORT|LONG)-NAME"))
                .toList()
                .forEach(Tag::remove);
        entity.add(usual("ho", "SHORT-NAME")).setText(shortName);
        if (!shortName.equals(name)) {
            entity.add(usual("ho", "LONG-NAME")).setText(name);
        }
        identify(entity, shortName);
    }

    /** Says which FlexRay type a new element has, if the file says that of its cluster. */
    void type(NewTag tag, String type) {
        cluster.attributes().stream()
                .filter(attribute -> attribute.type().isPresent())
                .forEach(
                        attribute -> tag.set(new Attribute(attribute.name(), "", Optional.of(usual("flexray", type)))));
    }

    @Override
    protected Optional<String> keyOf(Tag tag) {
        return Optional.of(id(tag)).filter(id -> !id.isEmpty());
    }

    @Override
    protected String targetOf(Tag reference) {
        return reference.attribute("ID-REF");
    }

    @Override
    protected Tag holderOf(Tag reference) {
        return reference
                .lineage()
                .filter(tag ->
                        tag.parent().filter(list -> list.name().endsWith("S")).isPresent())
                .findFirst()
                .filter(item -> !ENTITIES.contains(item.name()) || item.name().equals("PDU-TRIGGERING"))
                .orElse(reference);
    }

    @Override
    protected boolean isWiring(String holder) {
        return WIRING.matcher(holder).matches();
    }

    /** A port that lists nothing would take everything. */
    @Override
    protected void afterRemoving(Tag holder) {
        holder.parent()
                .filter(list -> !list.isPresent())
                .flatMap(Tag::parent)
                .filter(outer -> outer.name().matches("INCLUDED-PDU|INPUT-PORT"))
                .ifPresent(this::discard);
    }
}
