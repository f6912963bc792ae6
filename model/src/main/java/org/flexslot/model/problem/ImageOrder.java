package org.flexslot.model.problem;

import org.flexslot.model.Arithmetic;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;

/**
 * Rules R4 and P4: an image starts at least the gateway's delay after its original ends. It stays in its original's
 * period, or if it may wrap, ends within one period of the original's start. A deadline may ask for more; see {@link Urgency}.
 */
public final class ImageOrder {
    private static final double TOLERANCE = 1e-7;

    private final Bus bus;
    private final double slotMicros;
    private final double leastLag;

    public ImageOrder(Bus bus) {
        this.bus = bus;
        slotMicros = new BusTiming(bus, 0).slotMicros();
        leastLag = slotMicros + bus.profile().gatewayDelayMicros() - TOLERANCE;
    }

    /** Without a delay, the fewest cycles by which an image in this slot must trail an original in that one. */
    public static int leastCycles(int originalSlot, int imageSlot) {
        return imageSlot >= firstSlotAfter(originalSlot) ? 0 : 1;
    }

    /** Without a delay, the lowest slot that an image can take in its original's cycle. */
    public static int firstSlotAfter(int originalSlot) {
        return originalSlot + 1;
    }

    public boolean holds(Transmission transmission, Placement original, int imageSlot, int imageCycle) {
        return holds(transmission, original.slot(), original.cycle(), imageSlot, imageCycle);
    }

    public boolean holds(Transmission transmission, int slot, int cycle, int imageSlot, int imageCycle) {
        if (transmission.urgency().reach() != Urgency.ANY
                && Math.floorMod(imageCycle - cycle - leastCycles(slot, imageSlot), transmission.period())
                                + leastCycles(slot, imageSlot)
                        > transmission.urgency().reach()) {
            return false;
        } else if (!transmission.mayWrap() && bus.profile().gatewayDelayMicros() == 0) {
            return imageCycle >= cycle + leastCycles(slot, imageSlot);
        }
        double lag = (double) (imageCycle - cycle) * bus.cycleMicros() + (imageSlot - slot) * slotMicros;
        if (!transmission.mayWrap()) {
            return imageCycle >= cycle && lag >= leastLag;
        }
        double period = (double) transmission.period() * bus.cycleMicros();
        double gap = shortestGap(transmission);
        lag -= period * Math.floor(lag / period);
        // An image that comes before its own copy carries the copy before that.
        return isInTime(lag, gap) || isInTime(lag - (period - gap), gap);
    }

    public boolean holds(Transmission transmission, Placement original, Placement image) {
        return holds(transmission, original, image.slot(), image.cycle());
    }

    /** From the start of an original's slot to the next start of its image's, in microseconds. */
    public double lag(Transmission transmission, Placement original, Placement image) {
        double lag = (double) (image.cycle() - original.cycle()) * bus.cycleMicros()
                + (image.slot() - original.slot()) * slotMicros;
        return lag < 0 ? lag + transmission.periodMicros(bus) : lag;
    }

    /**
     * Rule P10, as far as it depends on slots: whether a receiver that reads one slot has the value in time.
     *
     * @param slot that of the original; the same as {@code readSlot} for a receiver that needs no image
     */
    public boolean isPrompt(Transmission transmission, int slot, int readSlot) {
        Urgency urgency = transmission.urgency();
        double share = (double) bus.cycleMicros() / transmission.copies();

        boolean followsRelease = readSlot >= slot && (slot - 1) * slotMicros >= transmission.copy() * share - TOLERANCE;
        return isWithinLag(transmission, readSlot - slot)
                && (urgency.due() == Urgency.ANY
                        || (followsRelease
                                && readSlot * slotMicros - transmission.copy() * share <= urgency.due() + TOLERANCE));
    }

    /** Takes the ids from the original's slot to the one that is read. */
    public boolean isWithinLag(Transmission transmission, int slots) {
        // A copy comes up to a slot later than its share of the cycle says.
        double lag = (slots + (transmission.copies() > 1 ? 2 : 1)) * slotMicros;
        return lag + (slots < 0 ? (double) bus.cycleMicros() / transmission.copies() : 0)
                <= transmission.urgency().mostLag() + TOLERANCE;
    }

    /** Whether an image would have to come in its original's cycle, where it must wait for the gateway. */
    public boolean isPressing(Transmission transmission) {
        return transmission.urgency().dependsOnSlots()
                || (bus.profile().gatewayDelayMicros() > 0
                        && !transmission.mayWrap()
                        && transmission.endCycle() - transmission.firstCycle() == 1);
    }

    /** The slot ids from an original to the first image that may follow it in its cycle. */
    public int slotsToImage() {
        return Arithmetic.ceil(leastLag / slotMicros);
    }

    /** Whether some slot is sure to be in time, wherever the original is. */
    public boolean leavesTime(Transmission transmission) {
        return !transmission.mayWrap() || shortestGap(transmission) >= leastLag + 2 * slotMicros;
    }

    private boolean isInTime(double lag, double gap) {
        return lag >= leastLag && lag <= gap - slotMicros + TOLERANCE;
    }

    private double shortestGap(Transmission transmission) {
        int copies = transmission.copies();
        return copies == 1
                ? (double) transmission.period() * bus.cycleMicros()
                : Spacing.slotsAfterFirst(bus, copies, 1) * slotMicros;
    }

    /**
     * The same for an image in a frame that exists. That may be sent more often than the image needs, and then each
     * time must be fresh, and the first must still follow the original.
     */
    public boolean holdsInFrame(Transmission transmission, Placement original, Gap.Site frame, int imageCycle) {
        double period = (double) frame.repetition() * bus.cycleMicros();
        double lag = (double) (frame.cycle() - original.cycle()) * bus.cycleMicros()
                + (frame.slot() - original.slot()) * slotMicros;
        boolean isTimed = bus.profile().hasPdus() || bus.profile().gatewayDelayMicros() > 0;
        return holds(transmission, original, frame.slot(), imageCycle)
                && (!isTimed || isInTime(lag - period * Math.floor(lag / period), period))
                && (bus.profile().hasPdus()
                        || frame.cycle() >= original.cycle() + leastCycles(original.slot(), frame.slot()));
    }
}
