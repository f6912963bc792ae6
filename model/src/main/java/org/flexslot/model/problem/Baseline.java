package org.flexslot.model.problem;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.Wiring;

/**
 * An earlier schedule, matched by name to today's network. Signals and ECUs that are gone are left out.
 *
 * @param changed the signals known to have grown: longer, more frequent, or in more of the earlier variants
 */
public record Baseline(
        Map<Integer, Wiring> wirings, List<KeySlot> keySlots, List<Placement> placements, Set<Integer> changed) {}
