package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.TakenCells;
import org.flexslot.solver.Instance;

/** Who owns which slot in which cycles (rule R8). Under protocol 2.1 a claim takes all cycles. */
public final class SlotOwners {
    private final Network network;
    private final TakenCells taken;
    private final int highestTaken;
    private final int[] lowestSlots;
    private final List<List<Map<Integer, Long>>> claims = List.of(new ArrayList<>(), new ArrayList<>());

    SlotOwners(Instance instance) {
        this.network = instance.network();
        taken = instance.takenCells();
        highestTaken = instance.problem().occupancy().highestSlot();
        lowestSlots = new int[network.senders().size()];
    }

    /** The claims of the positions that a baseline keeps. */
    public static SlotOwners ofBaseline(Instance instance) {
        SlotOwners owners = new SlotOwners(instance);
        instance.problem().keptKeySlots().forEach(owners::claim);
        instance.problem().kept().forEach(owners::claim);
        return owners;
    }

    void claim(KeySlot key) {
        for (Channel channel : network.bus().channels()) {
            claim(channel, key.slot(), key.ecu(), Cycles.ALL);
        }
    }

    void claim(Placement placement) {
        claim(placement.channel(), placement.slot(), placement.sender(), network.ownedCycles(placement));
    }

    void claim(Channel channel, int slot, int sender, long cycles) {
        List<Map<Integer, Long>> slots = claims.get(channel.index());
        while (slots.size() < slot) {
            slots.add(new HashMap<>(2));
        }
        slots.get(slot - 1).merge(sender, network.bus().protocol().ownedCycles(cycles), (a, b) -> a | b);
    }

    /** Keeps a sender that has no slots yet out of all up to this claimed one. */
    void keepAbove(int sender, int slot) {
        lowestSlots[sender] = slot + 1;
    }

    /** The highest slot id claimed. */
    public int length(Channel channel) {
        return claims.get(channel.index()).size();
    }

    /** On an existing bus the slots in use, since new ones fill its holes first; else the highest id. */
    int used(Channel channel) {
        return highestTaken == 0
                ? length(channel)
                : (int) IntStream.rangeClosed(1, Math.max(highestTaken, length(channel)))
                        .filter(slot -> taken.at(channel, slot) != null
                                || !claimsIn(channel, slot).isEmpty())
                        .count();
    }

    /** What a sender has claimed, in slots under protocol 2.1 and in frames under 3.0. */
    public int demandOf(int sender, Channel channel) {
        int frames = 0;
        for (Map<Integer, Long> slot : claims.get(channel.index())) {
            frames += Long.bitCount(slot.getOrDefault(sender, 0L));
        }
        return frames * network.bus().protocol().demandPerSlot() / Limits.CYCLES;
    }

    /** The cycles of a slot that are neither reserved nor taken, and that no rival of the sender has claimed, on all of these channels. */
    long available(List<Channel> channels, int slot, int sender) {
        long cycles = slot < lowestSlots[sender] ? 0 : Cycles.ALL;
        for (Channel channel : channels) {
            cycles = network.bus().profile().isReserved(channel, slot)
                    ? 0
                    : cycles & taken.freeFor(sender, channel, slot);
            for (Map.Entry<Integer, Long> claim : claimsIn(channel, slot).entrySet()) {
                if (network.areRivals(claim.getKey(), sender)) {
                    cycles &= ~claim.getValue();
                }
            }
        }
        return cycles;
    }

    /** The lowest slot that the sender does not own yet, with these cycles available. */
    int firstFree(List<Channel> channels, int sender, long cycles) {
        int slot = 1;
        while ((cycles & ~available(channels, slot, sender)) != 0 || owns(channels, slot, sender)) {
            slot++;
        }
        return slot;
    }

    /** The slots that the sender owns already, then those that it could take, lowest first. */
    AvailableSlots sequence(List<Channel> channels, int sender) {
        int end = Math.max(
                Math.max(length(Channel.A), length(Channel.B)),
                Math.max(highestTaken, network.bus().profile().segment().lastReserved()));
        List<Integer> owned = new ArrayList<>();
        List<Integer> others = new ArrayList<>();
        for (int slot = 1; slot <= end; slot++) {
            if (available(channels, slot, sender) != 0) {
                (owns(channels, slot, sender) ? owned : others).add(slot);
            }
        }
        owned.addAll(others);
        return new AvailableSlots(
                owned,
                owned.stream().map(slot -> available(channels, slot, sender)).toList(),
                end + 1);
    }

    boolean owns(List<Channel> channels, int slot, int sender) {
        for (Channel channel : channels) {
            if (claimsIn(channel, slot).containsKey(sender) || taken.isKeptBy(sender, channel, slot)) {
                return true;
            }
        }
        return false;
    }

    private Map<Integer, Long> claimsIn(Channel channel, int slot) {
        return slot <= length(channel) ? claims.get(channel.index()).get(slot - 1) : Map.of();
    }
}
