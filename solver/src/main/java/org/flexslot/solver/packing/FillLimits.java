package org.flexslot.solver.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.flexslot.model.Limits;

/** What a frame can still take of the items from some point of a {@link FillSearch} on. */
final class FillLimits {
    /** The commonest lengths each give two more ways to weigh the items. */
    private static final int MOST_LENGTHS = 6;

    private final int[] periods;
    /** By first item and free bits, the most of those bits that some of the items fill. */
    private final char[][] fillable;
    /** By way of weighing, first item and free bits, the most weight that fits. */
    private final char[][][] heaviest;
    /** By way of weighing and first item, the weight that they all have in 64 cycles. */
    private final long[][] weightLeft;

    FillLimits(int[] sizes, int[] periods, int frameBits) {
        this.periods = periods;
        fillable = heaviest(sizes, sizes, frameBits);
        List<IntUnaryOperator> ways = new ArrayList<>(List.of(size -> size, size -> size / 8));
        Arrays.stream(sizes)
                .boxed()
                .collect(Collectors.groupingBy(size -> size, TreeMap::new, Collectors.summingInt(size -> size)))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<Integer, Integer>comparingByValue().reversed())
                .limit(MOST_LENGTHS)
                .map(Map.Entry::getKey)
                .forEachOrdered(length -> {
                    ways.add(size -> size >= length ? size : 0);
                    ways.add(size -> size / Math.max(1, length & ~7));
                });
        heaviest = new char[ways.size()][][];
        weightLeft = new long[ways.size()][sizes.length + 1];
        for (int way = 0; way < ways.size(); way++) {
            int[] weights = Arrays.stream(sizes).map(ways.get(way)).toArray();
            heaviest[way] = heaviest(sizes, weights, frameBits);
            for (int item = sizes.length - 1; item >= 0; item--) {
                weightLeft[way][item] =
                        weightLeft[way][item + 1] + (long) weights[item] * (Limits.CYCLES / periods[item]);
            }
        }
    }

    /** A knapsack for each first item. */
    private static char[][] heaviest(int[] sizes, int[] weights, int frameBits) {
        char[][] most = new char[sizes.length + 1][];
        most[sizes.length] = new char[frameBits + 1];
        for (int item = sizes.length - 1; item >= 0; item--) {
            most[item] = most[item + 1].clone();
            for (int bits = sizes[item]; bits <= frameBits; bits++) {
                most[item][bits] =
                        (char) Math.max(most[item][bits], most[item + 1][bits - sizes[item]] + weights[item]);
            }
        }
        return most;
    }

    int fillable(int firstItem, int freeBits) {
        return fillable[firstItem][freeBits];
    }

    /** False only if frames of these levels, at the first item's period, cannot hold the items. */
    boolean mayHold(int firstItem, int[] levels) {
        for (int way = 0; way < heaviest.length; way++) {
            char[] most = heaviest[way][firstItem];
            long room = 0;
            for (int at = 0; at < levels.length; at += 2) {
                room += (long) most[levels[at]] * levels[at + 1];
            }
            if (room * (Limits.CYCLES / periods[firstItem]) < weightLeft[way][firstItem]) {
                return false;
            }
        }
        return true;
    }
}
