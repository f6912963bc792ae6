package org.flexslot.solver.generate;

import org.flexslot.model.Bus;
import org.flexslot.model.Limits;

/**
 * What to generate.
 *
 * @param mostReceivers caps the family's receiver counts
 * @param windowShare the share of signals with a release date or deadline
 * @param faultTolerantShare the share of the common ECUs' signals that are fault-tolerant
 */
public record Recipe(
        Family family,
        Bus bus,
        int signals,
        int ecus,
        int commonEcus,
        int mostReceivers,
        double windowShare,
        double faultTolerantShare,
        int variants,
        long seed) {
    public static final int PAPER_SIGNALS = 5043;

    /** A family as the paper uses it. */
    public static Recipe of(Family family, int signals, long seed) {
        return new Recipe(family, family.defaultBus(), signals, family.defaultEcus(), 2, Limits.ECUS, 0, 0, 1, seed);
    }

    public Recipe withCommon(int count, double faultTolerant) {
        return new Recipe(family, bus, signals, ecus, count, mostReceivers, windowShare, faultTolerant, variants, seed);
    }
}
