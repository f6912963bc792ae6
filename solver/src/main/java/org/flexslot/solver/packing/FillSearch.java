package org.flexslot.solver.packing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;

/**
 * Decides exactly whether one sender's items fit so many slots. It takes them fastest first and then longest, so that all that
 * matters of the frames so far is how many have each number of bits free. When the period doubles, so do those counts. No such
 * state is visited twice.
 *
 * <p>A PDU counts with its update bit: n of those take as many whole bytes as their sum does. Windows, alignment and the order of images are left out, so
 * that "impossible" always holds, but a packing that it finds may fail on them.
 */
public final class FillSearch {
    /** Its tables grow with the items times the bits of a frame. */
    private static final int MOST_ITEMS = 160;
    /** States that are remembered, at about 100 bytes each. Further ones are searched again if they come again. */
    private static final int MOST_STATES = 400_000;

    public enum Verdict {
        /** The bins hold the packing. */
        PACKED,
        IMPOSSIBLE,
        /** The fill levels allow it, but not with what they leave out. */
        OUT_OF_REACH,
        /** The nodes are spent. */
        OPEN
    }

    private final Bins bins;
    private final int[] order;
    private final int[] sizes;
    private final int[] periods;
    private final FillLimits limits;
    private final Set<String> deadEnds = new HashSet<>();
    /** By item, the free bits of the frame that it takes. */
    private final int[] chosen;

    private long nodesLeft;

    private FillSearch(Bins bins, long nodes) {
        this.bins = bins;
        nodesLeft = nodes;
        order = Arrays.stream(bins.loose())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> bins.item(i).period)
                        .thenComparingInt(i -> -size(bins.item(i))))
                .mapToInt(i -> i)
                .toArray();
        sizes = Arrays.stream(order).map(i -> size(bins.item(i))).toArray();
        periods = Arrays.stream(order).map(i -> bins.item(i).period).toArray();
        limits = new FillLimits(sizes, periods, payloadBits());
        chosen = new int[order.length];
    }

    private static int size(Item item) {
        return item.source.bits() + (item.wantsUpdateBit ? 1 : 0);
    }

    private int payloadBits() {
        return bins.instance().network().bus().payloadBits();
    }

    /** It needs whole slots, few items, all of them in the same variants, and nothing fixed but what is sent in every cycle. */
    public static boolean suits(Bins bins) {
        int[] loose = bins.loose();
        return !bins.instance().sharesSlotsByCycle()
                && loose.length > 0
                && loose.length <= MOST_ITEMS
                && IntStream.range(0, bins.size())
                        .allMatch(i -> Arrays.equals(bins.item(i).variants, bins.item(0).variants)
                                && (bins.item(i).period == 1 || Arrays.binarySearch(loose, i) >= 0));
    }

    /** Takes the loose items out, and leaves them so unless they are packed. */
    public static Verdict search(Bins bins, int slots, long nodes) {
        bins.clearLoose();
        bins.limitDepth(PeriodMix.ANY_DEPTH);
        if (bins.count() > slots) {
            return Verdict.IMPOSSIBLE;
        }
        FillSearch search = new FillSearch(bins, nodes);
        int[] free = search.freeBits(slots);
        Map<Integer, Integer> counts = new TreeMap<>();
        Arrays.stream(free).forEach(bits -> counts.merge(bits, 1, Integer::sum));
        int[] levels = counts.entrySet().stream()
                .flatMapToInt(level -> IntStream.of(level.getKey(), level.getValue()))
                .toArray();
        if (search.place(0, search.advance(levels, -1, 0, search.periods[0]))) {
            return search.lay(free) ? Verdict.PACKED : Verdict.OUT_OF_REACH;
        }
        return search.nodesLeft < 0 ? Verdict.OPEN : Verdict.IMPOSSIBLE;
    }

    private int[] freeBits(int slots) {
        int[] free = new int[slots];
        Arrays.fill(free, payloadBits());
        for (int i = 0; i < bins.size(); i++) {
            if (bins.bin(i) != Bins.UNPLACED) {
                free[bins.bin(i)] -=
                        Math.min(free[bins.bin(i)], bins.item(i).bits + (Spot.updateBit(bins.spot(i)) >= 0 ? 1 : 0));
            }
        }
        return free;
    }

    /** Takes pairs of free bits and how many frames have those, the fewest bits first. */
    private boolean place(int next, int[] levels) {
        if (!limits.mayHold(next, levels) || --nodesLeft < 0) {
            return false;
        }
        String state = key(next, levels);
        if (deadEnds.contains(state)) {
            return false;
        }
        bins.instance().checkCancelled();
        for (int at = 0; at < levels.length && nodesLeft >= 0; at += 2) {
            if (levels[at] >= sizes[next]) {
                chosen[next] = levels[at];
                if (next + 1 == sizes.length
                        || place(next + 1, advance(levels, at, next + 1, periods[next + 1] / periods[next]))) {
                    return true;
                } else if (levels[at] == sizes[next]) {
                    // Whatever else fills a frame that the item fills exactly can change places with it.
                    break;
                }
            }
        }
        if (deadEnds.size() < MOST_STATES) {
            deadEnds.add(state);
        }
        return false;
    }

    /**
     * The levels for the next item, once a frame of one level has taken the one before, and each frame has become so many. Bits
     * that no items can fill do not count, so that more states are alike.
     */
    private int[] advance(int[] levels, int taken, int next, int split) {
        int[] after = new int[levels.length + 2];
        int length = 0;
        int rest = taken < 0 ? -1 : levels[taken] - sizes[next - 1];
        for (int at = 0; at < levels.length; at += 2) {
            if (rest >= 0 && rest <= levels[at]) {
                length = append(after, length, limits.fillable(next, rest), split);
                rest = -1;
            }
            length = append(
                    after, length, limits.fillable(next, levels[at]), split * (levels[at + 1] - (at == taken ? 1 : 0)));
        }
        return Arrays.copyOf(after, length);
    }

    private static int append(int[] levels, int length, int bits, int frames) {
        if (bits == 0 || frames == 0) {
            return length;
        }
        int at = length > 0 && levels[length - 2] == bits ? length - 2 : length;
        levels[at] = bits;
        levels[at + 1] += frames;
        return at + 2;
    }

    private static String key(int next, int[] levels) {
        char[] key = new char[1 + levels.length];
        key[0] = (char) next;
        for (int at = 0; at < levels.length; at++) {
            // More frames of a level than there are items are all the same.
            key[1 + at] = (char) (at % 2 == 0 ? levels[at] : Math.min(MOST_ITEMS, levels[at]));
        }
        return new String(key);
    }

    /** Gives each item a frame of the level that the search chose. */
    private boolean lay(int[] slots) {
        int[][] free = new int[slots.length][Limits.CYCLES];
        Arrays.setAll(
                free,
                bin -> IntStream.range(0, Limits.CYCLES)
                        .map(cycle -> slots[bin])
                        .toArray());
        for (int n = 0; n < order.length; n++) {
            int frame = 0;
            int period = periods[n];
            while (frame < slots.length * period
                    && !(limits.fillable(n, Math.max(0, free[frame / period][frame % period])) == chosen[n]
                            && bins.item(order[n]).allows(frame % period)
                            && bins.tryPlace(order[n], frame / period, frame % period))) {
                frame++;
            }
            if (frame == slots.length * period) {
                bins.clearLoose();
                return false;
            }
            for (int cycle = frame % period; cycle < Limits.CYCLES; cycle += period) {
                free[frame / period][cycle] -= sizes[n];
            }
        }
        return true;
    }
}
