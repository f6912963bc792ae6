package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;

/** The rules that hold slot by slot (R6 to R8). They also apply to a part of a schedule. */
public final class SlotCheck {
    /** Naming the other party of an overlap takes a search, so only the first ones get it. */
    private static final int NAMED_OVERLAPS = 200;

    private final Network network;
    private final Schedule schedule;
    private final List<Fault> faults = new ArrayList<>();
    private final int words;
    private final int variantCount;
    private final long[] usedBits;

    private SlotCheck(Network network, Schedule schedule) {
        this.network = network;
        this.schedule = schedule;
        words = (network.bus().payloadBits() + 63) / 64;
        variantCount = network.variants().size();
        usedBits = new long[Limits.CYCLES * words * variantCount];
    }

    public static List<Fault> check(Network network, Schedule schedule) {
        SlotCheck rules = new SlotCheck(network, schedule);
        for (Channel channel : Channel.BOTH) {
            Map<Integer, List<Placement>> bySlot = new HashMap<>();
            for (Placement placement : schedule.placements()) {
                if (placement.channel() == channel && rules.checkBounds(placement)) {
                    bySlot.computeIfAbsent(placement.slot(), slot -> new ArrayList<>())
                            .add(placement);
                }
            }
            new TreeMap<>(bySlot).forEach((slot, placements) -> {
                rules.checkOverlaps(placements);
                rules.checkOwners(channel, slot, placements);
            });
        }
        return rules.faults;
    }

    /** Returns whether the placement names real bits, so that the other rules can be applied. */
    private boolean checkBounds(Placement p) {
        Transmission transmission = network.transmission(p.transmission());
        if (p.cycle() < transmission.firstCycle() || p.cycle() >= transmission.endCycle()) {
            faults.add(Fault.of(
                    Rule.R6,
                    transmission.name(),
                    "starts in cycle " + p.cycle() + " on channel " + p.channel()
                            + ", outside its window of cycles " + transmission.firstCycle() + " to "
                            + (transmission.endCycle() - 1)));
        }
        if (p.slot() < 1) {
            faults.add(Fault.of(Rule.R7, transmission.name(), "is in slot " + p.slot() + ", but slots count from 1"));
            return false;
        }
        if (p.offset() < 0 || p.offset() > network.bus().payloadBits() - transmission.bits()) {
            faults.add(Fault.of(
                    Rule.R7,
                    transmission.name(),
                    "(" + transmission.bits() + " bits at " + p.position() + ") leaves the frame of "
                            + network.bus().payloadBits() + " bits"));
            return false;
        }
        Profile profile = network.bus().profile();
        if ((profile.hasPdus() && p.offset() % 8 != 0)
                || (profile.updateBits()
                        && (p.updateBit() < 0 || p.updateBit() >= network.bus().payloadBits()))) {
            faults.add(
                    Fault.of(Rule.P2, transmission.name(), "is off a byte's start, or has no update bit in its frame"));
            return false;
        }
        return p.cycle() >= 0 && p.cycle() < Limits.CYCLES;
    }

    private void checkOverlaps(List<Placement> inSlot) {
        Arrays.fill(usedBits, 0);
        for (int i = 0; i < inSlot.size(); i++) {
            Placement placement = inSlot.get(i);
            boolean clashes = occupy(
                    placement,
                    placement.offset(),
                    network.transmission(placement.transmission()).bits());
            if (clashes || (network.bus().profile().updateBits() && occupy(placement, placement.updateBit(), 1))) {
                faults.add(Fault.of(
                        Rule.R7,
                        network.transmission(placement.transmission()).name(),
                        "(" + placement.position() + ") shares bits with " + rival(placement, inSlot.subList(0, i))));
            }
        }
    }

    /** Marks the placement's bits, and returns whether one was taken already. */
    private boolean occupy(Placement p, int offset, int bits) {
        Transmission transmission = network.transmission(p.transmission());
        int[] variants = network.variantsOf(p, schedule.assignment()).toArray();
        int last = offset + bits - 1;
        long clash = 0;
        for (int word = offset / 64; word <= last / 64; word++) {
            long mask = (-1L << Math.max(0, offset - 64 * word)) & (-1L >>> Math.max(0, 64 * word + 63 - last));
            for (int cycle = p.cycle(); cycle < Limits.CYCLES; cycle += transmission.period()) {
                int base = (cycle * words + word) * variantCount;
                for (int variant : variants) {
                    clash |= usedBits[base + variant] & mask;
                    usedBits[base + variant] |= mask;
                }
            }
        }
        return clash != 0;
    }

    private String rival(Placement placement, List<Placement> earlier) {
        if (faults.size() < NAMED_OVERLAPS) {
            for (Placement other : earlier) {
                if (collide(network, schedule.assignment(), placement, other)) {
                    return network.transmission(other.transmission()).name();
                }
            }
        }
        return "another signal";
    }

    /** Whether two placements in one slot share a bit in some cycle and variant. */
    public static boolean collide(Network network, Assignment assignment, Placement a, Placement b) {
        Transmission first = network.transmission(a.transmission());
        Transmission second = network.transmission(b.transmission());
        boolean meet = (a.offset() < b.offset() + second.bits() && b.offset() < a.offset() + first.bits())
                || covers(a, first, b.updateBit())
                || covers(b, second, a.updateBit());
        return meet
                && (Cycles.of(first.period(), a.cycle()) & Cycles.of(second.period(), b.cycle())) != 0
                && network.variantsOf(a, assignment).intersects(network.variantsOf(b, assignment));
    }

    private static boolean covers(Placement p, Transmission transmission, int bit) {
        return bit >= 0 && (bit == p.updateBit() || (bit >= p.offset() && bit < p.offset() + transmission.bits()));
    }

    private void checkOwners(Channel channel, int slot, List<Placement> inSlot) {
        boolean byCycle = network.bus().protocol().sharesSlotsByCycle();
        Map<Integer, Long> cyclesBySender = new TreeMap<>();
        for (KeySlot key : schedule.keySlots()) {
            if (key.slot() == slot) {
                cyclesBySender.put(key.ecu(), Cycles.ALL);
            }
        }
        for (Placement p : inSlot) {
            cyclesBySender.merge(p.sender(), network.ownedCycles(p), (a, b) -> a | b);
        }
        for (var first : cyclesBySender.entrySet()) {
            for (var second : cyclesBySender.entrySet()) {
                if (first.getKey() < second.getKey()
                        && (first.getValue() & second.getValue()) != 0
                        && network.areRivals(first.getKey(), second.getKey())) {
                    faults.add(new Fault(
                            Rule.R8,
                            channel.name() + slot,
                            "slot " + channel + slot + " has two senders in one variant"
                                    + (byCycle ? " and cycle: " : ": ")
                                    + network.senderName(first.getKey()) + " and "
                                    + network.senderName(second.getKey())));
                    return;
                }
            }
        }
    }
}
