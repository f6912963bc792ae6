package org.flexslot.solver.bound;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.Network;
import org.flexslot.model.Signal;
import org.flexslot.solver.Arithmetic;
import org.flexslot.solver.Instance;

/** The fewest slots that a set of signals from one sender needs, by volume, long signals and narrow windows. */
public final class PackingBound {
    private static final int MOST_SHARES = 8;
    private static final int MOST_EXCLUSIONS = 4;

    /** A measure and the slots, fractions included, that it proves. */
    public record Proof(Measure measure, long weight) {
        public double slots() {
            return (double) weight / measure.capacity();
        }

        Proof max(Proof other) {
            return other.slots() > slots() ? other : this;
        }
    }

    private PackingBound() {}

    /** The least cost of everything that an ECU sends, in the instance's units. */
    public static int units(Instance instance, int ecu) {
        return units(instance, ecu, instance.signalsOf(ecu));
    }

    /** The least cost of some of an ECU's signals. */
    static int units(Instance instance, int ecu, int[] chosen) {
        Network network = instance.network();
        int units = 0;
        for (int variant : instance.variantArray(network.ecu(ecu).variants())) {
            List<Signal> signals = new ArrayList<>();
            for (int s : chosen) {
                if (network.signal(s).variants().contains(variant)) {
                    signals.add(network.signal(s));
                }
            }
            units = Math.max(units, units(instance, signals));
        }
        return units;
    }

    /** The least cost of signals that are all in one variant. */
    static int units(Instance instance, List<Signal> signals) {
        int units = weighedUnits(instance, signals);
        int payload = instance.network().bus().payloadBits();
        int longest = 0;
        SortedSet<Integer> everyCycle = new TreeSet<>();
        for (Signal signal : signals) {
            if (signal.period() == 1) {
                everyCycle.add(signal.bits());
            } else {
                longest = Math.max(longest, signal.bits());
            }
        }
        // What is sent in every cycle shuts all signals that are too long to go beside it out of its slots.
        for (int bits : everyCycle.tailSet(payload - longest + 1).stream()
                .limit(MOST_EXCLUSIONS)
                .toList()) {
            List<Signal> steady = signals.stream()
                    .filter(s -> s.period() == 1 && s.bits() >= bits)
                    .toList();
            List<Signal> shutOut = signals.stream()
                    .filter(s -> s.period() > 1 && s.bits() > payload - bits)
                    .toList();
            int steadySlots = Arithmetic.ceilDiv(weighedUnits(instance, steady), instance.unitsPerSlot());
            units = Math.max(units, steadySlots * instance.unitsPerSlot() + weighedUnits(instance, shutOut));
        }
        return units;
    }

    private static int weighedUnits(Instance instance, List<Signal> signals) {
        Proof proof = strongest(instance.network().bus(), signals);
        return Arithmetic.ceilDiv(
                proof.weight() * instance.unitsPerSlot(), proof.measure().capacity());
    }

    /** The best measure for signals that are all in one variant. */
    public static Proof strongest(Bus bus, List<Signal> signals) {
        int payload = bus.payloadBits();
        long[] framesByLength = new long[payload + 1];
        boolean narrow = false;
        for (Signal signal : signals) {
            framesByLength[signal.bits()] += Limits.CYCLES / signal.period();
            narrow |= signal.endCycle() - signal.firstCycle() < signal.period();
        }
        int[] lengths = IntStream.rangeClosed(1, payload)
                .filter(bits -> framesByLength[bits] > 0)
                .toArray();
        Measure volume = Measure.volume(payload);
        Proof best = weigh(volume, lengths, framesByLength);
        for (int shares = 1; shares <= MOST_SHARES; shares++) {
            best = best.max(weigh(new Measure(payload, shares, 0, 0, Limits.CYCLES), lengths, framesByLength));
        }
        for (int bits : lengths) {
            if (2 * (payload - bits + 1) <= payload) {
                best = best.max(
                        weigh(new Measure(payload, 0, payload - bits + 1, 0, Limits.CYCLES), lengths, framesByLength));
            }
        }
        // Under 3.0 a sender that is busy in some cycles leaves the others to its neighbours.
        if (narrow && !bus.protocol().sharesSlotsByCycle()) {
            Measure byLength = best.measure();
            best = best.max(busiestCycles(volume, signals));
            best = byLength.equals(volume) ? best : best.max(busiestCycles(byLength, signals));
        }
        return best;
    }

    private static Proof weigh(Measure measure, int[] lengths, long[] framesByLength) {
        long weight = 0;
        for (int bits : lengths) {
            weight += framesByLength[bits] * measure.size(bits);
        }
        return new Proof(measure, weight);
    }

    private static Proof busiestCycles(Measure measure, List<Signal> signals) {
        long[][] startingAt = new long[Limits.CYCLES][Limits.CYCLES + 1];
        for (Signal signal : signals) {
            int size = measure.size(signal.bits());
            for (int shift = 0; shift < Limits.CYCLES; shift += signal.period()) {
                startingAt[signal.firstCycle() + shift][signal.endCycle() + shift] += size;
            }
        }
        Proof best = new Proof(measure, 0);
        long[] endingAt = new long[Limits.CYCLES + 1];
        for (int from = Limits.CYCLES - 1; from >= 0; from--) {
            long inside = 0;
            for (int to = from + 1; to <= Limits.CYCLES; to++) {
                endingAt[to] += startingAt[from][to];
                inside += endingAt[to];
                if (inside * best.measure().capacity() > best.weight() * measure.frameCapacity() * (to - from)) {
                    best = new Proof(measure.within(from, to), inside);
                }
            }
        }
        return best;
    }
}
