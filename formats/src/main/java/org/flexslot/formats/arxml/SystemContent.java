package org.flexslot.formats.arxml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.xml.ShortNames;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.jspecify.annotations.Nullable;

/** What one variant's system description holds, under the short names by which its parts refer to each other. */
final class SystemContent {
    /** An I-signal: one signal in one I-PDU. */
    record Mapped(String name, SignalInstance instance) {}

    /** An I-PDU with signals: a whole PDU, or one page or the static part of a multiplexed one. */
    record Part(String name, Optional<Long> code, List<Mapped> signals) {}

    /** A PDU as it is written. Without a selector it has one part, under the same short name. */
    record Message(String name, Pdu pdu, Optional<SignalInstance> selector, List<Part> parts) {
        String kind() {
            return selector.isPresent()
                    ? "MULTIPLEXED-I-PDU"
                    : pdu.kind().equals("NM")
                            ? "NM-PDU"
                            : pdu.kind().equals("TPL") && pdu.signals().isEmpty() ? "N-PDU" : "I-SIGNAL-I-PDU";
        }
    }

    /** A frame without its triggering. One that is sent on both channels is written once. */
    record Layout(String name, int bytes, String kind, List<Frame.PduInstance> pdus, boolean isBigEndian) {
        static Layout of(Frame frame) {
            return new Layout(
                    frame.name(), frame.bytes(), frame.kind(), frame.pdus(), frame.has(Frame.Flag.BIG_ENDIAN_PDUS));
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Layout that
                    && name.equals(that.name)
                    && bytes == that.bytes
                    && kind.equals(that.kind)
                    && pdus.equals(that.pdus)
                    && isBigEndian == that.isBigEndian;
        }
    }

    final Database database;
    final int variant;
    final List<Frame> frames;
    final List<Node> nodes;
    final List<String> signalNames;
    final List<Message> messages = new ArrayList<>();
    final Map<Layout, String> layouts = new LinkedHashMap<>();

    private final Map<String, String> nodeNames = new HashMap<>();
    private final Map<String, List<Message>> byName = new HashMap<>();
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> suffixes = new HashMap<>();

    SystemContent(Database database, int variant) {
        this.database = database;
        this.variant = variant;
        frames = database.framesIn(variant);
        nodes = database.nodes().stream()
                .filter(node -> node.wiring().isPresent() && Database.includes(node.variants(), variant))
                .toList();
        signalNames = ShortNames.forAutosar(
                database.signals().stream().map(Signal::name).toList());
        database.nodes().forEach(node -> nodeNames.put(node.name(), unique("ecu", node.name())));
        Stream.concat(
                        database.messages().stream()
                                .filter(pdu -> pdu.signals().isEmpty()
                                        || pdu.signals().stream().anyMatch(this::has)),
                        frames.stream().flatMap(frame -> frame.pdus().stream()).map(Frame.PduInstance::pdu))
                .forEachOrdered(this::message);
        frames.forEach(frame -> layouts.computeIfAbsent(Layout.of(frame), layout -> unique("frame", layout.name())));
    }

    boolean has(SignalInstance instance) {
        return Database.includes(database.signal(instance.signal()).variants(), variant);
    }

    /** A short name that no other of its kind has. */
    String unique(String kind, String wanted) {
        String stem = ShortNames.forAutosar(List.of(wanted)).get(0);
        String name = stem;
        while (!taken.add(kind + "/" + Names.fold(name))) {
            name = stem + "_" + (suffixes.merge(kind + "/" + Names.fold(stem), 1, Integer::sum) + 1);
        }
        return name;
    }

    String nodeName(String node) {
        return requireNonNull(nodeNames.get(node));
    }

    Message message(Pdu pdu) {
        List<Message> namesakes = byName.computeIfAbsent(pdu.name(), name -> new ArrayList<>(1));
        return namesakes.stream()
                .filter(known -> known.pdu().equals(pdu))
                .findAny()
                .orElseGet(() -> {
                    Message message = split(pdu);
                    namesakes.add(message);
                    messages.add(message);
                    return message;
                });
    }

    private Message split(Pdu pdu) {
        String name = unique("pdu", pdu.name());
        List<SignalInstance> present = pdu.signals().stream().filter(this::has).toList();
        Set<Integer> selectors = present.stream()
                .flatMap(at -> at.selection().stream())
                .map(SignalInstance.Selection::selector)
                .collect(Collectors.toSet());
        Optional<SignalInstance> selector = present.stream()
                .filter(at -> at.selection().isEmpty() && selectors.contains(at.signal()))
                .findFirst();
        if (selector.isEmpty()) {
            return new Message(name, pdu, selector, List.of(part(name, Optional.empty(), present)));
        }
        SortedMap<Long, List<SignalInstance>> pages = new TreeMap<>();
        List<SignalInstance> always = new ArrayList<>();
        for (SignalInstance at : present) {
            List<Long> codes = pdu.conditions(at).getOrDefault(selector.get().signal(), List.of());
            codes.forEach(code -> pages.computeIfAbsent(code, page -> new ArrayList<>(List.of(selector.get())))
                    .add(at));
            if (codes.isEmpty() && !at.equals(selector.get())) {
                always.add(at);
            }
        }
        List<Part> parts = new ArrayList<>();
        pages.forEach((code, page) -> parts.add(part(unique("pdu", name + "_" + code), Optional.of(code), page)));
        if (!always.isEmpty()) {
            parts.add(part(unique("pdu", name + "_Static"), Optional.empty(), always));
        }
        return new Message(name, pdu, selector, parts);
    }

    private Part part(String name, Optional<Long> code, List<SignalInstance> instances) {
        return new Part(
                name,
                code,
                instances.stream()
                        .map(at -> new Mapped(unique("signal", signalNames.get(at.signal())), at))
                        .toList());
    }
}
