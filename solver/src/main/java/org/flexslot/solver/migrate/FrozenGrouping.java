package org.flexslot.solver.migrate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.PduBits;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;

/**
 * How version 2 grouped loose signals for a wiring. Its results must never change. A
 * sender's PDUs fill whole frames. The last of each period leaves a gap, and the next period's first two are cut to it.
 */
final class FrozenGrouping {
    /** Gaps that a period's PDUs are cut to; more would only give many small PDUs. */
    private static final int MOST_GAPS = 4;

    /** Signals among which the next of a PDU is chosen, which keeps grouping linear. */
    private static final int REACH = 96;

    private static final int BOTH_CHANNELS = 3;

    /** Signals that can share frames. Those of a common ECU part by the channels that need them. */
    private record Row(int sender, VariantSet variants, boolean faultTolerant, int copies, int channels) {}

    /** Signals of a row and period that can share a PDU. */
    private record Kind(int firstCycle, int endCycle, boolean mayWrap, int channels) {}

    private final Network network;
    private final List<Transmission> bySignal;
    private final List<Gap> frameGaps;
    private final ImageOrder imageOrder;
    private final Assignment wiring;
    private final double spare;
    private final long[] receivers;
    private final List<PduBits> formed = new ArrayList<>();

    /** By gap of an existing frame and run, the bytes that no PDU has been cut to yet. */
    private final Map<Integer, int[]> freeBytes = new HashMap<>();

    private FrozenGrouping(Problem problem, Assignment wiring, double spare) {
        this.spare = spare;
        this.network = problem.network();
        this.bySignal = network.transmissions();
        frameGaps = problem.occupancy().gaps();
        imageOrder = new ImageOrder(network.bus());
        this.wiring = wiring;
        // Beyond 64 ECUs, some share a bit. That only blurs a preference.
        receivers = bySignal.stream()
                .mapToLong(signal ->
                        signal.receivers().stream().mapToLong(ecu -> 1L << ecu).reduce(0, (a, b) -> a | b))
                .toArray();
    }

    /**
     * Groups them all.
     *
     * @param spare the bits per cycle that one PDU fewer is worth, by sending its signals with faster ones
     */
    static Grouping group(Problem problem, Assignment wiring, double spare) {
        Network network = problem.network();
        FrozenGrouping grouping = new FrozenGrouping(problem, wiring, spare);
        Map<Row, List<Integer>> rows = new LinkedHashMap<>();
        for (int s = problem.wholeCount(); s < network.transmissions().size(); s++) {
            Transmission signal = network.transmission(s);
            int channels = network.ecu(signal.sender()).isCommon() ? grouping.channels(signal) : 0;
            rows.computeIfAbsent(
                            new Row(
                                    signal.sender(),
                                    signal.variants(),
                                    signal.faultTolerant(),
                                    signal.copies(),
                                    channels),
                            row -> new ArrayList<>())
                    .add(s);
        }
        rows.values().forEach(grouping::groupRow);
        return new Grouping(grouping.formed.stream()
                .map(pdu -> new Grouping.Group(
                        pdu.bytes(),
                        pdu.instances().stream().map(SignalInstance::signal).toList(),
                        pdu.instances().stream().map(SignalInstance::position).toList()))
                .toList());
    }

    /** A mask of the channels that carry the signal whatever the search decides. */
    private int channels(Transmission signal) {
        int mask = 0;
        for (Channel channel : Channel.BOTH) {
            boolean carries = signal.faultTolerant()
                    || wiring.of(signal.sender()) == Wiring.only(channel)
                    || !network.neededOn(channel, signal, wiring).isEmpty();
            mask |= carries ? 1 << channel.index() : 0;
        }
        return mask;
    }

    private void groupRow(List<Integer> row) {
        NavigableMap<Integer, Map<Kind, List<Integer>>> byPeriod = new TreeMap<>();
        for (int s : row) {
            Transmission signal = bySignal.get(s);
            byPeriod.computeIfAbsent(signal.period(), period -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            new Kind(
                                    signal.firstCycle(),
                                    signal.mayWrap() ? 0 : signal.endCycle(),
                                    signal.mayWrap(),
                                    channels(signal)),
                            kind -> new ArrayList<>())
                    .add(s);
        }
        byPeriod.descendingMap()
                .forEach((period, kinds) -> kinds.forEach((kind, slow) -> promote(period, kind, slow, byPeriod)));
        List<Integer> gaps = new ArrayList<>();
        for (int period = 1; period <= Limits.CYCLES; period *= 2) {
            List<Map.Entry<Kind, List<Integer>>> kinds =
                    new ArrayList<>(byPeriod.getOrDefault(period, Map.of()).entrySet());
            kinds.sort(Comparator.comparingInt(kind -> -kind.getKey().channels()));
            for (Map.Entry<Kind, List<Integer>> kind : kinds) {
                // The gateway needs a buffer for each frame that it takes from, so those are not cut small.
                boolean isCut = spare == 0 || kind.getKey().channels() != BOTH_CHANNELS;
                List<Integer> offered = isCut ? gaps : new ArrayList<>();
                cutToFrames(kind.getValue());
                groupKind(kind.getValue(), offered);
                gaps.addAll(isCut ? List.of() : offered);
            }
            gaps = gaps.stream()
                    .sorted(Comparator.reverseOrder())
                    .flatMap(gap -> Stream.of(gap, gap))
                    .limit(MOST_GAPS)
                    .collect(Collectors.toCollection(ArrayList::new));
        }
    }

    /** Moves what would be a period's last PDU into the last of the next faster period, if it fits and is worth it. */
    private void promote(
            int period, Kind kind, List<Integer> slow, NavigableMap<Integer, Map<Kind, List<Integer>>> byPeriod) {
        int frame = network.bus().usableBits();
        byPeriod.headMap(period, false).descendingMap().entrySet().stream()
                .filter(faster -> kind.mayWrap() && faster.getValue().containsKey(kind))
                .filter(faster -> canCarry(requireNonNull(faster.getValue().get(kind)), slow))
                .findFirst()
                .ifPresent(faster -> {
                    List<Integer> fast = requireNonNull(faster.getValue().get(kind));
                    int rest = bits(slow) % frame;
                    double worth = kind.channels() == BOTH_CHANNELS ? spare : spare / 4;
                    if (bits(fast) % frame + rest <= frame && rest * (1.0 / faster.getKey() - 1.0 / period) <= worth) {
                        while (rest > 0) {
                            fast.add(slow.remove(slow.size() - 1));
                            rest -= bySignal.get(fast.get(fast.size() - 1)).bits();
                        }
                    }
                });
    }

    /** A PDU that is too fast for the gateway must not get signals that some wiring would send through it. */
    private boolean canCarry(List<Integer> fast, List<Integer> slow) {
        return imageOrder.leavesTime(bySignal.get(fast.get(0)))
                || slow.stream().map(bySignal::get).noneMatch(network::mayCross);
    }

    private int bits(List<Integer> some) {
        return some.stream().mapToInt(s -> bySignal.get(s).bits()).sum();
    }

    /** Takes signals out of the list, for PDUs that fit what the sender's existing frames have free. */
    private void cutToFrames(List<Integer> kind) {
        for (int g = 0; g < frameGaps.size() && !kind.isEmpty(); g++) {
            Gap gap = frameGaps.get(g);
            Transmission first = bySignal.get(kind.get(0));
            boolean serves = gap.sender() == first.sender()
                    && first.copies() == 1
                    && gap.sites().stream().anyMatch(site -> site.cycleFor(first) >= 0);
            if (serves) {
                int[] free = freeBytes.computeIfAbsent(g, key -> gap.usableBytes(network.bus()));
                for (int run = 0; run < free.length; run++) {
                    List<Integer> near = new ArrayList<>();
                    Deque<Integer> waiting = new ArrayDeque<>(kind);
                    PduBits pdu = fill(near, waiting, free[run]);
                    kind.clear();
                    kind.addAll(near);
                    kind.addAll(waiting);
                    free[run] -= pdu.bytes();
                    if (pdu.bytes() > 0) {
                        formed.add(pdu);
                    }
                }
            }
        }
    }

    /** Takes and leaves gaps in bytes. */
    private void groupKind(List<Integer> kind, List<Integer> gaps) {
        kind.sort(Comparator.<Integer>comparingLong(s -> receivers[s])
                .thenComparingInt(s -> -bySignal.get(s).bits()));
        Deque<Integer> waiting = new ArrayDeque<>(kind);
        List<Integer> near = new ArrayList<>();
        int frameBytes = network.bus().usableBits() / 8;
        while (!waiting.isEmpty() || !near.isEmpty()) {
            Integer gap = gaps.stream().max(Comparator.naturalOrder()).orElse(0);
            PduBits pdu = fill(near, waiting, gap);
            if (pdu.bytes() > 0) {
                gaps.remove(gap);
            } else {
                gap = frameBytes;
                pdu = fill(near, waiting, gap);
            }
            formed.add(pdu);
            if (gap > pdu.bytes()) {
                gaps.add(gap - pdu.bytes());
            }
        }
    }

    /** Of the next signals, takes in turn the one that brings the fewest new receivers, and of those the longest. */
    private PduBits fill(List<Integer> near, Deque<Integer> waiting, int bytes) {
        PduBits pdu = new PduBits(
                network.bus().bigEndian(), t -> bySignal.get(t).bits(), t -> Grouping.isBigEndian(network, t));
        long reached = 0;
        while (true) {
            while (near.size() < REACH && !waiting.isEmpty()) {
                near.add(waiting.remove());
            }
            int free = 8 * bytes - pdu.usedBits();
            int best = -1;
            int bestRank = Integer.MAX_VALUE;
            for (int n = 0; n < near.size(); n++) {
                int s = near.get(n);
                int bits = bySignal.get(s).bits();
                int rank =
                        (free == 8 * bytes ? 0 : Long.bitCount(receivers[s] & ~reached)) * Limits.PAYLOAD_BITS - bits;
                if (bits <= free && rank < bestRank && pdu.findPosition(s, bytes) != SignalInstance.NONE) {
                    best = n;
                    bestRank = rank;
                }
            }
            if (best < 0) {
                return pdu;
            }
            int chosen = near.remove(best);
            pdu.tryAdd(SignalInstance.at(chosen, SignalInstance.NONE, false), bytes);
            reached |= receivers[chosen];
        }
    }
}
