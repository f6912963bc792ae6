package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;

/** Picks the common ECUs that send sync frames (rule R9). */
final class KeySlots {

    private KeySlots() {}

    /** Gives key slots to the two cheapest, and to those that get one for free in a variant still short of two. */
    static void assign(PartialSchedule partial, List<CommonLoad> commons) {
        Network network = partial.instance().network();
        List<CommonLoad> cheapestFirst = new ArrayList<>(commons);
        cheapestFirst.sort(Comparator.comparingInt(CommonLoad::keySlotCost)
                .thenComparingInt(
                        common -> -network.ecu(common.ecu()).variants().size()));
        boolean extending = partial.instance().problem().hasBaseline();
        for (CommonLoad common : cheapestFirst) {
            List<KeySlot> keys = partial.keySlots();
            int ecu = common.ecu();
            boolean welcome = !extending
                    && common.keySlotCost() == 0
                    && keys.size() < Limits.SYNC_NODES
                    && helpsAVariant(network, keys, ecu);
            if ((keys.size() < 2 || welcome) && keys.stream().noneMatch(key -> key.ecu() == ecu)) {
                partial.add(new KeySlot(ecu, slotFor(partial, ecu)));
            }
        }
    }

    private static boolean helpsAVariant(Network network, List<KeySlot> keys, int ecu) {
        return Arrays.stream(network.ecu(ecu).variants().toArray())
                .anyMatch(variant -> network.syncEcus(keys, variant) < 2);
    }

    private static int slotFor(PartialSchedule partial, int ecu) {
        AvailableSlots sequence = partial.owners().sequence(Channel.BOTH, ecu);
        for (int bin = 0; ; bin++) {
            int slot = sequence.slot(bin);
            if (sequence.cycles(bin) == Cycles.ALL
                    && partial.keySlots().stream().noneMatch(key -> key.slot() == slot)) {
                return slot;
            }
        }
    }
}
