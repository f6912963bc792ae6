package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.Role;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/** Makes one database of all files and settings. */
final class DatabaseAssembler {
    private final Source source;
    private final Settings settings;
    private final SignalMerger merger;

    /** By PDU as a reader made it, the same with the merged signals. */
    private final IdentityHashMap<Pdu, Pdu> renumbered = new IdentityHashMap<>();

    DatabaseAssembler(Source source, Settings fallback) {
        this.source = source;
        settings = source.chosen().over(source.stated()).over(fallback);
        PagePlaces.settle(source);
        merger = new SignalMerger(source);
    }

    Database assemble(String files) {
        Cluster cluster = new ClusterSettings(settings, source).cluster();
        for (Settings.Entry entry : settings.all(Settings.Key.VARIANTS)) {
            Names.split(entry.value(), source::isVariant).forEach(name -> source.variant(name, entry.where()));
        }
        List<Node> nodes = new NodeRoster(source, settings, merger.signals())
                .nodes(cluster.singleChannel().orElse(false));
        source.errors().throwIfAny();
        // A database is kept by a tool, which does not misspell.
        boolean isTyped = !source.columns().isEmpty();
        List<String> ecus = nodes.stream()
                .filter(node -> node.role() != Role.GATEWAY)
                .map(Node::name)
                .toList();
        source.findings()
                .notice(
                        files,
                        isTyped ? Misspellings.among(ecus) : List.of(),
                        "pair(s) of ECUs may be one, misspelt. They are taken as two");
        source.findings()
                .notice(
                        files,
                        isTyped ? Misspellings.among(source.variants()) : List.of(),
                        "pair(s) of variants may be one, misspelt. They are taken as two");
        List<Signal> signals = merger.signals().stream()
                .map(signal -> spellOutEverybody(signal, ecus))
                .toList();
        List<Pdu> messages = messages(signals);
        return new Database(cluster, source.variants(), nodes, signals, messages, frames());
    }

    private static Signal spellOutEverybody(Signal signal, List<String> ecus) {
        return signal.receivers().contains(NodeNames.EVERYBODY)
                ? signal.withReceivers(ecus.stream()
                        .filter(ecu -> !ecu.equals(signal.sender()))
                        .toList())
                : signal;
    }

    /** Messages of one name are one if they share a signal. */
    private List<Pdu> messages(List<Signal> signals) {
        if (!merger.mergedAny()) {
            return source.messages();
        }
        List<Pdu> messages = new ArrayList<>();
        Map<String, Integer> byNameAndSignal = new HashMap<>();
        int[] merged = new int[source.messages().size()];
        for (int m = 0; m < merged.length; m++) {
            Pdu message = merged(source.messages().get(m));
            List<String> keys = message.signals().isEmpty()
                    ? List.of(message.name())
                    : message.signals().stream()
                            .map(instance -> message.name() + "\n" + instance.signal())
                            .toList();
            int index = keys.stream()
                    .map(byNameAndSignal::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(messages.size());
            if (index == messages.size()) {
                messages.add(union(message, message, signals));
            } else {
                messages.set(index, union(messages.get(index), message, signals));
            }
            keys.forEach(key -> byNameAndSignal.put(key, index));
            merged[m] = index;
        }
        for (int m = 0; m < merged.length; m++) {
            Pdu own = merged(source.messages().get(m));
            // A frame keeps the layout of its own file, which another variant's may add to.
            renumbered.put(
                    source.messages().get(m),
                    own.signals().equals(messages.get(merged[m]).signals()) ? messages.get(merged[m]) : own);
        }
        return messages;
    }

    private Pdu merged(Pdu pdu) {
        return pdu.holding(pdu.signals().stream()
                        .filter(at -> !merger.hasOutgrownItsPlace(at.signal()))
                        .toList())
                .atLeastEvery(pdu.signals().stream()
                        .mapToLong(at -> merger.restatedPeriod(at.signal()))
                        .min()
                        .orElse(Long.MAX_VALUE))
                .renumbered(merger::indexOf);
    }

    private static Pdu union(Pdu first, Pdu second, List<Signal> signals) {
        Map<Integer, SignalInstance> instances = new LinkedHashMap<>();
        Stream.concat(first.signals().stream(), second.signals().stream())
                .forEach(instance -> instances.putIfAbsent(instance.signal(), instance));
        boolean isSecondTheOrigin = !instances.isEmpty()
                && !second.sender().equals(first.sender())
                && signals.get(instances.keySet().iterator().next()).sender().equals(second.sender());
        Pdu main = isSecondTheOrigin ? second : first;
        return new Pdu(
                main.name(),
                Math.max(first.bytes(), second.bytes()),
                main.kind(),
                main.id(),
                main.sender(),
                main.timing(),
                List.copyOf(instances.values()),
                Stream.concat(first.groups().stream(), second.groups().stream())
                        .distinct()
                        .toList(),
                main.comment(),
                first.isProtected() || second.isProtected());
    }

    /** Extracts for several ECUs each have the frames that their ECU sends or reads. */
    private List<Frame> frames() {
        if (!merger.mergedAny()) {
            return source.frames();
        }
        Map<List<Object>, Frame> frames = new LinkedHashMap<>();
        for (Frame frame : source.frames()) {
            frames.merge(
                    List.of(frame.name(), frame.channel(), frame.timings(), frame.variants()),
                    frame.withPdus(pdu -> renumbered.computeIfAbsent(pdu, key -> key.renumbered(merger::indexOf))),
                    DatabaseAssembler::union);
        }
        return List.copyOf(frames.values());
    }

    private static Frame union(Frame first, Frame second) {
        Frame main = first.sender().isEmpty() ? second : first;
        List<String> readers = Stream.concat(first.readers().stream(), second.readers().stream())
                .distinct()
                .toList();
        return new Frame(
                main.name(),
                main.bytes(),
                main.kind(),
                main.channel(),
                main.timings(),
                main.sender(),
                readers,
                main.pdus(),
                main.variants(),
                main.flags());
    }
}
