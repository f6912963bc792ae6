package org.flexslot.solver.slots;

import java.util.List;

/**
 * What it is worth, in slots, to keep traffic off the gateway: beyond the slots that it takes there anyway.
 *
 * @param byEvent empty for none
 * @param perSlot for as much cyclic traffic as fills a slot
 * @param perPressing for each transmission whose image would have to come in its original's cycle
 */
public record Tolls(List<Double> byEvent, double perSlot, double perPressing) {
    public static final Tolls NONE = new Tolls(List.of(), 0, 0);
}
