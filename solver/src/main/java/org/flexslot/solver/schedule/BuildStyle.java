package org.flexslot.solver.schedule;

import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.FrameSaver;
import org.flexslot.solver.slots.Costs;

/**
 * How one build goes about it.
 *
 * @param effort the packers' work per signal or PDU; 0 for first fit
 * @param slotPrice the weight of frames that is worth a slot, see {@link FrameSaver}; 0 if frames do not matter yet
 * @param sparesLastCycle whether a signal with an image keeps out of the last cycle of its window
 * @param putsImagesFirst whether the gateway takes {@link EarlyGatewaySlots} even around a baseline, where those may not be early
 * @param expected what the senders have taken in earlier builds and packings
 */
public record BuildStyle(
        int effort, double slotPrice, boolean sparesLastCycle, boolean putsImagesFirst, Costs expected) {
    /** At first, the weight of frames that is worth a slot where buffers are short. */
    private static final double FIRST_SLOT_PRICE = 60;
    /** Beyond so many PDUs, a first schedule would wait seconds for frames to be saved that only break ties. */
    private static final int MOST_FOR_A_CAREFUL_START = 10_000;

    public static BuildStyle of(Instance instance, int effort) {
        boolean isAwaited = effort == 0 && instance.network().transmissions().size() > MOST_FOR_A_CAREFUL_START;
        boolean savesFrames = instance.isShortOfFrames() || (instance.countsFrames() && !isAwaited);
        return new BuildStyle(effort, savesFrames ? firstSlotPrice(instance) : 0, true, false, Costs.UNKNOWN);
    }

    /** Where buffers are no limit, no saving of frames is worth a slot. */
    public static double firstSlotPrice(Instance instance) {
        return instance.isShortOfFrames() ? FIRST_SLOT_PRICE : Integer.MAX_VALUE;
    }

    /** The same, without the time that saving frames takes. */
    public BuildStyle hasty() {
        return new BuildStyle(effort, 0, sparesLastCycle, putsImagesFirst, expected);
    }
}
