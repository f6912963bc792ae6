package org.flexslot.solver.slots;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.SearchParameters;
import org.flexslot.solver.bound.DualFeasibleFunction;
import org.flexslot.solver.bound.PackingBound;

/** The variant loads of an instance, the busiest first. Any choice of them gives a sound bound; more give a tighter one. */
public final class LoadModel {
    private static final int MOST_VARIANTS = SearchParameters.DEFAULT.bounds().mostVariants();

    private final List<Lazy<VariantLoad>> variantLoads = new ArrayList<>();
    private final int busiestVariant;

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
        busiestVariant = busiest.get(0);
        DualFeasibleFunction plain = DualFeasibleFunction.volume(network.bus().usableBits());
        DualFeasibleFunction strongest = PackingBound.strongest(
                        network.bus(),
                        network.transmissions().stream()
                                .filter(s -> s.variants().contains(busiestVariant))
                                .toList())
                .function();
        for (int variant : busiest) {
            for (DualFeasibleFunction function : new LinkedHashSet<>(List.of(strongest, plain))) {
                variantLoads.add(new Lazy<>(() -> VariantLoad.of(instance, variant, function)));
            }
        }
    }

    public int busiestVariant() {
        return busiestVariant;
    }

    /** At most this many variant loads, and at least one. */
    public List<VariantLoad> first(int count) {
        return variantLoads.stream().limit(Math.max(1, count)).map(Lazy::get).toList();
    }

    /** As many variant loads as hold about this many terms together. */
    public List<VariantLoad> withinTerms(int terms) {
        return first(terms / (1 + variantLoads.get(0).get().termCount()));
    }
}
