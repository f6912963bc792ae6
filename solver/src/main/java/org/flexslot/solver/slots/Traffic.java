package org.flexslot.solver.slots;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Network;
import org.flexslot.model.Signal;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.bound.Measure;
import org.flexslot.solver.bound.PackingBound;

/** The lanes of an instance, the busiest first. Any choice of them gives a sound bound; more give a tighter one. */
public final class Traffic {
    private static final int MOST_VARIANTS = 16;

    private final List<Lazy<Lane>> lanes = new ArrayList<>();
    private final int busiestVariant;

    public Traffic(Instance instance) {
        Network network = instance.network();
        long[] volume = new long[network.variants().size()];
        for (Signal signal : network.signals()) {
            for (int variant : instance.variantArray(signal.variants())) {
                volume[variant] += signal.volume();
            }
        }
        List<Integer> busiest = IntStream.range(0, volume.length)
                .boxed()
                .sorted(Comparator.comparingLong(variant -> -volume[variant]))
                .limit(MOST_VARIANTS)
                .toList();
        busiestVariant = busiest.get(0);
        Measure plain = Measure.volume(network.bus().payloadBits());
        Measure strongest = PackingBound.strongest(
                        network.bus(),
                        network.signals().stream()
                                .filter(s -> s.variants().contains(busiestVariant))
                                .toList())
                .measure();
        for (int variant : busiest) {
            for (Measure measure : new LinkedHashSet<>(List.of(strongest, plain))) {
                lanes.add(new Lazy<>(() -> Lane.of(instance, variant, measure)));
            }
        }
    }

    public int busiestVariant() {
        return busiestVariant;
    }

    /** At most this many lanes, and at least one. */
    public List<Lane> first(int count) {
        return lanes.stream().limit(Math.max(1, count)).map(Lazy::get).toList();
    }

    /** As many lanes as hold about this many terms together. */
    public List<Lane> withinTerms(int terms) {
        return first(terms / (1 + lanes.get(0).get().termCount()));
    }
}
