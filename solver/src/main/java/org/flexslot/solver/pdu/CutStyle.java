package org.flexslot.solver.pdu;

import java.util.SplittableRandom;
import org.flexslot.model.Limits;
import org.flexslot.solver.packing.PeriodMix;

/**
 * How one {@link PduCut} goes about it.
 *
 * @param bins how many it may start freely
 * @param leastGap in bytes. While those bins have empty frames, nothing is cut to a smaller gap.
 * @param depth see {@link PeriodMix}
 * @param byReceivers whether PDUs are to have few receivers, rather than the fewest bytes
 * @param gathersFrom from this period on, a PDU grows by slower signals while its frame has room, which saves their frames
 * @param chance from 0 to 1: how often it departs from its best guess, so that tries differ
 */
record CutStyle(int bins, int leastGap, int depth, boolean byReceivers, int gathersFrom, double chance) {
    static final int NEVER = Limits.CYCLES;

    /** Smaller pieces take more in update bits than they fill. */
    private static final int USUAL_LEAST_GAP = 4;

    static CutStyle tight(int bins, int frameBytes) {
        return new CutStyle(bins, Math.min(USUAL_LEAST_GAP, frameBytes / 4), PeriodMix.ANY_DEPTH, false, NEVER, 0);
    }

    static CutStyle random(int bins, int frameBytes, SplittableRandom random) {
        return new CutStyle(
                bins,
                1 + random.nextInt(1 + random.nextInt(frameBytes)),
                PeriodMix.ANY_DEPTH,
                false,
                NEVER,
                random.nextDouble());
    }

    static CutStyle thrifty(int bins, int frameBytes, int depth, int gathersFrom) {
        return new CutStyle(bins, frameBytes, depth, true, gathersFrom, 0);
    }
}
