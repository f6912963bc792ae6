package org.flexslot.model.problem;

import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;

/** Rule P8: the slots of what is sent 2 or 4 times a cycle are evenly spaced, to within one slot. */
public final class Spacing {
    private Spacing() {}

    /** They are as close together as the wait into the next cycle allows, since the static segment must span them. */
    public static int slotsAfterFirst(Bus bus, int copies, int copy) {
        if (copy == 0) {
            return 0;
        }
        double rest = bus.cycleMicros() * (1 - 1.0 / copies);
        int span = Math.max(copies - 1, (int) Math.ceil(rest / new BusTiming(bus, 0).slotMicros() - 1 - 1e-9));
        return copy * span / (copies - 1);
    }
}
