package org.flexslot.solver.bound;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/**
 * Sets of variants of which every two meet. Signals with such sets never share bits, just as those of one variant,
 * even if no variant has them all.
 *
 * @param least the clique is these sets and all that contain one of them
 */
public record VariantClique(List<VariantSet> least) {

    /** A sender's heaviest sets of variants, among which a clique is searched in quadratic time. */
    private static final int MOST_SETS = 1000;

    public static VariantClique of(int variant) {
        return new VariantClique(List.of(VariantSet.of(variant)));
    }

    /** A heavy clique, and at least as heavy as any one variant. */
    public static VariantClique heaviest(Map<VariantSet, Long> weights) {
        long[] byVariant = new long[Limits.VARIANTS];
        weights.forEach((set, weight) -> {
            for (int variant : set.toArray()) {
                byVariant[variant] += weight;
            }
        });
        int busiest = 0;
        for (int variant = 0; variant < byVariant.length; variant++) {
            busiest = byVariant[variant] > byVariant[busiest] ? variant : busiest;
        }
        List<Map.Entry<VariantSet, Long>> heaviestFirst = new ArrayList<>(weights.entrySet());
        heaviestFirst.sort(Map.Entry.<VariantSet, Long>comparingByValue().reversed());
        Selection selection = new Selection(heaviestFirst.subList(0, Math.min(MOST_SETS, weights.size())));
        VariantClique found = selection.search(busiest).grownBy(heaviestFirst);
        long weight = heaviestFirst.stream()
                .filter(entry -> found.admits(entry.getKey()))
                .mapToLong(Map.Entry::getValue)
                .sum();
        return weight > byVariant[busiest] ? found : of(busiest);
    }

    public boolean admits(VariantSet set) {
        for (int i = 0; i < least.size(); i++) {
            if (set.containsAll(least.get(i))) {
                return true;
            }
        }
        return false;
    }

    /** Takes in each of these sets that meets all members. */
    private VariantClique grownBy(List<Map.Entry<VariantSet, Long>> candidates) {
        VariantClique grown = new VariantClique(new ArrayList<>(least));
        candidates.forEach(candidate -> grown.addIfMeetsAll(candidate.getKey()));
        return new VariantClique(List.copyOf(grown.least));
    }

    private void addIfMeetsAll(VariantSet set) {
        for (int i = 0; i < least.size(); i++) {
            if (!set.intersects(least.get(i)) || set.containsAll(least.get(i))) {
                return;
            }
        }
        if (!set.isEmpty()) {
            least.removeIf(member -> member.containsAll(set));
            least.add(set);
        }
    }

    /** Local search: a set comes in if it outweighs the members that it does not meet, and those go. */
    private static final class Selection {
        private final VariantSet[] sets;
        private final long[] weights;
        private final boolean[] chosen;

        /** For each set, the weight of the chosen ones that it does not meet. */
        private final long[] against;

        private long total;

        Selection(List<Map.Entry<VariantSet, Long>> entries) {
            sets = entries.stream().map(Map.Entry::getKey).toArray(VariantSet[]::new);
            weights = entries.stream().mapToLong(Map.Entry::getValue).toArray();
            chosen = new boolean[sets.length];
            against = new long[sets.length];
        }

        /** Starts once from the busiest variant, and once from what is left when the most contested sets are gone. */
        VariantClique search(int busiest) {
            for (int i = 0; i < sets.length; i++) {
                choose(i, sets[i].contains(busiest));
            }
            improve();
            VariantClique nearVariant = clique();
            long nearWeight = total;
            for (int i = 0; i < sets.length; i++) {
                choose(i, true);
            }
            for (int worst = mostContested(); worst >= 0; worst = mostContested()) {
                choose(worst, false);
            }
            improve();
            return total > nearWeight ? clique() : nearVariant;
        }

        private int mostContested() {
            int worst = -1;
            for (int i = 0; i < sets.length; i++) {
                if (chosen[i] && against[i] > 0 && (worst < 0 || against[i] > against[worst])) {
                    worst = i;
                }
            }
            return worst;
        }

        private void improve() {
            for (long before = -1; total > before; ) {
                before = total;
                for (int i = 0; i < sets.length; i++) {
                    if (!chosen[i] && weights[i] > against[i]) {
                        for (int j = 0; against[i] > 0; j++) {
                            choose(j, chosen[j] && sets[j].intersects(sets[i]));
                        }
                        choose(i, true);
                    }
                }
            }
        }

        private void choose(int i, boolean taken) {
            if (chosen[i] != taken) {
                chosen[i] = taken;
                long change = taken ? weights[i] : -weights[i];
                total += change;
                VariantSet set = sets[i];
                for (int j = 0; j < sets.length; j++) {
                    against[j] += set.intersects(sets[j]) ? 0 : change;
                }
            }
        }

        private VariantClique clique() {
            VariantClique clique = new VariantClique(new ArrayList<>());
            for (int i = 0; i < sets.length; i++) {
                if (chosen[i]) {
                    clique.addIfMeetsAll(sets[i]);
                }
            }
            return clique;
        }
    }
}
