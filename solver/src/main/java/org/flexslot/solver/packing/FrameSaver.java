package org.flexslot.solver.packing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;

/**
 * Packs a sender so that it has few distinct frames, above all of those that many nodes read, since each takes a
 * buffer in every one of them. It packs at several depths of {@link PeriodMix}, anneals, and weighs slots against frames.
 */
public final class FrameSaver {
    /** Limits on mixing periods that are tried; looser ones save few frames. */
    private static final int SHALLOW_DEPTHS = 3;

    /** Annealing starts at about the weight of a frame with two readers. */
    private static final double TEMPERATURE = 3;

    /** What a frame weighs more if the gateway has it, which is the first to run out of buffers. */
    private static final int GATEWAY_WEIGHT = 4;

    /** Stands for the gateway among readers. Beyond 63 ECUs some share a bit, which only blurs a preference. */
    public static final long GATEWAY = Long.MIN_VALUE;

    private final Bins bins;
    private final long[] readers;
    private final long onBothChannels;
    private final SplittableRandom random;
    private final long[] readersByFrame = new long[Limits.CYCLES];
    /** The lightest packing so far of each demand, and its weight. */
    private final SortedMap<Integer, int[][]> byDemand = new TreeMap<>();

    private final Map<Integer, Integer> weights = new HashMap<>();
    private BitSet[] members = {};

    /** Takes the mask of nodes that read each item. */
    public FrameSaver(Bins bins, ToLongFunction<Item> readersOf, SplittableRandom random) {
        this.bins = bins;
        this.random = random;
        readers = IntStream.range(0, bins.size())
                .mapToLong(i -> readersOf.applyAsLong(bins.item(i)))
                .toArray();
        onBothChannels = Arrays.stream(bins.instance().commonEcus())
                .mapToLong(FrameSaver::bitOf)
                .reduce(0, (a, b) -> a | b);
    }

    public static long bitOf(int ecu) {
        return 1L << ecu % (Long.SIZE - 1);
    }

    /** Adds the packer's result at each depth to the packings that it chooses from. */
    public void considerDepths(Runnable packer) {
        for (int tried = 0; tried <= SHALLOW_DEPTHS; tried++) {
            bins.limitDepth(tried < SHALLOW_DEPTHS ? tried : PeriodMix.ANY_DEPTH);
            consider(packer);
        }
    }

    public void consider(Runnable packer) {
        bins.clearLoose();
        packer.run();
        considerPresent();
    }

    public int leastDemand() {
        return byDemand.firstKey();
    }

    /** Adds the packing that the bins hold. */
    public void considerPresent() {
        int weight = weight();
        if (weight < weights.getOrDefault(bins.demand(), Integer.MAX_VALUE)) {
            weights.put(bins.demand(), weight);
            byDemand.put(bins.demand(), bins.save());
        }
    }

    /**
     * Leaves the best of the packings in the bins.
     *
     * @param slotPrice the weight of frames that one more slot must save
     * @param steps of annealing, for each item
     */
    public void choose(double slotPrice, int steps) {
        int[][] best = bins.save();
        double least = Double.MAX_VALUE;
        double price = slotPrice / bins.instance().demandPerSlot();
        for (Map.Entry<Integer, int[][]> option : byDemand.entrySet()) {
            if (option.getKey() * price < least) {
                bins.restore(option.getValue());
                anneal(steps);
                double cost = bins.demand() * price + weight();
                best = cost < least ? bins.save() : best;
                least = Math.min(cost, least);
            }
        }
        bins.restore(best);
    }

    /** The frames that the bins make, each counted for its sender and its readers. */
    public int weight() {
        members = Stream.generate(BitSet::new).limit(bins.count()).toArray(BitSet[]::new);
        for (int i = 0; i < bins.size(); i++) {
            members[bins.bin(i)].set(i);
        }
        return IntStream.range(0, members.length).map(this::weight).sum();
    }

    private int weight(int bin) {
        long frames = 1;
        for (int i = members[bin].nextSetBit(0); i >= 0; i = members[bin].nextSetBit(i + 1)) {
            frames |= Cycles.framesApart(bins.item(i).period, bins.cycle(i));
        }
        long used = 0;
        for (int i = members[bin].nextSetBit(0); i >= 0; i = members[bin].nextSetBit(i + 1)) {
            long own = frames & Cycles.of(bins.item(i).period, bins.cycle(i));
            used |= own;
            for (; own != 0; own &= own - 1) {
                readersByFrame[Long.numberOfTrailingZeros(own)] |= readers[i];
            }
        }
        int weight = 0;
        for (; used != 0; used &= used - 1) {
            long nodes = readersByFrame[Long.numberOfTrailingZeros(used)];
            readersByFrame[Long.numberOfTrailingZeros(used)] = 0;
            weight += 1
                    + Long.bitCount(nodes)
                    + Long.bitCount(nodes & onBothChannels)
                    + ((nodes & GATEWAY) != 0 ? GATEWAY_WEIGHT : 0);
        }
        return weight;
    }

    /** Lowers the weight within the slots in use. */
    public void anneal(int stepsPerItem) {
        // Under 3.0 a move to another cycle would take a frame from the other senders.
        int steps = bins.instance().sharesSlotsByCycle() ? 0 : stepsPerItem * bins.size();
        int[] loose = bins.loose();
        int current = weight();
        int least = current;
        int[][] best = bins.save();
        for (int step = 0; step < steps && loose.length > 1; step++) {
            double tolerated = -TEMPERATURE * (1 - (double) step / steps) * Math.log(1 - random.nextDouble());
            current += move(loose[random.nextInt(loose.length)], loose[random.nextInt(loose.length)], tolerated);
            if (current < least) {
                least = current;
                best = bins.save();
            }
        }
        bins.restore(best);
    }

    /** Moves an item into the frames of another, which gives way if it must. Returns the change in weight. */
    private int move(int i, int other, double tolerated) {
        int from = bins.bin(i);
        int to = bins.bin(other);
        int[] was = {bins.cycle(i), bins.spot(i), bins.cycle(other), bins.spot(other)};
        if (i == other) {
            return 0;
        }
        int before = weight(from) + (to == from ? 0 : weight(to));
        bins.remove(i);
        boolean placed = placeNear(i, to, was[2], bins.item(other).period);
        if (!placed) {
            bins.remove(other);
            placed = placeNear(i, to, was[2], bins.item(other).period)
                    && placeNear(other, from, was[0], bins.item(i).period);
        }
        if (placed) {
            enrol(i, from, to);
            enrol(other, to, bins.bin(other));
            int change = weight(from) + (to == from ? 0 : weight(to)) - before;
            if (change <= tolerated) {
                return change;
            }
            enrol(i, to, from);
            enrol(other, bins.bin(other), to);
        }
        for (int lifted : new int[] {i, other}) {
            if (bins.bin(lifted) != Bins.UNPLACED) {
                bins.remove(lifted);
            }
        }
        bins.place(i, from, was[0], was[1]);
        bins.place(other, to, was[2], was[3]);
        return 0;
    }

    /** Takes a base cycle within, around or beside those of something else with this period. */
    private boolean placeNear(int i, int bin, int cycle, int period) {
        Item item = bins.item(i);
        int kept = random.nextInt(4) == 0 ? Math.max(1, Math.min(period, item.period) / 2) : period;
        int target = (cycle % kept + kept * random.nextInt(Limits.CYCLES)) % item.period;
        return item.allows(target) && bins.tryPlace(i, bin, target);
    }

    private void enrol(int i, int from, int to) {
        members[from].clear(i);
        members[to].set(i);
    }
}
