package org.flexslot.solver.compile;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.BusChange;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;

/**
 * Adds traffic to a bus that another tool designed. Its timing, nodes and frames pass through untouched; the search
 * sees only what is new, and which slots are taken.
 */
public final class ExistingBus {
    private final Database wanted;
    private final Database old;
    private final Bus bus;
    private final PendingTraffic traffic;
    private final List<Fault> inherited;

    /** The old bus with the signals that are to come, and with those of them that its gaps take. */
    private final Database filled;

    private final Compiled compiled;
    private final Problem problem;
    private final boolean hadGaps;

    private ExistingBus(Database wanted, Database stored, String files, Findings findings) {
        this.wanted = wanted;
        Bus asked = wanted.cluster().bus();
        String gateway = stored.cluster().gateway();
        boolean isHoused =
                stored.nodes().stream().anyMatch(node -> node.name().equals(gateway) && node.role() != Role.GATEWAY);
        Profile profile = asked.profile()
                .withSegment(new Segment.Existing(
                        asked.profile().segment().slots(),
                        asked.profile().segment().reserved(),
                        stored.cluster().slotMicros()));
        bus = asked.withProfile(isHoused ? profile.withGatewayHost(gateway) : profile);
        old = stored.withCluster(Cluster.of(
                stored.cluster().name(), bus, gateway, stored.cluster().parameters()));
        inherited = Validator.checkAnyLength(old, old);
        traffic = new PendingTraffic(wanted, old);
        List<Signal> pending = traffic.signals;
        Database cleared = traffic.cleared;
        Map<String, Node> ecus = pinnedEcus(cleared);
        FrameGaps gaps = new FrameGaps(cleared, bus);
        TakenSlots taken = new TakenSlots(old, bus, ecus);
        List<Signal> rest = fillGaps(gaps, compile(pending, ecus, taken, files, findings), pending);
        hadGaps = rest.stream().map(Signal::sender).distinct().anyMatch(gaps::couldHelp);
        filled = new Database(
                old.cluster(), wanted.variants(), cleared.nodes(), cleared.signals(), gaps.messages(), gaps.frames());
        compiled = compile(rest, ecus, taken, files, findings);
        if (!compiled.events().pdus().isEmpty() && Minislots.of(old.cluster()).isEmpty()) {
            throw new InputException(
                    "the baseline does not state the number and length of its minislots, which the new event PDUs need. Export it with its cluster parameters, or give --event-gap off.");
        }
        problem = new Problem(compiled.network(), List.of(), kept(taken));
    }

    /** Empty, with a notice, if the input asks for a bus that the stored one cannot become. */
    public static Optional<ExistingBus> of(Database stated, Database stored, String files, Findings findings) {
        findings.gaps().throwIfAny();
        Optional<String> conflict = conflict(NetworkCompiler.complete(stated, files, new Findings()), stored);
        conflict.ifPresent(
                why -> findings.notice(
                        why
                                + ", so only the positions of its signals are kept. Its timing, key slots and other frames are made anew or left out."));
        return conflict.isPresent()
                ? Optional.empty()
                : Optional.of(
                        new ExistingBus(NetworkCompiler.complete(stated, files, findings), stored, files, findings));
    }

    private static Optional<String> conflict(Database wanted, Database stored) {
        Bus bus = wanted.cluster().bus();
        Cluster cluster = stored.cluster();
        if (bus.cycleMicros() != cluster.cycleMicros()
                || bus.payloadBits() != cluster.payloadBits()
                || (cluster.bitRate() > 0 && bus.bitRate() != cluster.bitRate())
                || !cluster.protocol().equals(Optional.of(bus.protocol()))) {
            return Optional.of("the baseline has another cycle, payload, bit rate or protocol");
        } else if (cluster.staticSlots() > Limits.SLOTS
                || stored.frames().isEmpty()
                || !stored.variants().isEmpty()) {
            return Optional.of("the baseline is not one whole bus with a static segment");
        } else if (bus.singleChannel()) {
            return stored.nodes().stream()
                                            .flatMap(node -> node.wiring().stream())
                                            .distinct()
                                            .filter(wiring -> wiring != Wiring.AB)
                                            .count()
                                    == 1
                            && stored.nodes().stream()
                                    .noneMatch(node -> node.wiring().equals(Optional.of(Wiring.AB)))
                    ? Optional.empty()
                    : Optional.of("the baseline has two channels");
        }
        Map<String, Integer> known = stored.nodeIndices();
        return wanted.nodes().stream()
                .filter(node -> node.listed()
                        && known.containsKey(node.name())
                        && stored.nodes()
                                .get(known.getOrDefault(node.name(), 0))
                                .wiring()
                                .filter(wiring -> !node.role().allows(wiring))
                                .isPresent())
                .findFirst()
                .map(node -> "the baseline has " + node.name() + " on other channels");
    }

    private Map<String, Node> pinnedEcus(Database wired) {
        Map<String, Node> ecus = new LinkedHashMap<>();
        wanted.nodes().stream()
                .filter(node -> node.listed() && node.role() != Role.GATEWAY)
                .forEach(node -> ecus.put(node.name(), node));
        wired.nodes()
                .forEach(node -> ecus.computeIfPresent(
                        node.name(),
                        (name, ecu) -> ecu.role() == Role.FREE
                                ? ecu.withRole(Role.pinnedTo(
                                        node.wiring().orElseThrow().home()))
                                : ecu));
        return ecus;
    }

    private Compiled compile(
            List<Signal> pending, Map<String, Node> ecus, TakenSlots taken, String files, Findings findings) {
        List<Signal> signals = Stream.of(
                        taken.fillers.stream().map(TakenSlots.Filler::signal),
                        pending.stream(),
                        wanted.signals().stream().filter(signal -> signal.isEvent() && traffic.indexOf(signal) < 0))
                .flatMap(some -> some)
                .toList();
        Map<String, Integer> numbers = new HashMap<>();
        signals.forEach(signal -> numbers.put(signal.name(), numbers.size()));
        List<Pdu> messages = Stream.concat(
                        IntStream.range(0, taken.fillers.size())
                                .mapToObj(f -> Pdu.of(
                                        signals.get(f).name(),
                                        0,
                                        List.of(SignalInstance.at(f, SignalInstance.NONE, false)))),
                        wanted.messages().stream()
                                .map(pdu -> pdu.renumbered(s ->
                                        numbers.getOrDefault(wanted.signal(s).name(), -1)))
                                .map(pdu -> pdu.holding(pdu.signals().stream()
                                        .filter(at -> at.signal() >= 0)
                                        .toList()))
                                .filter(pdu -> !pdu.signals().isEmpty()))
                .toList();
        Profile free = wanted.cluster()
                .profile()
                .withSegment(new Segment.Existing(
                        old.cluster().staticSlots(),
                        taken.reserved,
                        old.cluster().slotMicros()));
        Database database = new Database(
                Cluster.of("", bus.withProfile(free), wanted.cluster().gateway(), Map.of()),
                wanted.variants(),
                wanted.nodes().stream()
                        .map(node -> ecus.getOrDefault(node.name(), node))
                        .toList(),
                signals,
                bus.profile().hasPdus() ? messages : List.of(),
                List.of());
        List<PduLayout> usedNames = old.messages().stream()
                .map(pdu -> new PduLayout(pdu.name(), 0, 1, List.of()))
                .toList();
        return NetworkCompiler.compileCompleted(
                database, files, findings, new NetworkCompiler.Earlier(usedNames, Map.of()));
    }

    /** Returns what is left. The fastest and longest go first. */
    private List<Signal> fillGaps(FrameGaps gaps, Compiled all, List<Signal> pending) {
        Network network = all.network();
        Set<Integer> placed = new HashSet<>();
        IntStream.range(0, network.transmissions().size())
                .boxed()
                .filter(t -> !TakenSlots.isFiller(network.transmission(t).name()))
                .sorted(Comparator.<Integer>comparingInt(
                                t -> network.transmission(t).period())
                        .thenComparingInt(t -> -network.transmission(t).bits()))
                .forEachOrdered(t -> {
                    if (bus.profile().hasPdus()) {
                        Pdu pdu = all.pdus()
                                .byTransmission()
                                .get(t)
                                .renumbered(s -> traffic.indexOf(all.signals().get(s)));
                        placed.addAll(
                                gaps.tryAdd(network.transmission(t), pdu)
                                        ? pdu.signals().stream()
                                                .map(SignalInstance::signal)
                                                .toList()
                                        : List.of());
                    } else if (gaps.tryAdd(
                            network.transmission(t),
                            traffic.indexOf(all.signals().get(t)))) {
                        placed.add(traffic.indexOf(all.signals().get(t)));
                    }
                });
        return pending.stream()
                .filter(signal -> !placed.contains(traffic.indexOf(signal)))
                .toList();
    }

    /** The fillers are the first transmissions. */
    private List<Placement> kept(TakenSlots taken) {
        return IntStream.range(0, taken.fillers.size())
                .mapToObj(t -> {
                    TakenSlots.Filler filler = taken.fillers.get(t);
                    return new Placement(
                            t,
                            compiled.network().transmission(t).sender(),
                            false,
                            filler.channel(),
                            filler.timing().slot(),
                            filler.timing().baseCycle(),
                            0,
                            bus.profile().updateBits() ? bus.payloadBits() - 1 : Placement.NO_UPDATE_BIT);
                })
                .toList();
    }

    /** What the search places. */
    public Compiled compiled() {
        return compiled;
    }

    public Problem problem() {
        return problem;
    }

    /** What the whole bus is to deliver. */
    public Database wanted() {
        return wanted;
    }

    public BusChange change() {
        return new BusChange(old, traffic.resent, inherited);
    }

    /** The search's bound knows nothing of gaps in frames, which were filled by a heuristic. */
    public LowerBound bound(LowerBound ofSearch) {
        LowerBound used = new LowerBound(old.slots(), LowerBound.Source.BASELINE);
        return hadGaps ? used : used.max(ofSearch);
    }

    /** The whole bus with the schedule's new frames. */
    public Deployment deploy(Schedule schedule) {
        Database added = Expansion.expand(compiled, schedule).database();
        Set<String> names = old.frames().stream().map(Frame::name).collect(Collectors.toSet());
        UnaryOperator<Pdu> renumbered = pdu -> pdu.renumbered(s -> traffic.indexOf(added.signal(s)));
        Predicate<Pdu> isNew = pdu -> pdu.signals().stream()
                .noneMatch(at -> TakenSlots.isFiller(added.signal(at.signal()).name()));
        List<Frame> fresh = added.frames().stream()
                .filter(frame ->
                        frame.pdus().stream().map(Frame.PduInstance::pdu).allMatch(isNew))
                .map(frame -> new Frame(
                                names.contains(frame.name()) ? frame.name() + "_New" : frame.name(),
                                frame.bytes(),
                                frame.kind(),
                                bus.singleChannel() ? traffic.soleChannel : frame.channel(),
                                frame.timings(),
                                frame.sender(),
                                frame.readers(),
                                frame.pdus(),
                                frame.variants())
                        .withPdus(renumbered))
                .toList();
        Map<String, Node> nodes = new LinkedHashMap<>();
        filled.nodes().forEach(node -> nodes.put(node.name(), node));
        added.nodes().stream()
                .filter(node -> node.role() != Role.GATEWAY
                        || compiled.network().forwardedEvents(schedule.assignment()) > 0
                        || fresh.stream().anyMatch(frame -> frame.sender().equals(node.name())))
                .forEach(node -> nodes.putIfAbsent(
                        node.name(),
                        traffic.newNode(
                                node,
                                bus.singleChannel()
                                        ? Wiring.only(traffic.soleChannel)
                                        : node.wiring().orElseThrow())));
        Database grown = SegmentGrowth.to(
                schedule.slots(),
                filled.withNodes(nodes.values().stream()
                        .sorted(Comparator.comparing(node -> node.role() == Role.GATEWAY))
                        .toList()));
        String gateway = nodes.containsKey(wanted.cluster().gateway())
                        && old.cluster().gateway().isEmpty()
                ? wanted.cluster().gateway()
                : old.cluster().gateway();
        return FramePlaces.of(
                new Database(
                        Cluster.of(
                                old.cluster().name(),
                                bus,
                                gateway,
                                grown.cluster().parameters()),
                        grown.variants(),
                        grown.nodes(),
                        grown.signals(),
                        Stream.concat(
                                        grown.messages().stream(),
                                        added.messages().stream().filter(isNew).map(renumbered))
                                .toList(),
                        Stream.concat(
                                        grown.frames().stream().map(frame -> withNewReaders(frame, nodes)),
                                        fresh.stream())
                                .toList()),
                wanted.cluster().gateway());
    }

    private Frame withNewReaders(Frame frame, Map<String, Node> nodes) {
        Set<String> readers = new LinkedHashSet<>(frame.readers());
        frame.pdus().stream()
                .flatMap(held -> held.pdu().signals().stream())
                .forEach(at -> filled.signal(at.signal()).receivers().stream()
                        .filter(ecu -> at.signal() >= old.signals().size()
                                || traffic.resent.contains(
                                        old.signal(at.signal()).name())
                                || !old.signal(at.signal()).receivers().contains(ecu))
                        .filter(ecu -> !ecu.equals(frame.sender())
                                && Optional.ofNullable(nodes.get(ecu))
                                        .flatMap(Node::wiring)
                                        .filter(wiring -> wiring.reaches(frame.channel()))
                                        .isPresent())
                        .forEach(readers::add));
        return new Frame(
                frame.name(),
                frame.bytes(),
                frame.kind(),
                frame.channel(),
                frame.timings(),
                frame.sender(),
                List.copyOf(readers),
                frame.pdus(),
                frame.variants());
    }
}
