package org.flexslot.solver.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.solver.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * A function of a set S of free ECUs: a constant, plus the weight of every term whose members all lie in S. The
 * volume on a channel has this form, with S the ECUs that are not on it.
 */
public final class SubsetFunction {
    private final int ecuCount;
    private final long constant;
    private final int[][] members;
    private final long[] weights;
    private final Lazy<int[][]> termsByEcu = new Lazy<>(this::indexTerms);

    private SubsetFunction(int ecuCount, long constant, int[][] members, long[] weights) {
        this.ecuCount = ecuCount;
        this.constant = constant;
        this.members = members;
        this.weights = weights;
    }

    public int ecuCount() {
        return ecuCount;
    }

    public long constant() {
        return constant;
    }

    public int termCount() {
        return weights.length;
    }

    public int[] members(int term) {
        return members[term];
    }

    public long weight(int term) {
        return weights[term];
    }

    int[][] termsByEcu() {
        return termsByEcu.get();
    }

    /** The value by a pass over all terms. */
    public long valueAt(BitSet set) {
        long value = constant;
        for (int term = 0; term < weights.length; term++) {
            boolean inside = true;
            for (int member : members[term]) {
                inside &= set.get(member);
            }
            value += inside ? weights[term] : 0;
        }
        return value;
    }

    /** Whether {@link #tabulate} can hold every value. */
    public boolean fitsTable() {
        long highest =
                constant + Arrays.stream(weights).filter(weight -> weight > 0).sum();
        return ecuCount < Long.SIZE && highest <= Integer.MAX_VALUE;
    }

    /**
     * Fills a table with the value for every subset of the low ECUs, by the subset-sum (zeta) transform.
     *
     * @param table of length 2^k for the k low ECUs
     * @param highSet the mask of the other ECUs that are in the set
     */
    public void tabulate(int[] table, long highSet) {
        Arrays.fill(table, 0);
        table[0] = (int) constant;
        long outside = ~(highSet | (table.length - 1L));
        for (int term = 0; term < weights.length; term++) {
            long mask = 0;
            for (int member : members[term]) {
                mask |= 1L << member;
            }
            if ((mask & outside) == 0) {
                table[(int) mask & (table.length - 1)] += (int) weights[term];
            }
        }
        int step = 1;
        for (; 8 * step <= table.length; step *= 8) {
            sumEights(table, step);
        }
        for (; step < table.length; step *= 2) {
            sumPairs(table, step);
        }
    }

    /** Three ECUs in one pass, from the one whose bit is {@code step}. That reads and writes a third as often as three passes. */
    private static void sumEights(int[] t, int step) {
        for (int start = 0; start < t.length; start += 8 * step) {
            for (int i = start; i < start + step; i++) {
                int sum0 = t[i];
                int sum1 = t[i + step] + sum0;
                int low2 = t[i + 2 * step];
                int sum2 = low2 + sum0;
                int sum3 = t[i + 3 * step] + low2 + sum1;
                int high4 = t[i + 4 * step];
                int high5 = t[i + 5 * step] + high4;
                int high6 = t[i + 6 * step];
                t[i + step] = sum1;
                t[i + 2 * step] = sum2;
                t[i + 3 * step] = sum3;
                t[i + 4 * step] = high4 + sum0;
                t[i + 5 * step] = high5 + sum1;
                t[i + 6 * step] = high6 + high4 + sum2;
                t[i + 7 * step] += high6 + high5 + sum3;
            }
        }
    }

    private static void sumPairs(int[] table, int step) {
        for (int start = 0; start < table.length; start += 2 * step) {
            for (int i = start; i < start + step; i++) {
                table[i + step] += table[i];
            }
        }
    }

    private int[][] indexTerms() {
        int[] counts = new int[ecuCount];
        for (int[] term : members) {
            for (int member : term) {
                counts[member]++;
            }
        }
        int[][] index = new int[ecuCount][];
        Arrays.setAll(index, ecu -> new int[counts[ecu]]);
        for (int term = members.length - 1; term >= 0; term--) {
            for (int member : members[term]) {
                index[member][--counts[member]] = term;
            }
        }
        return index;
    }

    /** Aggregates terms with the same members: the paper's hyperedges. */
    static final class Builder {
        private final int ecuCount;
        private final Map<Members, long[]> terms = new LinkedHashMap<>();
        private long constant;

        Builder(int ecuCount) {
            this.ecuCount = ecuCount;
        }

        /** Takes distinct members in rising order. */
        void add(int[] members, long weight) {
            if (members.length == 0) {
                constant += weight;
            } else {
                terms.computeIfAbsent(new Members(members), key -> new long[1])[0] += weight;
            }
        }

        SubsetFunction build() {
            terms.values().removeIf(weight -> weight[0] == 0);
            // Terms of one size side by side keep the branches of delta evaluation predictable.
            List<Map.Entry<Members, long[]>> entries = new ArrayList<>(terms.entrySet());
            entries.sort(Comparator.comparingInt(entry -> entry.getKey().ecus.length));
            int[][] members = new int[entries.size()][];
            long[] weights = new long[entries.size()];
            for (int term = 0; term < weights.length; term++) {
                members[term] = entries.get(term).getKey().ecus;
                weights[term] = entries.get(term).getValue()[0];
            }
            return new SubsetFunction(ecuCount, constant, members, weights);
        }
    }

    private static final class Members {
        private final int[] ecus;

        Members(int[] ecus) {
            this.ecus = ecus;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Members that && Arrays.equals(ecus, that.ecus);
        }

        @Override
        public int hashCode() {
            int hash = 0;
            for (int ecu : ecus) {
                hash = (hash + ecu + 1) * 0x9E3779B1;
            }
            return hash;
        }
    }
}
