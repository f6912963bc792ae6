package org.flexslot.solver.schedule;

import java.util.List;
import org.flexslot.model.problem.Placement;

/**
 * The signals of one one-port ECU in slots of its own, numbered from 1. It holds for either channel.
 *
 * @param placements the ECU's signals in network order, written as if on channel A
 * @param demand what the packing costs: slots under protocol 2.1, frames per 64 cycles under 3.0
 * @param lastSlotFill the share of the last slot that is in use
 */
public record Packing(int ecu, List<Placement> placements, int demand, double lastSlotFill) {
    public Packing {
        placements = List.copyOf(placements);
    }

    public boolean beats(Packing other) {
        return demand < other.demand || (demand == other.demand && lastSlotFill < other.lastSlotFill);
    }
}
