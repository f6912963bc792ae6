package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Occupancy;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Route;
import org.flexslot.model.problem.TakenCells;
import org.flexslot.model.problem.TakenSlot;
import org.flexslot.model.problem.Transmission;

/** Rule P6 in the solver's terms: the message buffers that each sender needs in its busiest variant. */
public final class Buffers {
    private static final Comparator<Placement> BY_SHARE =
            Comparator.comparingLong(p -> ((long) p.channel().index() << 60) | ((long) p.slot() << 20) | p.sender());

    private final Network network;
    private final Occupancy occupancy;
    private final TakenCells cells;
    private final Schedule schedule;
    private final List<Placement> placements;
    private final VariantSet[] sentIn;
    private final VariantSet[] forwardedIn;

    /** By placement, its period, and the positions among its receivers of those that are wired to read it. */
    private final int[] periods;

    private final int[][] readers;

    private final int gatewayNode;
    private final List<Route> eventRoutes;

    /** By variant and node, the static slots that it uses. */
    private final int[][] slots;

    /** By node, in both segments. */
    private final int[] triggerings;

    /** By variant, and by event and channel, the nodes that send or read it. */
    private final int[][][] eventUsers;

    public Buffers(Problem stated, Schedule schedule) {
        Problem problem = schedule.grouping().applyTo(stated);
        this.network = problem.network();
        occupancy = problem.occupancy();
        cells = new TakenCells(occupancy);
        this.schedule = schedule;
        gatewayNode = network.gatewayNode();
        placements = new ArrayList<>(schedule.placements());
        // A key slot has its sync frame in every cycle, whatever else it holds.
        schedule.keySlots()
                .forEach(key -> network.bus()
                        .channels()
                        .forEach(channel ->
                                placements.add(new Placement(-1, key.ecu(), false, channel, key.slot(), 0, 0))));
        placements.sort(BY_SHARE);
        forwardedIn = new VariantSet[network.transmissions().size()];
        Arrays.fill(forwardedIn, VariantSet.NONE);
        sentIn = new VariantSet[placements.size()];
        periods = new int[sentIn.length];
        readers = new int[sentIn.length][];
        for (int i = 0; i < sentIn.length; i++) {
            Placement p = placements.get(i);
            periods[i] = p.transmission() < 0
                    ? 1
                    : network.transmission(p.transmission()).period();
            readers[i] = readersOf(p);
            sentIn[i] = p.transmission() < 0
                    ? network.ecu(p.sender()).variants()
                    : network.variantsOf(p, schedule.assignment());
            if (p.isImage()) {
                forwardedIn[p.transmission()] = sentIn[i];
            }
        }
        eventRoutes = Route.ofEvents(network, schedule.assignment());
        slots = new int[network.variants().size()][network.senders().size()];
        triggerings = new int[network.senders().size()];
        eventUsers = new int[slots.length][2 * network.events().size()][0];
        Arrays.stream(network.allVariants().toArray()).forEach(this::count);
    }

    private int[] readersOf(Placement p) {
        List<Integer> receivers = p.transmission() < 0
                ? List.of()
                : network.transmission(p.transmission()).receivers();
        int[] reading = new int[receivers.size()];
        int count = 0;
        for (int nth = 0; nth < reading.length; nth++) {
            if (p.isReadBy(schedule.assignment().of(receivers.get(nth)))) {
                reading[count++] = nth;
            }
        }
        return Arrays.copyOf(reading, count);
    }

    private void count(int variant) {
        long[] present = new long[network.ecus().size()];
        Arrays.setAll(present, ecu -> network.ecu(ecu).variants().contains(variant) ? Cycles.ALL : 0);
        int[] slotCount = slots[variant];
        int[] frameCount = new int[triggerings.length];
        int[] lastSlot = new int[triggerings.length];
        long[] cycles = new long[triggerings.length];

        long[] inGap = new long[triggerings.length];
        IdentityHashMap<Gap, BitSet> gapUsers = new IdentityHashMap<>();
        Arrays.setAll(slotCount, occupancy::buffersOf);
        Arrays.setAll(frameCount, occupancy::buffersOf);
        long baseCycles = 1;
        for (int i = 0; i < sentIn.length; i++) {
            Placement p = placements.get(i);
            Gap gap = p.transmission() < 0 ? null : cells.gapOf(p);
            if (gap != null && sentIn[i].contains(variant)) {
                markNodes(i, variant, present, 1, inGap);
                countGap(gap, inGap, gapUsers.computeIfAbsent(gap, key -> new BitSet()), slotCount, frameCount);
            } else if (sentIn[i].contains(variant)) {
                baseCycles |= Cycles.framesApart(periods[i], p.cycle());
                markNodes(i, variant, present, Cycles.of(periods[i], p.cycle()), cycles);
            }
            if (i + 1 == sentIn.length || BY_SHARE.compare(p, placements.get(i + 1)) != 0) {
                int slot = 2 * p.slot() + p.channel().index();
                TakenSlot taken = cells.at(p.channel(), p.slot());
                for (int node = 0; node < cycles.length; node++) {
                    if (cycles[node] != 0) {
                        frameCount[node] += Long.bitCount(cycles[node] & baseCycles);
                        slotCount[node] += lastSlot[node] == slot
                                        || (taken != null && taken.users().contains(node))
                                ? 0
                                : 1;
                        lastSlot[node] = slot;
                        cycles[node] = 0;
                    }
                }
                baseCycles = 1;
            }
        }
        eventRoutes.stream()
                .filter(route -> route.variants().contains(variant))
                .forEach(route -> countEvent(route, variant, frameCount));
        Arrays.setAll(triggerings, node -> Math.max(triggerings[node], frameCount[node]));
    }

    /** A node that starts to read a frame of an existing bus needs a buffer for it on each channel. Clears the marks. */
    private static void countGap(Gap gap, long[] marked, BitSet counted, int[] slotCount, int[] frameCount) {
        for (int node = 0; node < marked.length; node++) {
            if (marked[node] != 0 && !counted.get(node) && !gap.users().contains(node)) {
                counted.set(node);
                slotCount[node] += gap.sites().size();
                frameCount[node] += gap.sites().size();
            }
            marked[node] = 0;
        }
    }

    /** Each frame of an event is a triggering of its own, whatever its id. */
    private void countEvent(Route route, int variant, int[] frameCount) {
        Transmission pdu = network.events().get(route.transmission()).pdu();
        boolean isForwarded = route.sender() != network.gateway()
                && network.forwardedIn(pdu, schedule.assignment()).contains(variant);
        for (Channel channel : route.possibleChannels()) {
            Placement sent = network.placement(route.transmission(), route.sender(), channel, 0, 0, 0);
            int[] users = IntStream.concat(
                            IntStream.of(sent.isImage() ? gatewayNode : sent.sender()),
                            IntStream.concat(
                                    pdu.receivers().stream()
                                            .mapToInt(ecu -> ecu)
                                            .filter(ecu -> network.reads(ecu, sent, schedule.assignment(), variant)),
                                    isForwarded ? IntStream.of(gatewayNode) : IntStream.empty()))
                    .distinct()
                    .toArray();
            eventUsers[variant][2 * route.transmission() + channel.index()] = users;
            if (!route.floats() || channel == Channel.A) {
                Arrays.stream(users).forEach(node -> frameCount[node]++);
            }
        }
    }

    /** Takes the index of a placement, and all cycles or none for each ECU, as the variant has it or not. */
    private void markNodes(int i, int variant, long[] present, long mask, long[] cycles) {
        Placement p = placements.get(i);
        cycles[p.isImage() ? gatewayNode : p.sender()] |= mask;
        for (int nth : readers[i]) {
            Transmission sent = network.transmission(p.transmission());
            int reader = sent.receivers().get(nth);
            cycles[reader] |= sent.variantsFor(nth).contains(variant) ? present[reader] & mask : 0;
        }
        if (p.transmission() >= 0) {
            cycles[gatewayNode] |= !p.isImage() && forwardedIn[p.transmission()].contains(variant) ? mask : 0;
        }
    }

    /** By node, what it needs if the events have these places. With reuse, its events of one id share a buffer. */
    private int[] needed(List<EventPlace> events) {
        if (!network.bus().profile().buffers().reuse()) {
            return triggerings;
        }
        int[] needed = new int[triggerings.length];
        for (int variant = 0; variant < slots.length; variant++) {
            BitSet[] ids = Stream.generate(BitSet::new).limit(needed.length).toArray(BitSet[]::new);
            for (EventPlace place : events) {
                for (int node :
                        eventUsers[variant][2 * place.event() + place.channel().index()]) {
                    ids[node].set(2 * place.id() + place.channel().index());
                }
            }
            int[] inStatic = slots[variant];
            Arrays.setAll(needed, node -> Math.max(needed[node], inStatic[node] + ids[node].cardinality()));
        }
        return needed;
    }

    /** By how many buffers all nodes together exceed their limits, if the events have these places. */
    public int missing(List<EventPlace> events) {
        int[] needed = needed(events);
        return IntStream.range(0, needed.length)
                .map(node -> Math.max(0, needed[node] - limit(node)))
                .sum();
    }

    /** The nodes that have too few, each with what it needs. */
    public List<BufferLimits.OfNode> shortages() {
        int[] needed = needed(schedule.events());
        return IntStream.range(0, needed.length)
                .filter(node -> needed[node] > limit(node))
                .mapToObj(node -> new BufferLimits.OfNode(network.senderName(node), needed[node]))
                .toList();
    }

    private int limit(int node) {
        return network.bus().profile().buffers().of(network.senderName(node));
    }

    /** Those of the node that has the most. */
    public int mostTriggerings() {
        return Arrays.stream(triggerings).max().orElse(0);
    }
}
