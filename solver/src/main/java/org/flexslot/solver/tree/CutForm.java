package org.flexslot.solver.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Channel;

/**
 * A weighted sum of cuts over signs s, and a quadratic form sᵀMs that never exceeds it. Sign 0 is always +1, and stands
 * for channel B. Cuts of up to three members are quadratic as they are. A larger one is replaced by the cut of a part of
 * it, and any mixture of such choices is as sound.
 */
final class CutForm {
    /** Distances are kept as integers with room for two members below them, so that a maximum also names its pair. */
    private static final int MEMBER_BITS = 10;

    private static final int PAIR_BITS = 2 * MEMBER_BITS;

    private static final int MEMBER_MASK = (1 << MEMBER_BITS) - 1;
    private static final int FARTHEST = 1000;

    private final int size;

    /** Tables of pairs have a further member, channel A, whose sign is the opposite of sign 0. */
    private final int width;

    private final int[] distances;
    private final double[] exact;
    private final double[] parts;
    private final double[] chosen;
    private final List<int[]> large = new ArrayList<>();
    private double[] largeWeights = new double[64];
    private double constant;

    /** Row by row, and symmetric. */
    final double[] matrix;

    CutForm(int size) {
        this.size = size;
        width = size + 1;
        distances = new int[width * width];
        exact = new double[width * width];
        parts = new double[width * width];
        chosen = new double[width * width];
        matrix = new double[size * size];
    }

    void addConstant(double value) {
        constant += value;
    }

    /** Adds the weight times a sign. */
    void addSign(int sign, double weight) {
        constant += weight;
        exact[sign] -= sign == 0 ? 0 : 2 * weight;
    }

    /** Adds the weight if a member is on this channel. */
    void addAny(int[] members, Channel channel, double weight) {
        if (weight != 0) {
            int[] withOtherChannel = Arrays.copyOf(members, members.length + 1);
            withOtherChannel[members.length] = channel == Channel.A ? 0 : size;
            addCut(withOtherChannel, weight);
        }
    }

    /** Adds the weight if the members are on both channels. */
    void addCut(int[] members, double weight) {
        if (members.length <= 3) {
            addPairs(exact, members, weight);
        } else if (weight > 0) {
            if (large.size() == largeWeights.length) {
                largeWeights = Arrays.copyOf(largeWeights, 2 * large.size());
            }
            largeWeights[large.size()] = weight;
            large.add(members);
        }
    }

    /** A split of m members parts at most ⌊m/2⌋·⌈m/2⌉ pairs, so each pair may carry that share. */
    private void addPairs(double[] pairs, int[] members, double weight) {
        double share = weight / mostPairs(members);
        for (int i = 1; i < members.length; i++) {
            for (int j = 0; j < i; j++) {
                pairs[members[i] * width + members[j]] += share;
            }
        }
    }

    private static int mostPairs(int[] members) {
        return members.length * members.length / 4;
    }

    /** Moves by this share towards the parts that are cut most at these products of the signs. */
    void fit(double[] products, double share) {
        for (int i = 0; i < width; i++) {
            for (int j = 0; j < width; j++) {
                double product = polarity(i) * polarity(j) * products[i % size * size + j % size];
                int distance = i == j ? -FARTHEST : (int) ((1 - product) * FARTHEST / 2);
                distances[i * width + j] = (distance << MEMBER_BITS | i) << MEMBER_BITS | j;
            }
        }
        Arrays.fill(chosen, 0);
        for (int e = 0; e < large.size(); e++) {
            choosePart(large.get(e), largeWeights[e]);
        }
        Arrays.fill(matrix, 0);
        matrix[0] = constant;
        for (int i = 0; i < width; i++) {
            for (int j = 0, at = i * width; j < width; j++, at++) {
                parts[at] += share * (chosen[at] - parts[at]);
                double weight = exact[at] + parts[at];
                matrix[0] += weight / 2;
                matrix[i % size * size + j % size] -= polarity(i) * polarity(j) * weight / 4;
                matrix[j % size * size + i % size] -= polarity(i) * polarity(j) * weight / 4;
            }
        }
    }

    private int polarity(int member) {
        return member == size ? -1 : 1;
    }

    /** The whole edge, or the pair that is farthest apart with the third that is farthest from both. */
    private void choosePart(int[] members, double weight) {
        long all = 0;
        int farthest = Integer.MIN_VALUE;
        for (int i = 1; i < members.length; i++) {
            for (int j = 0, row = members[i] * width; j < i; j++) {
                int pair = distances[row + members[j]];
                all += pair >> PAIR_BITS;
                farthest = Math.max(farthest, pair);
            }
        }
        int first = farthest >> MEMBER_BITS & MEMBER_MASK;
        int second = farthest & MEMBER_MASK;
        int detour = Integer.MIN_VALUE;
        for (int member : members) {
            int way = (distances[first * width + member] >> PAIR_BITS)
                    + (distances[second * width + member] >> PAIR_BITS);
            detour = Math.max(detour, way << MEMBER_BITS | member);
        }
        if (2 * all >= (long) mostPairs(members) * ((farthest >> PAIR_BITS) + (detour >> MEMBER_BITS))) {
            addPairs(chosen, members, weight);
        } else {
            int third = detour & MEMBER_MASK;
            chosen[first * width + second] += weight / 2;
            chosen[first * width + third] += weight / 2;
            chosen[second * width + third] += weight / 2;
        }
    }
}
