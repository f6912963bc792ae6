package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.InputException;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.TakenCells;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.compile.LeftOut;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.expand.EventFrames;
import org.flexslot.solver.expand.Expansion;

/** A bus that is kept whole. Its timing, nodes and frames pass through untouched; the search places only what is pending. */
final class ExistingBus {
    private final Database wanted;
    private final Database old;
    private final Bus bus;
    private final PendingTraffic traffic;
    private final List<Fault> inherited;
    private final Compiled compiled;

    /** Takes the input with its defaults filled in. */
    ExistingBus(Database wanted, Database stored, String files, Findings findings) {
        this.wanted = wanted;
        Profile asked = wanted.cluster().profile();
        String gateway = stored.cluster().gateway().isEmpty()
                ? asked.gateway().host()
                : stored.cluster().gateway();
        boolean isHoused =
                stored.nodes().stream().anyMatch(node -> node.name().equals(gateway) && node.role() != Role.GATEWAY);
        Profile profile = asked.withSegment(segment(asked.segment().slots(), stored));
        bus = wanted.cluster().bus().withProfile(isHoused ? profile.withGatewayHost(gateway) : profile);
        old = stored.withCluster(Cluster.of(
                stored.cluster().name(), bus, gateway, stored.cluster().parameters()));
        LeftOut.listEmpty(wanted, old.frames(), files, findings);
        traffic = new PendingTraffic(wanted, old);
        findings.notice(
                files,
                traffic.signals.stream()
                        .filter(signal ->
                                traffic.indexOf(signal) < old.signals().size()
                                        && !signal.receivers()
                                                .containsAll(old.signal(traffic.indexOf(signal))
                                                        .receivers()))
                        .map(Signal::name)
                        .toList(),
                "signal(s) must move, and lose the receivers that the input does not name. To keep those, give the baseline as an input too");
        findings.notice(
                files,
                traffic.keptAsTheyAre(),
                "signal(s) stay in place, and keep the length and the coding that they have there, although the input has a shorter length or another coding");
        Database cleared = withNewReaders(traffic.cleared);
        inherited = inheritedFaults(cleared);
        Compiled pending = compilePending(files, findings);
        compiled = pending.withProblem(
                pending.problem().around(Survey.of(wanted, cleared, pending.network(), traffic.listeners.keySet())));
        traffic.listeners.forEach((ecu, channel) -> findings.notice(
                "the new ECU " + ecu + " receives signals of the existing bus, and is taken to be on channel " + channel
                        + ", which has most of them (--pin " + ecu + "=" + channel.other() + " tries the other)"));
        if (!compiled.events().pdus().isEmpty()
                && compiled.problem().occupancy().dynamic().isEmpty()) {
            throw new InputException(
                    "the baseline does not state the number and length of its minislots, which the new event PDUs need. Export it with its cluster parameters, or give --event-gap off.");
        }
    }

    private Segment segment(int slots, Database stored) {
        int cycleCount = FrameTiming.cycleCount(stored.frames().stream().flatMap(frame -> frame.timings().stream()))
                .orElse(Limits.CYCLES);
        return new Segment.Existing(
                slots,
                wanted.cluster().profile().segment().reserved(),
                stored.cluster().slotMicros(),
                cycleCount);
    }

    /** Why the input cannot be met by adding to this bus, if it asks for another. Takes the gateway as it was stated. */
    static Optional<String> conflict(Database wanted, String gateway, Database stored) {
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
        if (!gateway.isEmpty()
                && !cluster.gateway().isEmpty()
                && !cluster.gateway().equals(gateway)) {
            return Optional.of("the baseline has " + cluster.gateway() + " as its gateway, not " + gateway);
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

    /** What the bus breaks by its own account, and what the part that stays breaks by the input's. A limit that the input adds is its own, and a missed deadline is never excused. */
    private List<Fault> inheritedFaults(Database cleared) {
        List<Fault> faults = new ArrayList<>(Validator.checkAnyLength(old, old));
        faults.removeIf(fault -> fault.rule() == Rule.P10);
        Set<Fault.Key> known = faults.stream().map(Fault::key).collect(Collectors.toSet());
        Set<String> toCome = traffic.signals.stream().map(Signal::name).collect(Collectors.toSet());
        wanted.nodes().stream()
                .map(Node::name)
                .filter(Predicate.not(cleared.nodeIndices()::containsKey))
                .forEach(toCome::add);
        Validator.checkAnyLength(wanted, cleared).stream()
                .filter(fault -> !fault.rule().isLimit() && !toCome.contains(fault.subject()) && known.add(fault.key()))
                .forEach(faults::add);
        return faults;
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

    private Compiled compilePending(String files, Findings findings) {
        Map<String, Node> ecus = pinnedEcus(traffic.cleared);
        Map<String, Integer> numbers = new HashMap<>();
        traffic.signals.forEach(signal -> numbers.put(signal.name(), numbers.size()));
        List<Pdu> messages = wanted.messages().stream()
                .filter(pdu -> bus.profile().hasPdus())
                .map(pdu -> pdu.renumbered(
                        s -> numbers.getOrDefault(wanted.signal(s).name(), -1)))
                .map(pdu -> pdu.holding(
                        pdu.signals().stream().filter(at -> at.signal() >= 0).toList()))
                .filter(pdu -> !pdu.signals().isEmpty())
                .toList();
        Profile asked = wanted.cluster().profile();
        // No schedule can help a node that had too few buffers before, but none may ask more of it.
        List<BufferLimits.OfNode> asBefore = BufferUse.of(old).stream()
                .filter(use -> use.exceeds(asked))
                .map(use -> new BufferLimits.OfNode(use.node(), use.needed(asked)))
                .toList();
        Profile profile = bus.profile()
                .withSegment(segment(old.cluster().staticSlots(), old))
                .withBuffers(asked.buffers().with(asBefore));
        Database pending = new Database(
                Cluster.of("", bus.withProfile(profile), wanted.cluster().gateway(), Map.of()),
                wanted.variants(),
                wanted.nodes().stream()
                        .map(node -> ecus.getOrDefault(node.name(), node))
                        .toList(),
                traffic.signals,
                messages,
                List.of());
        return NetworkCompiler.compileCompleted(
                pending,
                files,
                findings,
                old.messages().stream()
                        .map(pdu -> new PduLayout(pdu.name(), 0, 1, List.of()))
                        .toList());
    }

    /** What the search places. */
    Compiled compiled() {
        return compiled;
    }

    /** What the whole bus is to deliver. */
    Database wanted() {
        return wanted;
    }

    Database old() {
        return old;
    }

    List<Fault> inherited() {
        return inherited;
    }

    /** The names of the signals that leave their place. */
    List<String> resent() {
        return traffic.resent;
    }

    /** The whole bus with what the schedule adds. Takes {@link #compiled} with its PDUs decided. */
    Deployment deploy(Compiled decided, Schedule schedule) {
        TakenCells cells = new TakenCells(decided.problem().occupancy());
        Schedule inNewFrames = schedule.withPlacements(schedule.placements().stream()
                .filter(p -> cells.gapOf(p) == null)
                .toList());
        Database added = withAllPdusAsMessages(
                Expansion.staticSegment(decided, inNewFrames).database());
        IntUnaryOperator onBus = signal -> traffic.indexOf(decided.signals().get(signal));
        Database filled = GapContents.write(decided, schedule, traffic.cleared, onBus);
        boolean forwards = decided.network().forwardedEvents(schedule.assignment()) > 0
                || schedule.placements().stream().anyMatch(Placement::isImage);
        Database grown = SegmentGrowth.to(schedule.slots(), withNewReaders(filled.withNodes(nodes(added, forwards))));
        Set<String> oldNames = old.frames().stream().map(Frame::name).collect(Collectors.toSet());
        Stream<Frame> fresh = added.frames().stream()
                .map(frame -> new Frame(
                                Names.unused(frame.name(), oldNames),
                                frame.bytes(),
                                frame.kind(),
                                bus.singleChannel() ? traffic.soleChannel : frame.channel(),
                                frame.timings(),
                                frame.sender(),
                                frame.readers(),
                                frame.pdus(),
                                frame.variants())
                        .withPdus(pdu -> pdu.renumbered(onBus)));
        String gateway = old.cluster().gateway().isEmpty()
                        && grown.nodeIndices().containsKey(wanted.cluster().gateway())
                ? wanted.cluster().gateway()
                : old.cluster().gateway();
        Database whole = new Database(
                Cluster.of(old.cluster().name(), bus, gateway, grown.cluster().parameters()),
                grown.variants(),
                grown.nodes(),
                grown.signals(),
                Stream.concat(
                                grown.messages().stream(),
                                added.messages().stream().map(pdu -> pdu.renumbered(onBus)))
                        .toList(),
                Stream.concat(grown.frames().stream(), fresh).toList());
        return EventFrames.add(
                decided, schedule, FramePlaces.of(whole, wanted.cluster().gateway()));
    }

    /** Without the profile's PDUs, one holds all that a new frame has. In the user's database it is a PDU like any other. */
    private Database withAllPdusAsMessages(Database added) {
        if (bus.profile().hasPdus()) {
            return added;
        }
        Set<String> oldNames = old.messages().stream().map(Pdu::name).collect(Collectors.toSet());
        List<Frame> frames = added.frames().stream()
                .map(frame -> frame.withPdus(pdu -> new Pdu(
                        Names.unused(pdu.name(), oldNames),
                        pdu.bytes(),
                        pdu.kind(),
                        pdu.id(),
                        frame.sender(),
                        Timing.every((long) frame.timings().get(0).repetition() * bus.cycleMicros()),
                        pdu.signals(),
                        List.of(),
                        "")))
                .toList();
        return new Database(
                added.cluster(),
                added.variants(),
                added.nodes(),
                added.signals(),
                frames.stream()
                        .flatMap(frame -> frame.pdus().stream())
                        .map(Frame.PduInstance::pdu)
                        .distinct()
                        .toList(),
                frames);
    }

    /** The old ones, the new ECUs, and last a gateway that is needed. */
    private List<Node> nodes(Database added, boolean forwards) {
        Map<String, Node> nodes = new LinkedHashMap<>();
        traffic.cleared.nodes().forEach(node -> nodes.put(node.name(), node));
        added.nodes().stream()
                .filter(node -> node.role() != Role.GATEWAY || forwards)
                .forEach(node -> nodes.putIfAbsent(
                        node.name(),
                        traffic.newNode(
                                node,
                                bus.singleChannel()
                                        ? Wiring.only(traffic.soleChannel)
                                        : node.wiring().orElseThrow())));
        return nodes.values().stream()
                .sorted(Comparator.comparing(node -> node.role() == Role.GATEWAY))
                .toList();
    }

    /** A receiver that is new, or whose signal is, reads the old frames that bring it. One with two ports takes no image. */
    private Database withNewReaders(Database database) {
        Map<String, Wiring> wirings = new HashMap<>();
        database.nodes().forEach(node -> wirings.put(node.name(), node.wiring().orElseThrow()));
        Set<String> resent = Set.copyOf(traffic.resent);
        return database.withFrames(database.frames().stream()
                .map(frame -> frame.readAlsoBy(frame.pdus().stream()
                        .flatMap(held -> held.pdu().signals().stream())
                        .flatMap(at -> {
                            Signal signal = database.signal(at.signal());
                            boolean isNew = at.signal() >= old.signals().size() || resent.contains(signal.name());
                            return signal.receivers().stream()
                                    .filter(ecu -> isNew
                                            || !old.signal(at.signal())
                                                    .receivers()
                                                    .contains(ecu))
                                    .filter(ecu -> wirings.get(ecu) != Wiring.AB
                                            || signal.sender().equals(frame.sender()));
                        })
                        .filter(ecu -> !ecu.equals(frame.sender())
                                && wirings.containsKey(ecu)
                                && wirings.get(ecu).reaches(frame.channel()))
                        .toList()))
                .toList());
    }
}
