package org.flexslot.model.problem;

import org.flexslot.model.Bus;
import org.flexslot.model.dynamic.EventTiming;

/**
 * A PDU of the dynamic segment.
 *
 * @param pdu with its least gap, rounded down to cycles, as its period
 */
public record Event(Transmission pdu, EventTiming timing) {
    /** A frame has whole words. */
    public int frameBytes() {
        return (pdu.bits() / 8 + 1) & ~1;
    }

    /** Whether the gateway is too slow for it even on an empty bus, since it may wait a cycle on each channel. */
    public boolean cannotCross(Bus bus) {
        return timing.limit()
                <= 2L * bus.cycleMicros()
                        + bus.profile().gatewayDelayMicros()
                        + bus.profile().ecuDelayMicros();
    }
}
