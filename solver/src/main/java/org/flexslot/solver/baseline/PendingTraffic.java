package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** What an input asks for that an existing bus does not deliver yet. */
final class PendingTraffic {
    final Channel soleChannel;
    final List<Signal> signals;

    /** The names of those that the bus has, at a place that no longer serves. */
    final List<String> resent;

    /** The old bus with the pending signals listed, and in none of its frames. */
    final Database cleared;

    /** The new ECUs whose channel was taken by default. */
    final Map<String, Channel> listeners = new LinkedHashMap<>();

    private final Database wanted;
    private final Database old;
    private final Bus bus;
    private final Map<String, Integer> indices = new HashMap<>();

    PendingTraffic(Database wanted, Database old) {
        this.wanted = wanted;
        this.old = old;
        bus = old.cluster().bus();
        soleChannel =
                old.nodes().stream().flatMap(node -> node.wiring().stream()).allMatch(Wiring.B::equals)
                        ? Channel.B
                        : Channel.A;
        old.signals().forEach(signal -> indices.put(signal.name(), indices.size()));
        Database wired = old.withNodes(withListeners());
        signals = undelivered(wired);
        resent = signals.stream().map(Signal::name).filter(indices::containsKey).toList();
        cleared = withoutIdleReaders(withSignals(wired, signals));
    }

    /** Among the signals of the cleared bus, or -1. */
    int indexOf(Signal signal) {
        return indices.getOrDefault(signal.name(), -1);
    }

    /** The signals that stay, and of which the input says what cannot be changed in place. */
    List<String> keptAsTheyAre() {
        Set<String> pending = signals.stream().map(Signal::name).collect(Collectors.toSet());
        return wanted.signals().stream()
                .filter(signal -> indexOf(signal) >= 0 && !pending.contains(signal.name()))
                .filter(signal -> {
                    Signal before = old.signal(indexOf(signal));
                    return signal.bits() < before.bits()
                            || (!signal.coding().equals(Coding.RAW)
                                    && !meaning(signal).equals(meaning(before)));
                })
                .map(Signal::name)
                .toList();
    }

    private static List<Object> meaning(Signal signal) {
        Coding coding = signal.coding();
        return List.of(coding.type(), coding.unit(), coding.scales(), coding.labels());
    }

    /** A new ECU that receives existing signals goes to the channel that has the most of them. */
    private List<Node> withListeners() {
        Map<String, int[]> heard = new HashMap<>();
        Map<String, Signal> asked = wanted.signals().stream().collect(Collectors.toMap(Signal::name, signal -> signal));
        for (Frame frame : old.frames()) {
            frame.pdus().stream()
                    .flatMap(held -> held.pdu().signals().stream())
                    .map(at -> asked.get(old.signal(at.signal()).name()))
                    .filter(Objects::nonNull)
                    .forEach(signal -> signal.receivers()
                            .forEach(ecu -> heard.computeIfAbsent(ecu, name -> new int[2])[
                                    frame.channel().index()]++));
        }
        Map<String, Node> nodes = new LinkedHashMap<>();
        old.nodes().stream().filter(node -> node.wiring().isPresent()).forEach(node -> nodes.put(node.name(), node));
        for (Node node : wanted.nodes()) {
            int[] counts = heard.get(node.name());
            if (counts != null && node.listed() && !nodes.containsKey(node.name())) {
                Wiring busier = counts[1] > counts[0] ? Wiring.B : Wiring.A;
                if (node.role() == Role.FREE && !bus.singleChannel()) {
                    listeners.put(node.name(), busier.home());
                }
                nodes.put(
                        node.name(),
                        newNode(
                                node,
                                bus.singleChannel()
                                        ? Wiring.only(soleChannel)
                                        : Stream.of(busier, Wiring.A, Wiring.B)
                                                .filter(node.role()::allows)
                                                .findFirst()
                                                .orElse(Wiring.AB)));
            }
        }
        return List.copyOf(nodes.values());
    }

    /** Its controller must have the timing that the others have. */
    Node newNode(Node node, Wiring wiring) {
        Map<String, String> parameters =
                old.typicalNode().map(Node::sharedParameters).orElseGet(Map::of);
        return new Node(
                node.name(),
                node.role(),
                true,
                node.variants(),
                Optional.of(wiring),
                Optional.empty(),
                parameters,
                node.comment());
    }

    /**
     * What is new, and what the bus would not serve as the input now asks. Under PDUs, their whole messages. A signal
     * of which the input asks nothing new keeps its place, even a faulty one.
     */
    private List<Signal> undelivered(Database wired) {
        Set<String> names = Validator.undelivered(wanted, wired);
        Set<String> inStatic = FramePlaces.of(old, "").places().stream()
                .map(place -> old.signal(place.signal()).name())
                .collect(Collectors.toSet());
        Map<Integer, Set<Channel>> carriedOn = new HashMap<>();
        old.frames()
                .forEach(frame -> frame.pdus()
                        .forEach(held -> held.pdu()
                                .signals()
                                .forEach(at -> carriedOn
                                        .computeIfAbsent(at.signal(), key -> new HashSet<>())
                                        .add(frame.channel()))));
        Map<String, Wiring> wirings = new HashMap<>();
        wired.nodes().forEach(node -> wirings.put(node.name(), node.wiring().orElseThrow()));
        for (Signal signal : wanted.signals()) {
            int index = indexOf(signal);
            if (index >= 0
                    && !asksMore(signal, old.signal(index))
                    && (inStatic.contains(signal.name()) || signal.isEvent())) {
                names.remove(signal.name());
            } else if (signal.isEvent()
                    && (index < 0
                            || !serves(old.signal(index), carriedOn.getOrDefault(index, Set.of()), signal, wirings))) {
                names.add(signal.name());
            }
        }
        names.addAll(tooSlowEvents(wired));
        if (bus.profile().hasPdus()) {
            for (Pdu message : wanted.messages()) {
                List<String> members = message.signals().stream()
                        .map(at -> wanted.signal(at.signal()).name())
                        .toList();
                if (members.stream().anyMatch(names::contains)) {
                    names.addAll(members);
                }
            }
        }
        return wanted.signals().stream()
                .filter(signal -> signal.isScheduledUnder(bus.profile()) && names.contains(signal.name()))
                .map(this::withKnownCoding)
                .toList();
    }

    /** A row that only asks more of a signal does not take its meaning away. */
    private Signal withKnownCoding(Signal signal) {
        return indexOf(signal) >= 0 && signal.coding().equals(Coding.RAW)
                ? signal.withCoding(old.signal(indexOf(signal)).coding())
                : signal;
    }

    /** The event signals whose deadline or gap the input has tightened, so far that their frames miss it. */
    private List<String> tooSlowEvents(Database wired) {
        Set<String> tightened = wanted.signals().stream()
                .filter(signal -> signal.isEvent() && indexOf(signal) >= 0)
                .filter(signal -> {
                    Timing before = old.signal(indexOf(signal)).timing();
                    return signal.timing().deadline() < before.deadline()
                            || (signal.timing().leastGap() > 0
                                    && (before.leastGap() == 0
                                            || signal.timing().leastGap() < before.leastGap()));
                })
                .map(Signal::name)
                .collect(Collectors.toSet());
        if (tightened.isEmpty()) {
            return List.of();
        }
        Set<String> late = Validator.checkAnyLength(wanted, wired).stream()
                .filter(fault -> fault.rule() == Rule.P9)
                .map(Fault::subject)
                .collect(Collectors.toSet());
        return old.frames().stream()
                .flatMap(frame -> frame.pdus().stream())
                .filter(held -> late.contains(held.pdu().name()))
                .flatMap(held -> held.pdu().signals().stream())
                .map(at -> old.signal(at.signal()).name())
                .filter(tightened::contains)
                .toList();
    }

    private static boolean asksMore(Signal now, Signal before) {
        return now.bits() > before.bits()
                || !now.sender().equals(before.sender())
                || !before.receivers().containsAll(now.receivers())
                || (now.faultTolerant() && !before.faultTolerant())
                || now.timing().period() != before.timing().period()
                || now.timing().release() != before.timing().release()
                || now.timing().deadline() != before.timing().deadline()
                || (now.timing().isDueAfterEvents() && !before.timing().isDueAfterEvents());
    }

    /** Whether an event's frames are long enough, its sender's, and on every channel that needs them. */
    private boolean serves(Signal before, Set<Channel> channels, Signal now, Map<String, Wiring> wirings) {
        return !channels.isEmpty()
                && now.bits() <= before.bits()
                && now.sender().equals(before.sender())
                && (bus.singleChannel() || !now.faultTolerant() || channels.size() == 2)
                && now.receivers().stream()
                        .map(wirings::get)
                        .allMatch(wiring -> wiring == null || channels.stream().anyMatch(wiring::reaches));
    }

    /** Takes pending signals out of their old places, and gives the others any new receivers and shorter periods. */
    private Database withSignals(Database wired, List<Signal> pending) {
        List<Signal> all = new ArrayList<>(old.signals());
        Map<String, Long> periods = askedPeriods();
        for (Signal signal : wanted.signals()) {
            Integer index = indices.get(signal.name());
            if (index != null) {
                Signal before = old.signal(index);

                all.set(
                        index,
                        before.withTiming(
                                        isFaster(signal.timing(), before.timing()) ? signal.timing() : before.timing())
                                .withReceivers(Stream.concat(before.receivers().stream(), signal.receivers().stream())
                                        .distinct()
                                        .toList()));
            }
        }
        Set<Integer> lifted = new HashSet<>();
        for (Signal signal : pending) {
            int index = indices.computeIfAbsent(signal.name(), name -> all.size());
            if (index == all.size()) {
                all.add(signal);
            } else {
                all.set(index, signal);
            }
            lifted.add(index);
        }
        Predicate<Pdu> staysOnBus =
                pdu -> pdu.signals().isEmpty() || !pdu.signals().stream().allMatch(at -> lifted.contains(at.signal()));
        UnaryOperator<Pdu> thinned = pdu -> fastEnough(
                pdu.signals().stream().noneMatch(at -> lifted.contains(at.signal()))
                        ? pdu
                        : pdu.holding(pdu.signals().stream()
                                .filter(at -> !lifted.contains(at.signal()))
                                .toList()),
                periods);
        return new Database(
                old.cluster(),
                wanted.variants(),
                wired.nodes(),
                all,
                old.messages().stream().filter(staysOnBus).map(thinned).toList(),
                old.frames().stream()
                        .map(frame -> frame.holding(frame.pdus().stream()
                                        .filter(held -> staysOnBus.test(held.pdu()))
                                        .toList())
                                .withPdus(thinned))
                        .toList());
    }

    private static boolean isFaster(Timing now, Timing before) {
        return now.isCyclic() && before.isCyclic() && now.period() < before.period();
    }

    /** A frame may be sent often enough for a signal that has become faster, while its PDU is filled too seldom. */
    private Pdu fastEnough(Pdu pdu, Map<String, Long> periods) {
        return pdu.atLeastEvery(pdu.signals().stream()
                .mapToLong(at -> periods.getOrDefault(old.signal(at.signal()).name(), Long.MAX_VALUE))
                .min()
                .orElse(Long.MAX_VALUE));
    }

    /** By signal. A database gives its signals the period of their frames, so there its PDU must ask for that too. */
    private Map<String, Long> askedPeriods() {
        Map<String, Long> periods = new HashMap<>();
        wanted.signals().stream()
                .filter(signal -> signal.timing().isCyclic())
                .forEach(signal -> periods.put(signal.name(), signal.timing().period()));

        wanted.frames().stream()
                .flatMap(frame -> frame.pdus().stream())
                .map(Frame.PduInstance::pdu)
                .forEach(pdu -> pdu.signals()
                        .forEach(at -> periods.merge(
                                wanted.signal(at.signal()).name(),
                                pdu.timing().isCyclic() ? pdu.timing().period() : Long.MAX_VALUE,
                                Math::max)));

        return periods;
    }

    /** An ECU stops reading a frame once all that it took from there has left. */
    private Database withoutIdleReaders(Database thinned) {
        Map<Integer, Set<String>> forwarders = new HashMap<>();
        for (Frame frame : resent.isEmpty() ? List.<Frame>of() : old.frames()) {
            frame.signals()
                    .filter(signal -> !old.signal(signal).sender().equals(frame.sender()))
                    .forEach(signal -> forwarders
                            .computeIfAbsent(signal, key -> new HashSet<>())
                            .add(frame.sender()));
        }
        BiFunction<Database, Frame, Set<String>> takers = (database, frame) -> frame.signals()
                .boxed()
                .flatMap(signal -> Stream.concat(
                        database.signal(signal).receivers().stream(),
                        forwarders.getOrDefault(signal, Set.of()).stream()))
                .collect(Collectors.toCollection(HashSet::new));
        List<Frame> frames = new ArrayList<>(thinned.frames());
        for (int f = 0; f < frames.size(); f++) {
            Frame frame = frames.get(f);
            if (!frame.pdus().equals(old.frames().get(f).pdus())
                    && frame.pdus().stream()
                            .noneMatch(held -> held.pdu().signals().isEmpty())) {
                Set<String> idle = takers.apply(old, old.frames().get(f));
                idle.removeAll(takers.apply(thinned, frame));
                frames.set(
                        f,
                        frame.readBy(frame.readers().stream()
                                .filter(ecu -> !idle.contains(ecu))
                                .toList()));
            }
        }
        return thinned.withFrames(frames);
    }
}
