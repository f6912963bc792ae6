package org.flexslot.solver.repair;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;

/**
 * Finds offsets for a layout whose frames are not overfull. Fault-tolerant signals are stacked from the frame's start and
 * the others from its end, fast ones first. That always works for one variant and signals that may start at any bit;
 * otherwise several orders are tried.
 */
final class Offsets {
    private static final int ORDERS = 12;

    private final Network network;
    private final List<Send> sends;
    private final Layout layout;
    private final SplittableRandom random;
    private final int[] offsets;
    private final int[] updateBits;
    private long work;

    Offsets(Network network, List<Send> sends, Layout layout, SplittableRandom random) {
        this.network = network;
        this.sends = sends;
        this.layout = layout;
        this.random = random;
        offsets = new int[sends.size()];
        updateBits = new int[sends.size()];
    }

    /** Returns a send that found no offset, or -1. */
    int findAll() {
        Map<Integer, List<Integer>> bySlot = IntStream.range(0, sends.size())
                .filter(i -> !sends.get(i).isKeySlot())
                .boxed()
                .collect(Collectors.groupingBy(i -> layout.siteOf(i).slot(), TreeMap::new, Collectors.toList()));
        for (List<Integer> inSlot : bySlot.values()) {
            int stuck = stack(inSlot, 0);
            for (int order = 1; order < ORDERS && stuck >= 0; order++) {
                stuck = stack(inSlot, order);
            }
            if (stuck >= 0) {
                return stuck;
            }
        }
        return -1;
    }

    /** The later the order, the more of it is chance. */
    private int stack(List<Integer> inSlot, int order) {
        Map<Integer, Double> rank = new HashMap<>();
        for (int i : inSlot) {
            rank.put(
                    i,
                    sent(i).period() / (double) sends.get(i).variants().size() * (1 + order * random.nextDouble())
                            - sent(i).bits() / (double) Limits.PAYLOAD_BITS / Limits.VARIANTS);
            updateBits[i] = Placement.NO_UPDATE_BIT;
        }
        inSlot.sort(Comparator.comparing(rank::get));
        for (int n = 0; n < inSlot.size(); n++) {
            int i = inSlot.get(n);
            BitSet taken = takenFor(i, inSlot.subList(0, n));
            offsets[i] = gap(taken, sent(i), sent(i).faultTolerant() ^ (order > 2 && random.nextInt(4) == 0));
            if (offsets[i] < 0) {
                return i;
            }
        }
        for (int n = 0; network.bus().profile().updateBits() && n < inSlot.size(); n++) {
            int i = inSlot.get(n);
            updateBits[i] = takenFor(i, inSlot).previousClearBit(network.bus().payloadBits() - 1);
            if (updateBits[i] < 0) {
                return i;
            }
        }
        return -1;
    }

    private BitSet takenFor(int i, List<Integer> placed) {
        BitSet taken = new BitSet();
        for (int other : placed) {
            if ((cyclesOf(i) & cyclesOf(other)) != 0
                    && sends.get(i).variants().intersects(sends.get(other).variants())
                    && !Collections.disjoint(
                            layout.siteOf(i).channels(), layout.siteOf(other).channels())) {
                taken.set(offsets[other], offsets[other] + sent(other).paddedBits());
                if (updateBits[other] >= 0) {
                    taken.set(updateBits[other]);
                }
            }
        }
        work += 16L * (1 + placed.size());
        return taken;
    }

    private int gap(BitSet taken, Transmission sent, boolean lowest) {
        int last = network.bus().payloadBits() - sent.paddedBits();
        for (int step = 0; step <= last; step++) {
            int offset = lowest ? step : last - step;
            int next = taken.nextSetBit(offset);
            if (sent.mayStartAt(offset) && (next < 0 || next >= offset + sent.paddedBits())) {
                return offset;
            }
        }
        return -1;
    }

    List<Placement> placements() {
        List<Placement> placements = new ArrayList<>();
        for (int i = 0; i < sends.size(); i++) {
            Send send = sends.get(i);
            if (!send.isKeySlot()) {
                for (Channel channel : layout.siteOf(i).channels()) {
                    placements.add(network.placement(
                                    send.transmission(),
                                    send.sender(),
                                    channel,
                                    layout.siteOf(i).slot(),
                                    layout.cycle(i),
                                    offsets[i])
                            .withUpdateBit(updateBits[i]));
                }
            }
        }
        return placements;
    }

    long work() {
        return work;
    }

    private long cyclesOf(int i) {
        return Cycles.of(sent(i).period(), layout.cycle(i));
    }

    private Transmission sent(int i) {
        return network.transmission(sends.get(i).transmission());
    }
}
