package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Occupancy;
import org.flexslot.model.problem.TakenSlot;

/** Measures a bus that exists in the search's terms: the slots that are taken, the gaps in its frames, and the buffers in use. */
final class Survey {
    /** Stands for a sender that the search does not know, or that cannot send on the channel. */
    private static final int STRANGER = -2;

    private record Slot(Channel channel, int id) {}

    private record Triggering(Frame frame, FrameTiming timing) {}

    private final Database bus;
    private final Network network;
    private final Map<String, Integer> senders = new HashMap<>();
    private final Map<Slot, List<Triggering>> bySlot =
            new TreeMap<>(Comparator.comparing(Slot::channel).thenComparingInt(Slot::id));
    private final Map<Slot, Set<String>> keySlots = new HashMap<>();

    /** By PDU, how many frames hold it. */
    private final Map<String, Integer> carriers = new HashMap<>();

    private Survey(Database bus, Network network) {
        this.bus = bus;
        this.network = network;
        network.senders().forEach(sender -> senders.put(sender.name(), senders.size()));
        for (Frame frame : bus.frames()) {
            frame.pdus().forEach(held -> carriers.merge(held.pdu().name(), 1, Integer::sum));
            frame.timings().stream()
                    .filter(this::isStatic)
                    .forEach(timing ->
                            inSlot(slotOf(frame.channel(), timing.slot())).add(new Triggering(frame, timing)));
        }
        for (Node node : bus.nodes()) {
            node.claimedSlots()
                    .filter(id -> id <= bus.cluster().staticSlots())
                    .forEach(id -> Channel.BOTH.stream()
                            .filter(node.wiring().orElse(Wiring.AB)::reaches)
                            .map(channel -> slotOf(channel, id))
                            .forEach(slot -> {
                                inSlot(slot);
                                keySlots.computeIfAbsent(slot, unused -> new HashSet<>())
                                        .add(node.name());
                            }));
        }
    }

    /** Takes what the whole bus is to deliver, the bus without what is to be placed, the network of that, and the ECUs that were wired by default. */
    static Occupancy of(Database wanted, Database bus, Network network, Set<String> listeners) {
        Survey survey = new Survey(bus, network);
        Map<String, Integer> inUse = new HashMap<>();
        BufferUse.of(bus)
                .forEach(use -> inUse.put(use.node(), use.needed(network.bus().profile())));
        return new Occupancy(
                bus.slots(),
                survey.bySlot.keySet().stream().map(survey::taken).toList(),
                survey.gaps(),
                network.senders().stream()
                        .map(sender -> inUse.getOrDefault(sender.name(), 0))
                        .toList(),
                Validator.dynamicLoad(wanted, bus),
                survey.listeners(wanted, listeners));
    }

    private Occupancy.Listeners listeners(Database wanted, Set<String> names) {
        if (names.isEmpty()) {
            return Occupancy.Listeners.NONE;
        }
        Stream<String> sources = wanted.signals().stream()
                .filter(signal -> !names.contains(signal.sender())
                        && signal.receivers().stream().anyMatch(names::contains))
                .map(Signal::sender);
        return new Occupancy.Listeners(
                numbers(names.stream()),
                numbers(Stream.concat(
                        sources, Stream.of(network.ecu(network.gateway()).name()))));
    }

    private List<Integer> numbers(Stream<String> names) {
        return names.map(senders::get)
                .filter(Objects::nonNull)
                .distinct()
                .sorted()
                .toList();
    }

    private boolean isStatic(FrameTiming timing) {
        return timing.slot() >= 1 && timing.slot() <= bus.cluster().staticSlots();
    }

    /** A bus with one channel may call it B. */
    private Slot slotOf(Channel channel, int id) {
        return new Slot(network.bus().singleChannel() ? Channel.A : channel, id);
    }

    private List<Triggering> inSlot(Slot slot) {
        return bySlot.computeIfAbsent(slot, unused -> new ArrayList<>());
    }

    /** A slot that is in disorder is closed in all cycles, so that nothing new adds to its faults. */
    private TakenSlot taken(Slot slot) {
        List<Triggering> sent = inSlot(slot);
        long cycles = sent.stream()
                .mapToLong(each -> each.timing().cycles(Limits.CYCLES))
                .reduce(0, (a, b) -> a | b);
        List<Integer> users = users(sent.stream().map(Triggering::frame).toList());
        if (!isOrderly(slot)) {
            return new TakenSlot(slot.channel(), slot.id(), Cycles.ALL, TakenSlot.ANYBODY, users);
        } else if (isShared(slot)) {
            return new TakenSlot(slot.channel(), slot.id(), cycles, TakenSlot.ANYBODY, users);
        }
        int keeper = sent.isEmpty()
                ? sender(owners(slot).iterator().next(), slot.channel())
                : sender(sent.get(0).frame());
        return keeper == STRANGER || cycles == Cycles.ALL
                ? new TakenSlot(slot.channel(), slot.id(), Cycles.ALL, TakenSlot.ANYBODY, users)
                : new TakenSlot(slot.channel(), slot.id(), cycles, keeper, users);
    }

    private Set<String> owners(Slot slot) {
        Set<String> owners = new HashSet<>(keySlots.getOrDefault(slot, Set.of()));
        inSlot(slot).forEach(each -> owners.add(each.frame().sender()));
        return owners;
    }

    /** Whether its frames never meet, have repetitions that new ones can be fitted between, and have the senders that it may have. */
    private boolean isOrderly(Slot slot) {
        long cycles = 0;
        for (Triggering each : inSlot(slot)) {
            long own = each.timing().cycles(Limits.CYCLES);
            if (Integer.bitCount(each.timing().repetition()) != 1 || (cycles & own) != 0) {
                return false;
            }
            cycles |= own;
        }
        return (isShared(slot) || owners(slot).size() == 1)
                && !network.bus().profile().isReserved(slot.channel(), slot.id());
    }

    private int sender(String name, Channel channel) {
        int sender = senders.getOrDefault(name, STRANGER);
        boolean isWired = sender != STRANGER
                && (network.bus().singleChannel()
                        ? sender != network.gateway()
                        : network.ecu(sender).role().allows(Wiring.AB)
                                || network.ecu(sender).role() == Role.pinnedTo(channel));
        return isWired ? sender : STRANGER;
    }

    /** Where an ECU houses the gateway, the frames that hold nothing but images are the gateway's. */
    private int sender(Frame frame) {
        int sender = sender(frame.sender(), frame.channel());
        List<Signal> signals = frame.pdus().stream()
                .flatMap(held -> held.pdu().signals().stream())
                .map(at -> bus.signal(at.signal()))
                .toList();
        boolean forwards = !signals.isEmpty()
                && signals.stream().noneMatch(signal -> signal.sender().equals(frame.sender()));
        return sender == network.gatewayNode() && forwards ? network.gateway() : sender;
    }

    private List<Integer> users(List<Frame> frames) {
        return numbers(
                frames.stream().flatMap(frame -> Stream.concat(Stream.of(frame.sender()), frame.readers().stream())));
    }

    /** Frames of one name have one layout, wherever they are sent. */
    private List<Gap> gaps() {
        return bus.frames().stream()
                .collect(Collectors.groupingBy(Frame::name, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(this::isOpen)
                .map(this::gap)
                .filter(gap -> !gap.runs().isEmpty())
                .toList();
    }

    private boolean isOpen(List<Frame> namesakes) {
        Frame first = namesakes.get(0);
        int sender = sender(first);
        // An image on its original's channel would break rule R3.
        boolean hasItsChannels =
                sender != network.gateway() || namesakes.stream().allMatch(frame -> frame.channel() == first.channel());
        return sender != STRANGER
                && hasItsChannels
                && namesakes.stream()
                        .allMatch(frame -> frame.kind().equals(Pdu.APPLICATION)
                                && sender(frame) == sender
                                && frame.bytes() == first.bytes()
                                && frame.pdus().equals(first.pdus())
                                && !frame.timings().isEmpty()
                                && frame.timings().stream()
                                        .allMatch(timing -> isStatic(timing)
                                                && timing.repetition() <= Limits.CYCLES
                                                && isOrderly(slotOf(frame.channel(), timing.slot()))
                                                && maySendIn(slotOf(frame.channel(), timing.slot()), sender)));
    }

    /** To the search, a gateway and the ECU that houses it are two senders, so a slot that has frames of both is the first's. */
    private boolean maySendIn(Slot slot, int sender) {
        return isShared(slot) || sender(inSlot(slot).get(0).frame()) == sender;
    }

    private boolean isShared(Slot slot) {
        return network.bus().protocol().sharesSlotsByCycle() && !keySlots.containsKey(slot);
    }

    private Gap gap(List<Frame> namesakes) {
        Frame first = namesakes.get(0);
        int sender = sender(first);
        List<Gap.Site> all = namesakes.stream()
                .flatMap(frame -> frame.timings().stream()
                        .map(at -> new Gap.Site(
                                slotOf(frame.channel(), at.slot()).channel(),
                                at.slot(),
                                at.baseCycle() % at.repetition(),
                                at.repetition())))
                .toList();
        List<Gap.Site> fastest = Channel.BOTH.stream()
                .flatMap(channel -> all.stream()
                        .filter(site -> site.channel() == channel)
                        .min(Comparator.comparingInt(Gap.Site::repetition))
                        .stream())
                .toList();
        boolean isPlain = all.size() == fastest.size()
                && all.stream()
                                .map(site -> List.of(site.slot(), site.cycle(), site.repetition()))
                                .distinct()
                                .count()
                        == 1;
        Predicate<Pdu> mayGrow = pdu -> pdu.kind().equals(Pdu.APPLICATION)
                && !pdu.isProtected()
                && carriers.getOrDefault(pdu.name(), 0) == namesakes.size()
                && !pdu.signals().isEmpty()
                && pdu.signals().stream()
                        .allMatch(at -> at.selection().isEmpty()
                                && bus.signal(at.signal()).sender().equals(first.sender())
                                        == (sender != network.gateway()));
        return new Gap(
                sender,
                fastest,
                isPlain,
                new FrameRoom(bus, first, namesakes.stream().anyMatch(frame -> frame.has(Frame.Flag.PREAMBLE)))
                        .runs(mayGrow),
                users(namesakes));
    }
}
