package org.flexslot.solver.schedule;

import java.util.List;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Placement;

/**
 * Some of the gateway's slots on one channel, cut out of a schedule so that a worker can repack them alone.
 *
 * @param slots the slot ids, rising
 * @param cycles for each slot, the mask of cycles that the gateway may use
 * @param originals for each image, the placement that it must follow
 */
public record GatewayPart(
        Assignment assignment,
        List<Integer> slots,
        List<Long> cycles,
        List<Placement> images,
        List<Placement> originals) {
    public GatewayPart {
        slots = List.copyOf(slots);
        cycles = List.copyOf(cycles);
        images = List.copyOf(images);
        originals = List.copyOf(originals);
    }
}
