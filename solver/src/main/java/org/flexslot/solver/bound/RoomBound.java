package org.flexslot.solver.bound;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Occupancy;
import org.flexslot.model.problem.TakenSlot;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.Instance;

/**
 * The bound on a bus that exists. Each sender's new traffic fills, at best, the gaps of its frames and the free cycles
 * of its slots. What is left needs free slots, and so some slot id is reached.
 */
public final class RoomBound {
    /** So many new ECUs are tried on both channels. Any others may send on either, and need no image. */
    private static final int MOST_ECUS_TRIED = 5;

    private final Instance instance;
    private final Network network;
    private final Occupancy occupancy;

    private RoomBound(Instance instance, Network network) {
        this.instance = instance;
        this.network = network;
        occupancy = instance.problem().occupancy();
    }

    public static LowerBound of(Instance instance) {
        Occupancy occupancy = instance.problem().occupancy();
        Network open = instance.network();
        for (int listener : occupancy.listeners().ecus()) {
            open = open.withRole(listener, Role.FREE);
        }
        return new LowerBound(occupancy.highestSlot(), LowerBound.Source.BASELINE)
                .max(new LowerBound(leastOverWirings(instance, open, 0), LowerBound.Source.ROOM));
    }

    private static int leastOverWirings(Instance instance, Network network, int tried) {
        OptionalInt free = IntStream.range(0, network.ecus().size())
                .filter(ecu ->
                        network.ecu(ecu).role() == Role.FREE && !network.bus().singleChannel())
                .findFirst();
        if (free.isEmpty() || tried == MOST_ECUS_TRIED) {
            instance.checkCancelled();
            return IntStream.range(0, network.variants().size())
                    .map(new RoomBound(instance, network)::highestSlot)
                    .max()
                    .orElse(0);
        }
        return Channel.BOTH.stream()
                .mapToInt(channel -> leastOverWirings(
                        instance, network.withRole(free.getAsInt(), Role.pinnedTo(channel)), tried + 1))
                .min()
                .orElseThrow();
    }

    /** The senders of one variant share no slot. */
    private int highestSlot(int variant) {
        int[] needed = new int[2];
        int neededOnBoth = 0;
        for (int sender = 0; sender < network.senders().size(); sender++) {
            int certain = 0;
            for (Channel channel : network.bus().channels()) {
                int demand = demand(sender, List.of(channel), sentOn(channel, sender, variant));
                needed[channel.index()] += demand;
                certain += demand;
            }
            neededOnBoth += Math.max(certain, demand(sender, network.bus().channels(), ownOf(sender, variant)));
        }
        int slot = 0;
        for (int[] free = new int[2];
                free[0] < needed[0] || free[1] < needed[1] || free[0] + free[1] < neededOnBoth; ) {
            slot++;
            for (Channel channel : network.bus().channels()) {
                free[channel.index()] += openDemand(channel, slot);
            }
        }
        return slot;
    }

    /** What a slot offers to any sender. */
    private int openDemand(Channel channel, int slot) {
        TakenSlot taken = instance.takenCells().at(channel, slot);
        if (network.bus().profile().isReserved(channel, slot)) {
            return 0;
        }
        return taken == null
                ? instance.demandPerSlot()
                : Long.bitCount(taken.freeFor(TakenSlot.ANYBODY)) * instance.demandPerSlot() / Limits.CYCLES;
    }

    private List<Transmission> ownOf(int sender, int variant) {
        return sender == network.gateway()
                ? List.of()
                : Arrays.stream(instance.transmissionsOf(sender))
                        .mapToObj(network::transmission)
                        .filter(sent -> sent.variants().contains(variant))
                        .toList();
    }

    /** What a sender must send there, however the other new ECUs are wired. */
    private List<Transmission> sentOn(Channel channel, int sender, int variant) {
        Role role = network.ecu(sender).role();
        if (role == Role.GATEWAY) {
            return network.transmissions().stream()
                    .filter(sent -> sent.variants().contains(variant)
                            && network.ecu(sent.sender()).role() == Role.pinnedTo(channel.other())
                            && isRead(sent, channel, variant))
                    .toList();
        }
        return ownOf(sender, variant).stream()
                .filter(sent -> role == Role.pinnedTo(channel)
                        || (role == Role.COMMON && (sent.faultTolerant() || isRead(sent, channel, variant))))
                .toList();
    }

    private boolean isRead(Transmission sent, Channel channel, int variant) {
        return IntStream.range(0, sent.receivers().size())
                .anyMatch(nth -> network.ecu(sent.receivers().get(nth)).role() == Role.pinnedTo(channel)
                        && network.readIn(sent, nth).contains(variant));
    }

    /** The demand for slots that are open to all, if each of these is sent once on any of the channels. */
    private int demand(int sender, List<Channel> channels, List<Transmission> all) {
        if (all.isEmpty() || occupancy.listeners().sources().contains(sender)) {
            return 0;
        }
        List<Gap> gaps = occupancy.gaps().stream()
                .filter(gap -> gap.sender() == sender
                        && channels.stream().anyMatch(channel -> gap.on(channel).isPresent()))
                .toList();
        long[] ownCycles = occupancy.slots().stream()
                .filter(taken -> taken.keeper() == sender && channels.contains(taken.channel()))
                .mapToLong(taken -> ~taken.cycles())
                .toArray();
        long ownFrames = Arrays.stream(ownCycles).map(Long::bitCount).sum();
        Map<Boolean, List<Transmission>> byFit = all.stream()
                .collect(Collectors.partitioningBy(sent -> gaps.stream()
                        .anyMatch(gap -> gap.sites().stream()
                                .anyMatch(site -> channels.contains(site.channel()) && gap.couldHold(sent, site)))));
        List<Transmission> inNewFrames = requireNonNull(byFit.get(false));
        long volume =
                all.stream().mapToLong(Transmission::volume).sum() - absorbed(gaps, requireNonNull(byFit.get(true)));
        long frames = Math.max(
                Arithmetic.ceilDiv(volume, network.bus().usableBits()),
                PackingBound.frames(network.bus(), inNewFrames));
        List<Transmission> inNewSlots = inNewFrames.stream()
                .filter(sent -> Arrays.stream(ownCycles).noneMatch(cycles -> fits(sent, cycles)))
                .toList();
        return Math.max(
                Arithmetic.ceilDiv(Math.max(0, frames - ownFrames) * instance.demandPerSlot(), Limits.CYCLES),
                PackingBound.demand(instance, inNewSlots));
    }

    private static boolean fits(Transmission sent, long freeCycles) {
        return IntStream.range(sent.firstCycle(), sent.endCycle())
                .anyMatch(cycle -> (Cycles.of(sent.period(), cycle) & ~freeCycles) == 0);
    }

    /** The most volume that the gaps can take: a bit gains most from the fastest transmission that its frame serves. */
    private static long absorbed(List<Gap> gaps, List<Transmission> fitting) {
        long[] offered = new long[Limits.CYCLES + 1];
        for (Gap gap : gaps) {
            offered[gap.sites().stream().mapToInt(Gap.Site::repetition).min().orElseThrow()] +=
                    gap.runs().stream().mapToInt(Gap.Run::bits).sum();
        }
        long[] wanted = new long[Limits.CYCLES + 1];
        fitting.forEach(sent -> wanted[sent.period()] += sent.bits());
        long freeBits = 0;
        long volume = 0;
        for (int period = 1; period <= Limits.CYCLES; period *= 2) {
            long taken = Math.min(wanted[period], freeBits + offered[period]);
            freeBits += offered[period] - taken;
            volume += taken * (Limits.CYCLES / period);
        }
        return volume;
    }
}
