package org.flexslot.solver.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.solver.Instance;
import org.jspecify.annotations.Nullable;

/** The items of one sender and where they lie in its slots. Items are numbered in the order in which they are added. */
public final class Bins {
    static final int UNPLACED = -1;

    private final Instance instance;
    private final SlotSequence sequence;
    private final FrameGrid grid;
    private final long binArea;
    private final @Nullable PeriodMix mix;
    private Item[] items = new Item[16];
    private int[] bin = new int[16];
    private int[] cycle = new int[16];
    private int[] spot = new int[16];
    private final BitSet fixed = new BitSet();
    private int size;
    private long[] areaByBin = new long[8];
    private long work;

    public Bins(Instance instance, SlotSequence sequence, int longestPeriod) {
        this.instance = instance;
        this.sequence = sequence;
        Network network = instance.network();
        mix = instance.countsFrames() ? new PeriodMix() : null;
        this.binArea = (long) network.bus().payloadBits()
                * Limits.CYCLES
                * network.variants().size();
        this.grid =
                new FrameGrid(network.bus().payloadBits(), network.variants().size(), longestPeriod);
    }

    /** Bins that hold these items, none of them placed yet. */
    public static Bins of(Instance instance, SlotSequence sequence, List<Item> items) {
        int longestPeriod = 1;
        for (Item item : items) {
            longestPeriod = Math.max(longestPeriod, item.period);
        }
        Bins bins = new Bins(instance, sequence, longestPeriod);
        items.forEach(bins::add);
        return bins;
    }

    public int add(Item item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, 2 * size);
            bin = Arrays.copyOf(bin, 2 * size);
            cycle = Arrays.copyOf(cycle, 2 * size);
            spot = Arrays.copyOf(spot, 2 * size);
        }
        items[size] = item;
        bin[size] = UNPLACED;
        return size++;
    }

    public void place(int i, int toBin, int toCycle, int toSpot) {
        if (toBin >= areaByBin.length) {
            areaByBin = Arrays.copyOf(areaByBin, 2 * toBin);
        }
        bin[i] = toBin;
        cycle[i] = toCycle;
        spot[i] = toSpot;
        areaByBin[toBin] += items[i].area;
        grid.occupy(toBin, toCycle, toSpot, items[i]);
        if (mix != null) {
            mix.add(toBin, items[i].period, toCycle, 1);
        }
        work += 4;
    }

    /** Places an item for good: no packer moves it. */
    public void fix(int i, int toBin, int toCycle, int toSpot) {
        place(i, toBin, toCycle, toSpot);
        fixed.set(i);
    }

    /** See {@link PeriodMix}. It holds for what is placed from now on. */
    public void limitDepth(int depth) {
        if (mix != null) {
            mix.depth = depth;
        }
    }

    /** Lets an item use either channel from now on. */
    public void unbind(int i) {
        items[i] = items[i].boundTo(null);
    }

    /** Places the item at the lowest free offset of this bin and base cycle, if it may and does fit there. */
    public boolean tryPlace(int i, int toBin, int toCycle) {
        int found = findSpot(items[i], toBin, toCycle);
        if (found >= 0) {
            place(i, toBin, toCycle, found);
        }
        return found >= 0;
    }

    /** Places the item in the base cycle where it gets the lowest offset of this bin, if there is one. */
    public boolean tryPlaceLowest(int i, int toBin) {
        int bestCycle = UNPLACED;
        int lowest = Integer.MAX_VALUE;
        for (int c = items[i].firstCycle; c < items[i].endCycle; c++) {
            int found = findSpot(items[i], toBin, c);
            if (found >= 0 && found < lowest) {
                lowest = found;
                bestCycle = c;
            }
        }
        return bestCycle != UNPLACED && tryPlace(i, toBin, bestCycle);
    }

    /** Moves a placed item to another base cycle, if there is room. */
    boolean tryMove(int i, int toBin, int toCycle) {
        int found = findSpot(items[i], toBin, toCycle);
        if (found >= 0) {
            remove(i);
            place(i, toBin, toCycle, found);
        }
        return found >= 0;
    }

    /** Whether one of the first bins has room for the item. */
    public boolean hasRoomFor(Item item, int binCount) {
        for (int inBin = binCount - 1; inBin >= 0; inBin--) {
            for (int inCycle = item.firstCycle; inCycle < item.endCycle; inCycle++) {
                if (findSpot(item, inBin, inCycle) >= 0) {
                    return true;
                }
            }
        }
        return false;
    }

    private int findSpot(Item item, int inBin, int inCycle) {
        work++;
        int found = grid.findSpot(inBin, inCycle, item);
        return found >= 0 && allows(item, inBin, inCycle) ? found : -1;
    }

    /** The bytes that a PDU like this one could have there. */
    public int room(Item like, int inBin, int inCycle) {
        work++;
        int bytes = like.allows(inCycle) ? grid.widestRun(inBin, inCycle, like) : 0;
        return bytes > 0 && allows(like, inBin, inCycle) ? bytes : 0;
    }

    /** Whether none of these variants has a free byte there. The bin must be in use. */
    public boolean isFull(int inBin, int period, int inCycle, int[] variants) {
        return grid.isFull(inBin, period, inCycle, variants);
    }

    public boolean isEmpty(int inBin, int period, int inCycle) {
        return grid.isEmpty(inBin, period, inCycle);
    }

    private boolean allows(Item item, int inBin, int inCycle) {
        return (Cycles.of(item.period, inCycle) & ~sequence.cycles(inBin)) == 0
                && (item.aboveSlot == 0 || sequence.slot(inBin) > item.aboveSlot)
                && (item.channel == null || item.channel == sequence.channel(inBin))
                && (mix == null || mix.allows(inBin, item.period, inCycle))
                && (item.original == null
                        || instance.imageOrder().holds(item.source, item.original, sequence.slot(inBin), inCycle));
    }

    /** Tries the item's base cycles in this bin, earliest first. */
    boolean tryPlace(int i, int toBin) {
        // Fixed items may lie on top of each other, one from each channel, so then the areas say nothing.
        if (toBin < areaByBin.length && areaByBin[toBin] + items[i].area > binArea && fixed.isEmpty()) {
            return false;
        }

        for (int c = items[i].firstCycle; c < items[i].endCycle; c++) {
            if (tryPlace(i, toBin, c)) {
                return true;
            }
        }
        return false;
    }

    void remove(int i) {
        grid.release(bin[i], cycle[i], spot[i], items[i]);
        areaByBin[bin[i]] -= items[i].area;
        if (mix != null) {
            mix.add(bin[i], items[i].period, cycle[i], -1);
        }
        bin[i] = UNPLACED;
        work += 4;
    }

    /** Takes out every item that is not fixed. */
    void clearLoose() {
        grid.clear();
        if (mix != null) {
            mix.clear();
        }
        Arrays.fill(areaByBin, 0);
        for (int i = 0; i < size; i++) {
            if (fixed.get(i)) {
                place(i, bin[i], cycle[i], spot[i]);
            } else {
                bin[i] = UNPLACED;
            }
        }
    }

    /** A copy of all positions, for {@link #restore}. */
    int[][] save() {
        return new int[][] {Arrays.copyOf(bin, size), Arrays.copyOf(cycle, size), Arrays.copyOf(spot, size)};
    }

    void restore(int[][] saved) {
        clearLoose();
        for (int i : loose()) {
            place(i, saved[0][i], saved[1][i], saved[2][i]);
        }
    }

    int[] loose() {
        int[] loose = new int[size - fixed.cardinality()];
        for (int n = 0, i = fixed.nextClearBit(0); n < loose.length; i = fixed.nextClearBit(i + 1)) {
            loose[n++] = i;
        }
        return loose;
    }

    /** One more than the highest bin in use. */
    public int count() {
        int count = areaByBin.length;
        while (count > 0 && areaByBin[count - 1] == 0) {
            count--;
        }
        return count;
    }

    public int longestPeriod() {
        return grid.longestPeriod;
    }

    /** Slots under protocol 2.1, and frames under 3.0. */
    public int demand() {
        return instance.sharesSlotsByCycle()
                ? Arrays.stream(usedCycles()).mapToInt(Long::bitCount).sum()
                : count();
    }

    /** One more than the highest bin that holds a fixed item. */
    int fixedCount() {
        return fixed.stream().map(i -> bin[i] + 1).max().orElse(0);
    }

    /** The bins in use, with the last one counted by how full it is. Lower is better. */
    public double extent() {
        return count() == 0 ? 0 : count() - 1 + lastFill();
    }

    public double lastFill() {
        return count() == 0 ? 0 : (double) areaByBin[count() - 1] / binArea;
    }

    /** The frames that the items' volume fills in their busiest variant. */
    public int leastFrames() {
        return leastFrames(instance, Arrays.asList(items).subList(0, size));
    }

    public static int leastFrames(Instance instance, List<Item> items) {
        long[] volume = new long[instance.network().variants().size()];
        for (Item item : items) {
            for (int variant : item.variants) {
                volume[variant] += item.area / item.variants.length;
            }
        }
        return Arithmetic.ceilDiv(
                Arrays.stream(volume).max().orElse(0), instance.network().bus().usableBits());
    }

    /** The cycles in which each bin is in use. */
    public long[] usedCycles() {
        long[] used = new long[count()];
        for (int i = 0; i < size; i++) {
            if (bin[i] != UNPLACED) {
                used[bin[i]] |= Cycles.of(items[i].period, cycle[i]);
            }
        }
        return used;
    }

    public Placement placement(int i, int sender, Channel channel) {
        return instance.network()
                .placement(items[i].transmission, sender, channel, sequence.slot(bin[i]), cycle[i], offset(i))
                .withUpdateBit(Spot.updateBit(spot[i]));
    }

    public List<Placement> placements(int sender, Channel channel) {
        List<Placement> placements = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            placements.add(placement(i, sender, channel));
        }
        return placements;
    }

    /** Probes and updates so far: the clock-free measure of effort. */
    public long work() {
        return work;
    }

    Instance instance() {
        return instance;
    }

    public int size() {
        return size;
    }

    public Item item(int i) {
        return items[i];
    }

    public int bin(int i) {
        return bin[i];
    }

    public int cycle(int i) {
        return cycle[i];
    }

    public int offset(int i) {
        return Spot.offset(spot[i]);
    }

    public int spot(int i) {
        return spot[i];
    }
}
