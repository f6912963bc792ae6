package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Profile;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;

/** Rule P6 in the solver's terms: the message buffers that each sender needs in its busiest variant. */
public final class Buffers {
    private static final Comparator<Placement> BY_SHARE =
            Comparator.comparingLong(p -> ((long) p.channel().index() << 60) | ((long) p.slot() << 20) | p.sender());

    private final Network network;
    private final Schedule schedule;
    private final List<Placement> placements;
    private final VariantSet[] sentIn;
    private final VariantSet[] forwardedIn;
    private final int gatewayNode;
    private final int[] slots;
    private final int[] triggerings;

    public Buffers(Network network, Schedule schedule) {
        this.network = network;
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
        for (int i = 0; i < sentIn.length; i++) {
            Placement p = placements.get(i);
            sentIn[i] = p.transmission() < 0
                    ? network.ecu(p.sender()).variants()
                    : network.variantsOf(p, schedule.assignment());
            if (p.isImage()) {
                forwardedIn[p.transmission()] = sentIn[i];
            }
        }
        slots = new int[network.senders().size()];
        triggerings = new int[slots.length];
        Arrays.stream(network.allVariants().toArray()).forEach(this::count);
    }

    private void count(int variant) {
        int[] slotCount = new int[slots.length];
        int[] frameCount = new int[slots.length];
        int[] lastSlot = new int[slots.length];
        long[] cycles = new long[slots.length];

        long baseCycles = 1;
        for (int i = 0; i < sentIn.length; i++) {
            Placement p = placements.get(i);
            if (sentIn[i].contains(variant)) {
                int period = p.transmission() < 0
                        ? 1
                        : network.transmission(p.transmission()).period();
                baseCycles |= Cycles.framesApart(period, p.cycle());
                markNodes(p, variant, Cycles.of(period, p.cycle()), cycles);
            }
            if (i + 1 == sentIn.length || BY_SHARE.compare(p, placements.get(i + 1)) != 0) {
                int slot = 2 * p.slot() + p.channel().index();
                for (int node = 0; node < cycles.length; node++) {
                    if (cycles[node] != 0) {
                        frameCount[node] += Long.bitCount(cycles[node] & baseCycles);
                        slotCount[node] += lastSlot[node] == slot ? 0 : 1;
                        lastSlot[node] = slot;
                        cycles[node] = 0;
                    }
                }
                baseCycles = 1;
            }
        }
        network.events().stream()
                .filter(event -> event.variants().contains(variant))
                .forEach(event -> countEvent(event, variant, frameCount));
        Arrays.setAll(slots, node -> Math.max(slots[node], slotCount[node]));
        Arrays.setAll(triggerings, node -> Math.max(triggerings[node], frameCount[node]));
    }

    /** Each is a triggering of its own. With reuse they can share ids, which is left to the dynamic segment's search. */
    private void countEvent(Transmission event, int variant, int[] frameCount) {
        Assignment assignment = schedule.assignment();
        int channels = assignment.of(event.sender()) != Wiring.AB
                ? 1
                : (int) Math.max(
                        1,
                        Channel.BOTH.stream()
                                .filter(channel -> event.faultTolerant()
                                        || !network.neededOn(channel, event, assignment)
                                                .isEmpty())
                                .count());
        frameCount[event.sender()] += channels;
        frameCount[gatewayNode] += network.forwardedIn(event, assignment).contains(variant) ? 2 : 0;
        for (int receiver : event.receivers()) {
            if (network.ecu(receiver).variants().contains(variant)) {
                frameCount[receiver] += network.ecu(receiver).isCommon() ? channels : 1;
            }
        }
    }

    private void markNodes(Placement p, int variant, long mask, long[] cycles) {
        cycles[p.isImage() ? gatewayNode : p.sender()] |= mask;
        if (p.transmission() >= 0) {
            for (int receiver : network.transmission(p.transmission()).receivers()) {
                cycles[receiver] |= network.reads(receiver, p, schedule.assignment(), variant) ? mask : 0;
            }
            cycles[gatewayNode] |= !p.isImage() && forwardedIn[p.transmission()].contains(variant) ? mask : 0;
        }
    }

    /** By how many buffers all nodes together exceed their limits. */
    public int excess() {
        Profile profile = network.bus().profile();
        int[] needed = profile.buffers().reuse() ? slots : triggerings;
        return IntStream.range(0, needed.length)
                .map(node -> Math.max(0, needed[node] - profile.buffers().of(network.senderName(node))))
                .sum();
    }

    /** Those of the node that has the most. */
    public int mostTriggerings() {
        return Arrays.stream(triggerings).max().orElse(0);
    }
}
