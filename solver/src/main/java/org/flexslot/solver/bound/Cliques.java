package org.flexslot.solver.bound;

import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;

/** Groups of ECUs in which every two share a variant. No two of a group share a slot, so their slots add up. */
public final class Cliques {

    /** The heaviest cliques decide the bound. */
    private static final int MOST = 12;

    private Cliques() {}

    /** Large groups that cannot be extended, the heaviest first. */
    public static List<BitSet> of(Network network, int[] demand) {
        List<Integer> heaviestFirst = IntStream.range(0, demand.length)
                .boxed()
                .sorted(Comparator.comparingInt(ecu -> -demand[ecu]))
                .toList();
        Set<BitSet> cliques = new LinkedHashSet<>();
        for (int variant = 0; variant < network.variants().size(); variant++) {
            BitSet present = new BitSet();
            for (int ecu = 0; ecu < demand.length; ecu++) {
                present.set(ecu, network.ecu(ecu).variants().contains(variant));
            }
            cliques.add(extend(network, present, heaviestFirst));
        }
        if (network.variants().size() > 1) {
            // ECUs can meet in pairs without any one variant having them all.
            List<Integer> widestFirst = heaviestFirst.stream()
                    .sorted(Comparator.comparingInt(
                            ecu -> -network.ecu(ecu).variants().size()))
                    .toList();
            for (int ecu : heaviestFirst.subList(0, Math.min(64, demand.length))) {
                BitSet seed = new BitSet();
                seed.set(ecu);
                cliques.add(extend(network, seed, widestFirst));
            }
        }
        return cliques.stream()
                .sorted(Comparator.comparingInt(clique -> -weight(clique, demand)))
                .limit(MOST)
                .toList();
    }

    public static int weight(BitSet clique, int[] demand) {
        return clique.stream().map(ecu -> demand[ecu]).sum();
    }

    private static BitSet extend(Network network, BitSet clique, List<Integer> order) {
        for (int ecu : order) {
            VariantSet variants = network.ecu(ecu).variants();
            int member = clique.get(ecu) ? -1 : clique.nextSetBit(0);
            while (member >= 0 && network.ecu(member).variants().intersects(variants)) {
                member = clique.nextSetBit(member + 1);
            }
            if (member < 0) {
                clique.set(ecu);
            }
        }
        return clique;
    }
}
