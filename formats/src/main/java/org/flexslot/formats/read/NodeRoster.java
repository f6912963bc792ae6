package org.flexslot.formats.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;

/** The nodes that the files and the settings name, with what the settings say of them. */
final class NodeRoster {
    private final Source source;
    private final Settings settings;
    private final Map<String, Node> nodes = new LinkedHashMap<>();

    /** The order decides between equal schedules: listed nodes, those with cyclic signals, and then the rest. */
    NodeRoster(Source source, Settings settings, List<Signal> signals) {
        this.source = source;
        this.settings = settings;
        for (Settings.Entry entry : settings.all(Settings.Key.ECUS)) {
            Names.split(entry.value(), name -> false)
                    .forEach(name -> nodes.put(name, Node.named(name).fittedIn(VariantSet.NONE)));
        }
        source.nodes().stream().filter(Node::listed).forEach(node -> enrol(node.name()));
        for (List<Signal> some : List.of(
                signals.stream().filter(Signal::isSchedulable).toList(),
                signals.stream().filter(signal -> !signal.isSchedulable()).toList())) {
            some.forEach(signal -> enrol(signal.sender()));
            some.forEach(signal -> signal.receivers().forEach(this::enrol));
        }
        source.nodes().forEach(node -> nodes.merge(node.name(), node, (known, stated) -> stated.mergedWith(known)));
    }

    private void enrol(String name) {
        if (!name.isEmpty() && !name.equals(NodeNames.EVERYBODY)) {
            nodes.computeIfAbsent(name, Node::named);
        }
    }

    List<Node> nodes(boolean singleChannel) {
        for (Settings.Entry entry : settings.all(Settings.Key.PRESENT)) {
            find(entry.name(), entry).ifPresent(node -> put(node.fittedIn(variants(entry))));
        }
        if (!singleChannel) {
            settings.all(Settings.Key.PIN).forEach(this::pin);
            settings.all(Settings.Key.COMMON).forEach(this::makeCommon);
        } else if (settings.get(Settings.Key.PIN).isPresent()) {
            source.notice("pins have no effect on a single channel");
        }
        return List.copyOf(nodes.values());
    }

    private VariantSet variants(Settings.Entry entry) {
        VariantSet set = VariantSet.NONE;
        for (String name : Names.split(entry.value(), source::isVariant)) {
            if (source.isVariant(name)) {
                set = set.union(VariantSet.of(source.variant(name, entry.where())));
            } else {
                source.errors()
                        .add(
                                entry.where(),
                                "no signal is in a variant " + Errors.quote(name),
                                "The variants are: " + Errors.some(source.variants()));
            }
        }
        return set;
    }

    private void pin(Settings.Entry entry) {
        if (entry.value().equalsIgnoreCase("A") || entry.value().equalsIgnoreCase("B")) {
            Channel channel = Channel.valueOf(entry.value().toUpperCase(Locale.ROOT));
            find(entry.name(), entry).ifPresent(node -> put(node.withRole(Role.pinnedTo(channel))));
        } else {
            source.errors()
                    .add(
                            entry.where(),
                            Errors.quote(entry.value()) + " is not a channel",
                            "Pin " + entry.name() + " to A or B");
        }
    }

    private void makeCommon(Settings.Entry entry) {
        for (String name : Names.split(entry.value(), nodes::containsKey)) {
            find(name, entry).ifPresent(node -> {
                if (settings.all(Settings.Key.PIN).stream()
                        .anyMatch(pin -> pin.name().equalsIgnoreCase(name))) {
                    source.errors()
                            .add(
                                    entry.where(),
                                    name + " is both common and pinned to one channel",
                                    "Drop the pin, or name other common ECUs");
                }
                put(node.withRole(Role.COMMON));
            });
        }
    }

    private void put(Node node) {
        nodes.put(node.name(), node);
    }

    private Optional<Node> find(String name, Settings.Entry entry) {
        Optional<Node> node = Optional.ofNullable(nodes.get(source.longNames().getOrDefault(name, name)))
                .or(() -> nodes.values().stream()
                        .filter(known -> known.name().equalsIgnoreCase(name))
                        .findFirst());
        if (node.isEmpty()) {
            source.errors()
                    .add(
                            entry.where(),
                            "no ECU " + Errors.quote(name) + " sends or receives a signal",
                            (source.extendsAFile() && source.originals().isEmpty()
                                            ? "Give the baseline as an input too. "
                                            : "")
                                    + "The ECUs are: " + Errors.some(nodes.keySet()));
        }
        return node;
    }
}
