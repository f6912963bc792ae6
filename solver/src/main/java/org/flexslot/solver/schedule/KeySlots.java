package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.KeySlot;
import org.flexslot.model.Network;

/** Picks the common ECUs that send sync frames (rule R9). */
final class KeySlots {
    private static final int MOST_SYNC_ECUS = 15;

    private KeySlots() {}

    /** Gives key slots to the two cheapest, and to those that get one for free in a variant still short of two. */
    static void assign(Draft draft, List<CommonLoad> commons) {
        Network network = draft.instance().network();
        List<CommonLoad> cheapestFirst = new ArrayList<>(commons);
        cheapestFirst.sort(Comparator.comparingInt(CommonLoad::keySlotCost)
                .thenComparingInt(
                        common -> -network.ecu(common.ecu()).variants().size()));
        boolean extending = draft.instance().problem().hasBaseline();
        for (CommonLoad common : cheapestFirst) {
            List<KeySlot> keys = draft.keySlots();
            int ecu = common.ecu();
            boolean welcome = !extending
                    && common.keySlotCost() == 0
                    && keys.size() < MOST_SYNC_ECUS
                    && helpsAVariant(network, keys, ecu);
            if ((keys.size() < 2 || welcome) && keys.stream().noneMatch(key -> key.ecu() == ecu)) {
                draft.add(new KeySlot(ecu, slotFor(draft, ecu)));
            }
        }
    }

    private static boolean helpsAVariant(Network network, List<KeySlot> keys, int ecu) {
        return Arrays.stream(network.ecu(ecu).variants().toArray())
                .anyMatch(variant -> network.syncEcus(keys, variant) < 2);
    }

    private static int slotFor(Draft draft, int ecu) {
        OpenShelf shelf = draft.book().shelf(Channel.BOTH, ecu);
        for (int bin = 0; ; bin++) {
            int slot = shelf.slot(bin);
            if (shelf.cycles(bin) == Cycles.ALL && draft.keySlots().stream().noneMatch(key -> key.slot() == slot)) {
                return slot;
            }
        }
    }
}
