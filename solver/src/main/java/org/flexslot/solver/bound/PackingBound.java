package org.flexslot.solver.bound;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.Protocol;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;

/** The fewest slots that a set of signals from one sender needs, by volume, long signals and narrow windows. */
public final class PackingBound {
    private static final int MOST_SHARES = 8;
    private static final int MOST_EXCLUSIONS = 4;

    /** A dual-feasible function and the slots, fractions included, that it proves. */
    public record Proof(DualFeasibleFunction function, long weight) {
        public double slots() {
            return (double) weight / function.capacity();
        }

        Proof max(Proof other) {
            return other.slots() > slots() ? other : this;
        }
    }

    private PackingBound() {}

    /** The least demand of everything that an ECU sends, as a demand. */
    public static int demand(Instance instance, int ecu) {
        return demand(instance, ecu, instance.transmissionsOf(ecu));
    }

    /** The least demand of some of an ECU's signals. */
    static int demand(Instance instance, int ecu, int[] chosen) {
        Network network = instance.network();
        List<VariantClique> cliques = new ArrayList<>();
        for (int variant : instance.variantArray(network.ecu(ecu).variants())) {
            cliques.add(VariantClique.of(variant));
        }
        // Among two variants, sets meet in pairs only if they all share one.
        if (cliques.size() > 2) {
            Map<VariantSet, Long> volumes = new LinkedHashMap<>();
            for (int s : chosen) {
                volumes.merge(
                        network.transmission(s).variants(),
                        (long) network.transmission(s).volume(),
                        Long::sum);
            }
            cliques.add(VariantClique.heaviest(volumes));
        }
        int demand = 0;
        for (VariantClique clique : cliques) {
            List<Transmission> transmissions = new ArrayList<>();
            for (int s : chosen) {
                for (int times = instance.timesSent(s);
                        times > 0 && clique.admits(network.transmission(s).variants());
                        times--) {
                    transmissions.add(network.transmission(s));
                }
            }
            demand = Math.max(demand, demand(instance, transmissions));
        }
        return demand;
    }

    /** The least demand of signals of which every two share a variant. */
    static int demand(Instance instance, List<Transmission> transmissions) {
        int demand = Math.max(weighedDemand(instance, transmissions), inWholeBytes(instance, transmissions));
        int payload = instance.network().bus().usableBits();
        int longest = 0;
        SortedSet<Integer> everyCycle = new TreeSet<>();
        for (Transmission transmission : transmissions) {
            if (transmission.period() == 1) {
                everyCycle.add(transmission.bits());
            } else {
                longest = Math.max(longest, transmission.bits());
            }
        }
        // What is sent in every cycle shuts all signals that are too long to go beside it out of its slots.
        for (int bits : everyCycle.tailSet(payload - longest + 1).stream()
                .limit(MOST_EXCLUSIONS)
                .toList()) {
            List<Transmission> steady = transmissions.stream()
                    .filter(s -> s.period() == 1 && s.bits() >= bits)
                    .toList();
            List<Transmission> shutOut = transmissions.stream()
                    .filter(s -> s.period() > 1 && s.bits() > payload - bits)
                    .toList();
            int steadySlots = Arithmetic.ceilDiv(weighedDemand(instance, steady), instance.demandPerSlot());
            demand = Math.max(demand, steadySlots * instance.demandPerSlot() + weighedDemand(instance, shutOut));
        }
        return demand;
    }

    /**
     * A PDU has whole bytes and one sender. Slower signals may fill its last byte, but then are sent as often as it is. So for each
     * period, what a sender sends at least that often is rounded up to bytes.
     */
    private static int inWholeBytes(Instance instance, List<Transmission> transmissions) {
        if (instance.problem().loose().count() == 0) {
            return 0;
        }
        Map<Integer, long[]> bitsByPeriod = new HashMap<>();
        for (Transmission sent : transmissions) {
            bitsByPeriod.computeIfAbsent(sent.sender(), sender -> new long[Limits.CYCLES + 1])[sent.period()] +=
                    sent.bits();
        }
        long volume = 0;
        for (long[] ofSender : bitsByPeriod.values()) {
            long bits = 0;
            long counted = 0;
            for (int period = 1; period <= Limits.CYCLES; period *= 2) {
                bits += ofSender[period];
                long padded = (bits + 7) & ~7;
                volume += (padded - counted) * (Limits.CYCLES / period);
                counted = padded;
            }
        }
        return Arithmetic.ceilDiv(
                volume * instance.demandPerSlot(),
                (long) Limits.CYCLES * instance.network().bus().usableBits());
    }

    /** The least frames in 64 cycles that signals fill, of which every two share a variant. Windows do not count. */
    static int frames(Bus bus, List<Transmission> transmissions) {
        Proof proof = strongest(bus.withProtocol(Protocol.V3_0), transmissions);
        return Arithmetic.ceilDiv(
                proof.weight() * Limits.CYCLES, proof.function().capacity());
    }

    private static int weighedDemand(Instance instance, List<Transmission> transmissions) {
        Proof proof = strongest(instance.network().bus(), transmissions);
        return Arithmetic.ceilDiv(
                proof.weight() * instance.demandPerSlot(), proof.function().capacity());
    }

    /** The best function for signals of which every two share a variant. */
    public static Proof strongest(Bus bus, List<Transmission> transmissions) {
        int payload = bus.usableBits();
        long[] framesByLength = new long[payload + 1];
        boolean narrow = false;
        for (Transmission transmission : transmissions) {
            framesByLength[transmission.bits()] += Limits.CYCLES / transmission.period();
            narrow |= transmission.endCycle() - transmission.firstCycle() < transmission.period();
        }
        int[] lengths = IntStream.rangeClosed(1, payload)
                .filter(bits -> framesByLength[bits] > 0)
                .toArray();
        DualFeasibleFunction volume = DualFeasibleFunction.volume(payload);
        Proof best = weigh(volume, lengths, framesByLength);
        for (int shares = 1; shares <= MOST_SHARES; shares++) {
            best = best.max(
                    weigh(new DualFeasibleFunction(payload, shares, 0, 0, Limits.CYCLES), lengths, framesByLength));
        }
        for (int bits : lengths) {
            if (2 * (payload - bits + 1) <= payload) {
                best = best.max(weigh(
                        new DualFeasibleFunction(payload, 0, payload - bits + 1, 0, Limits.CYCLES),
                        lengths,
                        framesByLength));
            }
        }
        // Under 3.0 a sender that is busy in some cycles leaves the others to its neighbours.
        if (narrow && !bus.protocol().sharesSlotsByCycle()) {
            DualFeasibleFunction byLength = best.function();
            best = best.max(busiestCycles(volume, transmissions));
            best = byLength.equals(volume) ? best : best.max(busiestCycles(byLength, transmissions));
        }
        return best;
    }

    private static Proof weigh(DualFeasibleFunction function, int[] lengths, long[] framesByLength) {
        long weight = 0;
        for (int bits : lengths) {
            weight += framesByLength[bits] * function.size(bits);
        }
        return new Proof(function, weight);
    }

    private static Proof busiestCycles(DualFeasibleFunction function, List<Transmission> transmissions) {
        long[][] startingAt = new long[Limits.CYCLES][Limits.CYCLES + 1];
        for (Transmission transmission : transmissions) {
            int size = function.size(transmission.bits());
            for (int shift = 0; shift < Limits.CYCLES; shift += transmission.period()) {
                startingAt[transmission.firstCycle() + shift][transmission.endCycle() + shift] += size;
            }
        }
        Proof best = new Proof(function, 0);
        long[] endingAt = new long[Limits.CYCLES + 1];
        for (int from = Limits.CYCLES - 1; from >= 0; from--) {
            long inside = 0;
            for (int to = from + 1; to <= Limits.CYCLES; to++) {
                endingAt[to] += startingAt[from][to];
                inside += endingAt[to];
                if (inside * best.function().capacity() > best.weight() * function.frameCapacity() * (to - from)) {
                    best = new Proof(function.within(from, to), inside);
                }
            }
        }
        return best;
    }
}
