package org.flexslot.model.problem;

import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;

/**
 * Rules R4 and P4: an image starts at least the gateway's delay after its original ends. It stays in its original's
 * period, or if it may wrap, ends within one period of the original's start.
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
        if (!transmission.mayWrap() && bus.profile().gatewayDelayMicros() == 0) {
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
