package org.flexslot.solver.tree;

import java.util.BitSet;

/**
 * Of any three signs, two at least are equal: 1 ± sᵢsⱼ ± sᵢsₖ ± sⱼsₖ ≥ 0 with an even number of minuses. These are the
 * inequalities that the relaxation has lately broken, each with a multiplier that is never negative.
 */
final class Triangles {

    /** Inequalities that are priced at a time. */
    private static final int PER_SIGN = 16;

    /** Smaller violations are noise. */
    private static final double LEAST_VIOLATION = 0.02;

    private static final int LEVELS = 32;

    private final int size;
    private final BitSet held = new BitSet();

    /** Three positions in the upper triangle for each inequality, and in the low bits of its key, two of its signs. */
    private final int[] positions;

    private final int[] keys;
    private final double[] multipliers;
    private int count;

    Triangles(int size) {
        this.size = size;
        keys = new int[PER_SIGN * size];
        positions = new int[3 * keys.length];
        multipliers = new double[keys.length];
    }

    /** Drops the idle inequalities, and fills half of the free room with the most violated ones. */
    void separate(double[] products) {
        int kept = 0;
        for (int t = 0; t < count; t++) {
            if (multipliers[t] > 0) {
                System.arraycopy(positions, 3 * t, positions, 3 * kept, 3);
                keys[kept] = keys[t];
                multipliers[kept++] = multipliers[t];
            } else {
                held.clear(keys[t]);
            }
        }
        count = kept;
        int[] byLevel = new int[LEVELS];
        scan(products, LEAST_VIOLATION, byLevel, 0);
        int room = (keys.length - count) / 2;
        int level = LEVELS - 1;
        for (int above = byLevel[level]; level > 0 && above < room; above += byLevel[level]) {
            level--;
        }
        scan(products, Math.max(LEAST_VIOLATION, level / (2.0 * LEVELS)), byLevel, count + room);
    }

    /** Counts the new inequalities that are violated by this much, and takes them until there are so many. */
    private void scan(double[] products, double leastViolation, int[] byLevel, int until) {
        for (int i = 0; i < size; i++) {
            for (int j = i + 1; j < size; j++) {
                double ij = products[i * size + j];
                for (int k = j + 1; k < size; k++) {
                    double ik = products[i * size + k];
                    double jk = products[j * size + k];
                    double alike = Math.abs(ik + jk) - ij - 1;
                    double unlike = Math.abs(ik - jk) + ij - 1;
                    double violation = alike > unlike ? alike : unlike;
                    if (violation < leastViolation) {
                        continue;
                    }
                    int signs = alike > unlike ? (ik + jk > 0 ? 2 : 0) : (ik - jk > 0 ? 3 : 1);
                    int key = 4 * ((i * size + j) * size + k) + signs;
                    if (!held.get(key)) {
                        byLevel[Math.min(LEVELS - 1, (int) (violation * 2 * LEVELS))]++;
                        if (count < until) {
                            take(key, i, j, k);
                        }
                    }
                }
            }
        }
    }

    private void take(int key, int i, int j, int k) {
        held.set(key);
        positions[3 * count] = i * size + j;
        positions[3 * count + 1] = i * size + k;
        positions[3 * count + 2] = j * size + k;
        keys[count] = key;
        multipliers[count++] = 0;
    }

    /**
     * Moves each multiplier by its inequality's violation, and takes the priced inequalities from the upper triangle of
     * the matrix. The price runs ahead of the multiplier, which damps oscillation. */
    void price(double[] products, double step, double[] matrix) {
        for (int t = 0; t < count; t++) {
            int ij = positions[3 * t];
            int ik = positions[3 * t + 1];
            int jk = positions[3 * t + 2];
            int first = 1 - 2 * (keys[t] & 1);
            int second = 1 - (keys[t] & 2);
            double move = -step * (1 + first * products[ij] + second * products[ik] + first * second * products[jk]);
            double multiplier = multipliers[t] + move;
            multipliers[t] = multiplier > 0 ? multiplier : 0;
            double price = multipliers[t] + 2 * move;
            if (price > 0) {
                matrix[0] -= price;
                matrix[ij] -= first * price / 2;
                matrix[ik] -= second * price / 2;
                matrix[jk] -= first * second * price / 2;
            }
        }
    }
}
