package org.flexslot.solver.baseline;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Placement;

/**
 * A baseline in the indices of today's network. Signals and ECUs that are gone are left out.
 *
 * @param changed the transmissions known to have grown: longer, more frequent, or in more of the earlier variants
 */
record OldPositions(
        Map<Integer, Wiring> wirings, List<KeySlot> keySlots, List<Placement> placements, Set<Integer> changed) {}
