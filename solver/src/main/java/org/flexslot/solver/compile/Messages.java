package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduBits;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Transmission;

/** Makes the messages of the input, and the PDUs of a baseline, into PDUs with every signal at its position (rule P1). */
final class Messages {
    private final Bus bus;
    private final List<Signal> signals;
    private final Errors errors;
    private final Map<String, Integer> indices = new HashMap<>();
    private final BitSet homed = new BitSet();
    private final List<Pdu> pdus = new ArrayList<>();

    /** Takes the signals that are scheduled. The PDUs number them in this order. */
    Messages(Bus bus, List<Signal> signals, Errors errors) {
        this.bus = bus;
        this.signals = signals;
        this.errors = errors;
        signals.forEach(signal -> indices.put(signal.name(), indices.size()));
    }

    /** Another bus may send a cyclic message in its dynamic segment, which gives the signals no period. Here they take the message's. */
    static Database withPeriodsOfMessages(Database database) {
        List<Signal> signals = new ArrayList<>(database.signals());
        for (Pdu message : database.messages()) {
            if (message.timing().isCyclic()
                    && message.signals().stream()
                            .allMatch(at -> database.signal(at.signal()).isEvent())) {
                for (SignalInstance at : message.signals()) {
                    Signal signal = signals.get(at.signal());
                    signals.set(
                            at.signal(),
                            signal.withTiming(new Timing(
                                    message.timing().period(),
                                    signal.timing().release(),
                                    signal.timing().deadline(),
                                    signal.timing().leastGap(),
                                    message.timing().sendType())));
                }
            }
        }
        return database.withSignals(signals);
    }

    /** A message is sent whole, so one cyclic signal takes the others along. */
    static Database withRiders(Database database) {
        List<Signal> signals = new ArrayList<>(database.signals());
        for (Pdu message : database.messages()) {
            Optional<Signal> slowest = message.signals().stream()
                    .map(at -> database.signal(at.signal()))
                    .filter(Signal::isSchedulable)
                    .max(Comparator.comparingLong(signal -> signal.timing().period()));
            if (slowest.isPresent()) {
                for (SignalInstance at : message.signals()) {
                    Signal s = signals.get(at.signal());
                    if (!s.isSchedulable()) {
                        Timing timing = s.timing().isCyclic()
                                ? s.timing()
                                : new Timing(
                                        slowest.get().timing().period(),
                                        s.timing().release(),
                                        s.timing().deadline(),
                                        s.timing().leastGap(),
                                        Timing.SendType.EVENT_IN_CYCLIC);
                        signals.set(
                                at.signal(),
                                new Signal(
                                        s.name(),
                                        s.sender().isEmpty() ? slowest.get().sender() : s.sender(),
                                        s.receivers(),
                                        s.bits(),
                                        timing,
                                        s.faultTolerant(),
                                        s.variants(),
                                        s.coding(),
                                        s.comment(),
                                        s.where()));
                    }
                }
            }
        }
        return database.withSignals(signals);
    }

    List<Pdu> pdus() {
        return pdus;
    }

    /** The signals that are in no PDU yet. */
    int[] loose() {
        return IntStream.range(0, signals.size())
                .filter(signal -> !homed.get(signal))
                .toArray();
    }

    /** Where a message does not say where a signal lies, a baseline may. */
    void addStated(Database database, List<PduLayout> kept, Findings findings, String files) {
        Map<String, PduLayout> byName = new HashMap<>();
        Map<String, PduLayout> bySignal = new HashMap<>();
        for (PduLayout layout : kept) {
            byName.put(layout.name(), layout);
            layout.members().forEach(member -> bySignal.put(member.signal(), layout));
        }
        Map<String, Long> namesakes =
                database.messages().stream().collect(Collectors.groupingBy(Pdu::name, Collectors.counting()));
        List<String> repeated = new ArrayList<>();

        for (Pdu stated : database.messages()) {
            Pdu message = stated.renumbered(
                    signal -> indices.getOrDefault(database.signal(signal).name(), -1));
            List<SignalInstance> own = new ArrayList<>();
            for (SignalInstance at : message.signals()) {
                if (at.signal() >= 0 && homed.get(at.signal())) {
                    repeated.add(signals.get(at.signal()).name());
                } else if (at.signal() >= 0) {
                    homed.set(at.signal());
                    own.add(at);
                }
            }
            if (!own.isEmpty()) {
                // Of messages that share a name, only their signals tell which was which.
                Optional<PduLayout> earlier = namesakes.getOrDefault(message.name(), 0L) == 1
                        ? Optional.ofNullable(byName.get(message.name()))
                        : own.stream()
                                .map(at -> bySignal.get(signals.get(at.signal()).name()))
                                .filter(Objects::nonNull)
                                .filter(layout -> isNumbered(layout.name(), message.name()))
                                .findFirst();
                pdus.add(layOut(message, own, earlier));
            }
        }
        findings.notice(files, repeated, "signal(s) have several places in messages, and keep only the first");
    }

    private static boolean isNumbered(String name, String stem) {
        return name.matches(Pattern.quote(stem) + "(_\\d+)?");
    }

    private Pdu layOut(Pdu message, List<SignalInstance> own, Optional<PduLayout> earlier) {
        PduBits bits = new PduBits(bus, signals);
        own.stream().filter(at -> at.position() != SignalInstance.NONE).forEach(bits::add);
        checkStated(message, bits);
        message.groupUpdateBits().forEach(bits::reserve);
        List<SignalInstance> unplaced = new ArrayList<>();
        int most = message.bytes() > 0 ? message.bytes() : Limits.PAYLOAD_BITS / 8;
        for (SignalInstance at : own.stream()
                .filter(each -> each.position() == SignalInstance.NONE)
                .toList()) {
            earlier.stream()
                    .flatMap(layout -> layout.members().stream())
                    .filter(member ->
                            member.signal().equals(signals.get(at.signal()).name()))
                    .map(member -> new SignalInstance(
                            at.signal(), member.position(), member.bigEndian(), at.updateBit(), at.selection()))
                    .filter(before -> fitsBeside(before, bits, most))
                    .findFirst()
                    .ifPresentOrElse(bits::add, () -> unplaced.add(at));
        }
        for (SignalInstance at : unplaced) {
            if (!bits.tryAdd(at, most)) {
                refuse(at, message, "has no room in the " + most + " bytes of", "Lengthen or split the message");
            }
        }
        Signal first = signals.get(own.get(0).signal());
        own.stream()
                .filter(at -> !signals.get(at.signal()).sender().equals(first.sender()))
                .findFirst()
                .ifPresent(at -> refuse(
                        at,
                        message,
                        "has another sender than " + first.name() + " (" + first.sender() + ") in",
                        "Give each sender a message of its own"));
        int bytes = message.bytes() > 0
                ? message.bytes()
                : Math.max(bits.bytes(), earlier.map(PduLayout::bytes).orElse(0));
        return new Pdu(
                        earlier.map(PduLayout::name).orElse(message.name()),
                        bytes,
                        message.kind(),
                        message.id(),
                        first.sender(),
                        message.timing(),
                        List.of(),
                        message.groups(),
                        message.comment(),
                        message.isProtected())
                .holding(bits.instances());
    }

    private boolean fitsBeside(SignalInstance instance, PduBits bits, int bytes) {
        if (instance.position() < 0 || instance.position() >= 8 * bytes) {
            return false;
        }
        BitSet wanted = bitsOf(instance);
        return wanted.length() <= 8 * bytes
                && bits.instances().stream()
                        .noneMatch(other ->
                                shareAVariant(instance, other) && bitsOf(other).intersects(wanted));
    }

    private boolean shareAVariant(SignalInstance first, SignalInstance second) {
        VariantSet own = signals.get(first.signal()).variants();
        VariantSet other = signals.get(second.signal()).variants();
        return own.isEmpty() || other.isEmpty() || own.intersects(other);
    }

    private BitSet bitsOf(SignalInstance instance) {
        return instance.bits(signals.get(instance.signal()).bits());
    }

    private void checkStated(Pdu message, PduBits bits) {
        List<SignalInstance> instances = bits.instances();
        List<BitSet> taken = instances.stream().map(this::bitsOf).toList();
        for (int i = 0; i < instances.size(); i++) {
            SignalInstance at = instances.get(i);
            if (message.bytes() > 0 && taken.get(i).length() > 8 * message.bytes()) {
                refuse(
                        at,
                        message,
                        "leaves the " + message.bytes() + " bytes of",
                        "Correct its start bit or byte order, or the message's length");
            }
            for (int j = 0; j < i; j++) {
                Signal other = signals.get(instances.get(j).signal());

                if (taken.get(i).intersects(taken.get(j))
                        && shareAVariant(at, instances.get(j))
                        && !message.areExclusive(at, instances.get(j))) {
                    refuse(
                            at,
                            message,
                            "shares bits with " + other.name() + " in",
                            "Correct the start bits, or remove one of the two");
                }
            }
        }
    }

    /** A signal stays in the PDU that an earlier run gave it, unless it has outgrown its place or needs a faster one. */
    void addKept(List<PduLayout> kept, List<Transmission> bySignal, Findings findings) {
        Set<String> names = pdus.stream().map(Pdu::name).collect(Collectors.toSet());
        List<String> left = new ArrayList<>();
        for (PduLayout layout : kept) {
            PduBits bits = new PduBits(bus, signals);
            String sender = layout.members().stream()
                    .map(member -> indices.get(member.signal()))
                    .filter(Objects::nonNull)
                    .collect(Collectors.groupingBy(
                            signal -> signals.get(signal).sender(), TreeMap::new, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .orElse("");
            for (PduLayout.Member member : layout.members()) {
                Integer index = indices.get(member.signal());
                if (index == null || homed.get(index)) {
                    continue;
                }
                Signal signal = signals.get(index);
                SignalInstance at = SignalInstance.at(index, member.position(), member.bigEndian());
                if (!names.contains(layout.name())
                        && signal.sender().equals(sender)
                        && signal.bits() <= member.bits()
                        && signal.coding().isBigEndianOn(bus) == member.bigEndian()
                        && bySignal.get(index).period() >= layout.period()
                        && 8 * layout.bytes() <= bus.usableBits()
                        && fitsBeside(at, bits, layout.bytes())) {
                    bits.add(at);
                    homed.set(index);
                } else {
                    left.add(signal.name());
                }
            }
            if (!bits.instances().isEmpty()) {
                pdus.add(Pdu.of(layout.name(), layout.bytes(), bits.instances()));
            }
        }
        findings.notice(
                "the baseline",
                left,
                "signal(s) leave their PDU, since their sender, length, byte order or period no longer suits it");
    }

    private void refuse(SignalInstance at, Pdu message, String what, String remedy) {
        Signal signal = signals.get(at.signal());
        errors.add(
                signal.where(),
                "the signal " + Errors.quote(signal.name()) + " " + what + " the message "
                        + Errors.quote(message.name()),
                remedy + ", or use --profile signals");
    }
}
