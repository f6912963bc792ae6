package org.flexslot.formats.diff;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.Protocol;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Transmission;
import org.jspecify.annotations.Nullable;

/** A database as statements that can be compared one by one. */
public final class Facts {
    /** What is said of some subject, and the nodes whose software holds that. */
    private record Fact(String value, Set<String> nodes) {}

    /**
     * What differs.
     *
     * @param nodes those that need new software
     */
    public record Difference(List<String> lines, SortedSet<String> nodes) {}

    private final Map<String, Fact> bySubject = new LinkedHashMap<>();

    private Facts() {}

    private void put(String subject, Object value, Collection<String> nodes) {
        bySubject.merge(
                subject,
                new Fact(value.toString(), Set.copyOf(nodes)),
                (first, next) -> new Fact(
                        Stream.concat(Pattern.compile("; ").splitAsStream(first.value()), Stream.of(next.value()))
                                .distinct()
                                .sorted()
                                .collect(Collectors.joining("; ")),
                        Stream.concat(first.nodes().stream(), next.nodes().stream())
                                .collect(Collectors.toSet())));
    }

    /** As much of a bus as a schedule.json states: no frames, no meaning of signals, and not who receives them. */
    public static Facts ofSchedule(Baseline baseline) {
        Facts facts = new Facts();
        Database bus = baseline.bus();
        Set<String> everyone = baseline.wirings().keySet();
        facts.putBus(bus.cluster(), everyone);
        facts.put("static slots", bus.cluster().staticSlots(), everyone);
        baseline.wirings().forEach((ecu, wiring) -> facts.put("channels of " + ecu, wiring, Set.of(ecu)));
        baseline.keySlots().forEach((ecu, slot) -> facts.put("key slot of " + ecu, slot, Set.of(ecu)));
        Deployment segment = FramePlaces.of(bus, baseline.gateway());
        for (SignalPlace p : inOrderOfPdus(segment)) {
            Signal signal = bus.signal(p.signal());
            facts.put(
                    "place of " + signal.name() + " on " + p.channel(),
                    signal.bits() + " bits at " + p.offset() + " of " + timing(p.slot(), p.baseCycle(), p.repetition()),
                    Set.of(segment.senderName(p)));
        }
        Map<List<Object>, Integer> copies = new HashMap<>();
        for (PduPlace p : baseline.pduPlaces()) {
            int copy = copies.merge(List.of(p.pdu().name(), p.channel()), 1, Integer::sum) - 1;
            if (p.updateBit() >= 0) {
                facts.put(
                        "update bit of " + Transmission.nameOfCopy(p.pdu().name(), copy) + " on " + p.channel(),
                        p.updateBit(),
                        Set.of(p.sender()));
            }
        }
        for (PduPlace p : baseline.eventPlaces()) {
            facts.put(
                    "dynamic frame of " + p.pdu().name() + " on " + p.channel(),
                    timing(p.slot(), p.baseCycle(), p.repetition()),
                    Set.of(p.sender()));
        }
        return facts;
    }

    /** As schedule.json lists them: the signals of a PDU stay together on each channel. */
    private static List<SignalPlace> inOrderOfPdus(Deployment segment) {
        @Nullable Pdu[] homes = segment.database().messageBySignal();
        Comparator<SignalPlace> byPdu = Comparator.comparingInt(place -> {
            Pdu home = homes[place.signal()];
            return home == null ? place.signal() : home.signals().get(0).signal();
        });
        return segment.places().stream()
                .sorted(byPdu.thenComparing(SignalPlace::isImage).thenComparing(SignalPlace::channel))
                .toList();
    }

    public static Facts of(Database database) {
        Facts facts = new Facts();
        List<String> everyone = database.nodes().stream().map(Node::name).toList();
        facts.putBus(database.cluster(), everyone);
        database.cluster()
                .parameters()
                .forEach((name, value) -> facts.putParameter(name, "the cluster", value, everyone));
        for (Node node : database.nodes()) {
            Set<String> itself = Set.of(node.name());
            facts.put(
                    "node " + node.name(),
                    node.wiring().map(wiring -> "on " + wiring).orElse("not wired"),
                    itself);
            node.keySlot()
                    .ifPresent(key -> facts.put(
                            "key slot of " + node.name(),
                            key.slot() + (key.coldStart() ? ", cold start" : ", sync"),
                            itself));
            node.parameters().forEach((name, value) -> facts.putParameter(name, node.name(), value, itself));
        }
        database.signals().forEach(facts::putSignal);
        database.messages().forEach(pdu -> facts.putMessage(database, pdu));
        Map<List<Object>, Long> places = new LinkedHashMap<>();
        database.frames().forEach(frame -> facts.putFrame(database, frame, places));
        places.forEach((place, cycles) -> {
            Signal signal = (Signal) place.get(0);
            List<String> users = Stream.concat(
                            Stream.of((String) place.get(4)),
                            signal.receivers().stream().filter(ecu -> reaches(database, ecu, (Channel) place.get(1))))
                    .toList();
            FrameTiming.covering((Integer) place.get(2), cycles)
                    .forEach(at -> facts.put(
                            "place of " + signal.name() + " on " + place.get(1),
                            "bit " + place.get(3) + " of " + timing(at.slot(), at.baseCycle(), at.repetition()),
                            users));
        });
        return facts;
    }

    private static boolean reaches(Database database, String ecu, Channel channel) {
        return database.nodes().stream()
                .anyMatch(node -> node.name().equals(ecu)
                        && node.wiring().orElse(Wiring.AB).reaches(channel));
    }

    private void putBus(Cluster cluster, Collection<String> everyone) {
        if (cluster.cycleMicros() > 0) {
            put("cycle", Timing.millis(cluster.cycleMicros()) + " ms", everyone);
        }
        if (cluster.payloadBits() > 0) {
            put("payload", Quantities.payload(cluster.payloadBits()), everyone);
        }
        put("bit rate", cluster.bitRate() == 0 ? Bus.DEFAULT_BIT_RATE : cluster.bitRate(), everyone);
        put("protocol", cluster.protocol().orElse(Protocol.V2_1), everyone);
    }

    /** Tools write the same number in different ways. */
    private void putParameter(String name, String owner, String value, Collection<String> nodes) {
        put(
                name + " of " + owner,
                value.matches("\\d{1,30}(\\.\\d{0,30})?")
                        ? new BigDecimal(value).stripTrailingZeros().toPlainString()
                        : value,
                nodes);
    }

    private void putSignal(Signal signal) {
        List<String> users = users(signal);
        Timing timing = signal.timing();
        put(
                "signal " + signal.name(),
                signal.bits() + " bits from " + (signal.sender().isEmpty() ? "nobody" : signal.sender()),
                users);
        put(
                "timing of " + signal.name(),
                !timing.isCyclic()
                        ? "on events"
                        : "every " + Timing.millis(timing.period()) + " ms"
                                + (timing.hasWindow()
                                        ? ", from " + Timing.millis(timing.release()) + " to "
                                                + Timing.millis(timing.windowEnd()) + " ms"
                                        : ""),
                List.of(signal.sender()));
        signal.receivers().forEach(ecu -> put("receiver " + ecu + " of " + signal.name(), "", Set.of(ecu)));
        Coding coding = signal.coding();
        put(
                "coding of " + signal.name(),
                Stream.of(
                                Stream.of(Names.fold(coding.type().name()), coding.unit()),
                                coding.scales().stream()
                                        .map(scale ->
                                                range(scale.raw()) + scale.numerator() + "/" + scale.denominator()),
                                coding.labels().stream().map(label -> range(label.raw()) + label.text()),
                                coding.limits().stream()
                                        .map(limit ->
                                                "limit " + range(limit.range()).strip()),
                                coding.startValue().stream().map(start -> "start " + start.toPlainString()))
                        .flatMap(words -> words)
                        .filter(word -> !word.isEmpty())
                        .collect(Collectors.joining(", ")),
                users);
    }

    private static List<String> users(Signal signal) {
        return Stream.concat(Stream.of(signal.sender()), signal.receivers().stream())
                .toList();
    }

    private static String range(Coding.Range range) {
        return range.equals(Coding.Range.ALL)
                ? ""
                : range.lower().map(BigDecimal::toPlainString).orElse("") + ".."
                        + range.upper().map(BigDecimal::toPlainString).orElse("") + " ";
    }

    private void putMessage(Database database, Pdu pdu) {
        put(
                "PDU " + pdu.name(),
                pdu.bytes() + " bytes",
                pdu.signals().stream()
                        .flatMap(at -> users(database.signal(at.signal())).stream())
                        .toList());
        for (SignalInstance at : pdu.signals()) {
            Signal signal = database.signal(at.signal());
            put(
                    signal.name() + " in PDU " + pdu.name(),
                    "bit " + at.position() + (at.bigEndian() ? ", big-endian" : "")
                            + (at.updateBit() >= 0 ? ", update bit " + at.updateBit() : "")
                            + at.selection()
                                    .map(when -> ", if "
                                            + database.signal(when.selector()).name() + " is " + when.codes())
                                    .orElse(""),
                    users(signal));
        }
    }

    /** Gathers the cycles of each signal's places, whichever frames make them up. */
    private void putFrame(Database database, Frame frame, Map<List<Object>, Long> places) {
        for (FrameTiming at : frame.timings()) {
            String subject = "frame in " + frame.channel() + " " + timing(at.slot(), at.baseCycle(), at.repetition());
            put(
                    subject,
                    frame.name() + " from " + frame.sender() + ", " + frame.bytes() + " bytes",
                    Set.of(frame.sender()));
            frame.readers().forEach(ecu -> put("reader " + ecu + " of the " + subject, "", Set.of(ecu)));
            for (Frame.PduInstance held : frame.pdus()) {
                List<String> users = Stream.concat(
                                Stream.of(frame.sender()),
                                held.pdu().signals().stream()
                                        .flatMap(in -> database.signal(in.signal()).receivers().stream())
                                        .filter(frame.readers()::contains))
                        .toList();
                put(
                        held.pdu().name() + " in the " + subject,
                        "bit " + held.position() + (held.updateBit() >= 0 ? ", update bit " + held.updateBit() : ""),
                        users);
                held.pdu()
                        .signals()
                        .forEach(in -> places.merge(
                                List.of(
                                        database.signal(in.signal()),
                                        frame.channel(),
                                        at.slot(),
                                        held.position() + in.position(),
                                        frame.sender()),
                                at.cycles(Limits.CYCLES),
                                (a, b) -> a | b));
            }
        }
    }

    private static String timing(int slot, int baseCycle, int repetition) {
        return "slot " + slot + ", cycle " + baseCycle + "/" + repetition;
    }

    public Difference to(Facts newer) {
        List<String> lines = new ArrayList<>();
        SortedSet<String> nodes = new TreeSet<>();
        Stream.concat(bySubject.keySet().stream(), newer.bySubject.keySet().stream())
                .distinct()
                .forEachOrdered(subject -> {
                    Fact was = bySubject.get(subject);
                    Fact is = newer.bySubject.get(subject);
                    if (was == null || is == null || !was.value().equals(is.value())) {
                        String values = Stream.of(was, is)
                                .filter(Objects::nonNull)
                                .map(Fact::value)
                                .collect(Collectors.joining(" -> "));
                        lines.add((was == null ? "+ " : is == null ? "- " : "~ ")
                                + subject
                                + (values.isEmpty() ? "" : ": " + values));
                        Stream.of(was, is).filter(Objects::nonNull).forEach(fact -> nodes.addAll(fact.nodes()));
                    }
                });
        nodes.remove("");
        return new Difference(lines, nodes);
    }
}
