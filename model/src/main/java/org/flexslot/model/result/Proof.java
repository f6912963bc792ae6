package org.flexslot.model.result;

import java.util.List;
import org.flexslot.model.schedule.LowerBound;

/**
 * How good a schedule is.
 *
 * @param singleChannelBound the fewest slots that one channel could do with; 0 if unknown
 * @param slotsWithoutVariants the length found for one schedule of all signals; 0 if not compared
 * @param payloadsScheduled how many were compared, this one included
 */
public record Proof(
        LowerBound bound, int singleChannelBound, int slotsWithoutVariants, int payloadsScheduled, List<Step> history) {
    /** The schedule's length and the bound from this time on. */
    public record Step(double seconds, int slots, int lowerBound) {}
}
