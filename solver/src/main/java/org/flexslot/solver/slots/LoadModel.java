package org.flexslot.solver.slots;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.bound.DependentLoads;
import org.flexslot.solver.bound.DualFeasibleFunction;
import org.flexslot.solver.bound.PackingBound;
import org.flexslot.solver.bound.VariantClique;

/** The variant loads of an instance, the busiest first. Any choice of them gives a sound bound; more give a tighter one. */
public final class LoadModel {

    /** The busiest variants decide the bound. */
    private static final int MOST_VARIANTS = 16;

    private final List<Lazy<VariantLoad>> variantLoads = new ArrayList<>();
    private final List<VariantClique> heaviest;

    public LoadModel(Instance instance) {
        Network network = instance.network();
        long[] volume = new long[network.variants().size()];
        for (Transmission transmission : network.transmissions()) {
            for (int variant : instance.variantArray(transmission.variants())) {
                volume[variant] += transmission.volume();
            }
        }
        List<Integer> busiest = IntStream.range(0, volume.length)
                .boxed()
                .sorted(Comparator.comparingLong(variant -> -volume[variant]))
                .limit(MOST_VARIANTS)
                .toList();

        DualFeasibleFunction plain = DualFeasibleFunction.volume(network.bus().usableBits());
        DualFeasibleFunction strongest = PackingBound.strongest(
                        network.bus(),
                        network.transmissions().stream()
                                .filter(s -> s.variants().contains(busiest.get(0)))
                                .toList())
                .function();
        Set<List<VariantClique>> choices = new LinkedHashSet<>();
        if (volume.length > 2) {
            choices.add(DependentLoads.cliques(instance));
        }
        busiest.forEach(variant ->
                choices.add(Collections.nCopies(1 + instance.commonEcus().length, VariantClique.of(variant))));
        heaviest = choices.iterator().next();
        for (List<VariantClique> cliques : choices) {
            for (DualFeasibleFunction function : new LinkedHashSet<>(List.of(strongest, plain))) {
                variantLoads.add(new Lazy<>(() -> VariantLoad.of(instance, cliques, function)));
            }
        }
    }

    /** At most this many variant loads, and at least one. */
    public List<VariantLoad> first(int count) {
        return variantLoads.stream().limit(Math.max(1, count)).map(Lazy::get).toList();
    }

    /** As many variant loads as hold about this many terms together. */
    public List<VariantLoad> withinTerms(int terms) {
        return first(terms / (1 + variantLoads.get(0).get().termCount()));
    }

    /** By sender, the clique of the first load. */
    List<VariantClique> heaviest() {
        return heaviest;
    }
}
