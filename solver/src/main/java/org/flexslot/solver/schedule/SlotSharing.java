package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;

/**
 * Orders the one-port ECUs of a channel so that they share many slots. Each takes the lowest slots that no rival has, so the order
 * decides how many they take in all.
 */
final class SlotSharing {
    private static final int STEPS_PER_ECU = 24;

    private final VariantSet[] variants;
    private final int[] demand;
    private final VariantSet[] fittedBySlot;

    private SlotSharing(Network network, int[] demand) {
        this.demand = demand;
        variants = network.ecus().stream().map(Ecu::variants).toArray(VariantSet[]::new);
        fittedBySlot = new VariantSet[Arrays.stream(demand).sum()];
    }

    /** Moves one ECU at a time to another place, and keeps that unless it takes more. Takes the slots of each ECU. */
    static List<Integer> improve(Network network, List<Integer> start, int[] demand, SplittableRandom random) {
        SlotSharing sharing = new SlotSharing(network, demand);
        List<Integer> sharers = new ArrayList<>();
        List<Integer> order = new ArrayList<>();
        for (int ecu : start) {
            (start.stream().allMatch(other -> other == ecu || network.areRivals(ecu, other)) ? order : sharers)
                    .add(ecu);
        }
        int least = sharing.slots(sharers);
        for (int steps = STEPS_PER_ECU * sharers.size(); steps > 0; steps--) {
            List<Integer> moved = new ArrayList<>(sharers);
            int ecu = moved.remove(random.nextInt(moved.size()));
            moved.add(random.nextInt(sharers.size()), ecu);
            int slots = sharing.slots(moved);
            if (slots <= least) {
                least = slots;
                sharers = moved;
            }
        }
        order.addAll(sharers);
        return order;
    }

    private int slots(List<Integer> order) {
        int used = 0;
        for (int ecu : order) {
            int left = demand[ecu];
            for (int slot = 0; left > 0; slot++) {
                if (slot == used) {
                    fittedBySlot[used++] = variants[ecu];
                    left--;
                } else if (!fittedBySlot[slot].intersects(variants[ecu])) {
                    fittedBySlot[slot] = fittedBySlot[slot].union(variants[ecu]);
                    left--;
                }
            }
        }
        return used;
    }
}
