package org.flexslot.solver.schedule;

import java.util.Arrays;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;

/** The bits per 64 cycles of a growing set of items, variant by variant. */
final class Volume {
    private final Instance instance;
    private final long[] byVariant;
    private final double factor;

    Volume(Instance instance) {
        this(instance, 1);
    }

    /** Takes the room that each bit is expected to take. */
    Volume(Instance instance, double factor) {
        this.factor = factor;
        this.instance = instance;
        this.byVariant = new long[instance.network().variants().size()];
    }

    void add(Transmission transmission, VariantSet variants) {
        for (int variant : instance.variantArray(variants)) {
            byVariant[variant] += transmission.volume();
        }
    }

    /** The volume of the busiest variant. */
    long peak() {
        return Arrays.stream(byVariant).max().orElse(0);
    }

    /** The volume of the signal's busiest variant if the signal were added. */
    long peakWith(Transmission transmission) {
        long peak = 0;
        for (int variant : instance.variantArray(transmission.variants())) {
            peak = Math.max(peak, byVariant[variant]);
        }
        return peak + transmission.volume();
    }

    /** The demand of this volume. */
    int demand() {
        return Arithmetic.ceilDiv(
                Math.round(factor * peak()) * instance.demandPerSlot(),
                (long) instance.network().bus().usableBits() * Limits.CYCLES);
    }
}
