package org.flexslot.model.problem;

/** Rule R4: an image is sent after its original, in a later base cycle or a higher slot of the same one. */
public final class ImageOrder {
    private ImageOrder() {}

    /** The fewest cycles by which an image in this slot must trail an original in that one. */
    public static int leastCycles(int originalSlot, int imageSlot) {
        return imageSlot >= firstSlotAfter(originalSlot) ? 0 : 1;
    }

    /** The lowest slot that an image can take in its original's cycle. */
    public static int firstSlotAfter(int originalSlot) {
        return originalSlot + 1;
    }

    public static boolean holds(Placement original, int imageSlot, int imageCycle) {
        return imageCycle >= original.cycle() + leastCycles(original.slot(), imageSlot);
    }

    public static boolean holds(Placement original, Placement image) {
        return holds(original, image.slot(), image.cycle());
    }
}
