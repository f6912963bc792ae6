package org.flexslot.solver.pdu;

import java.util.List;
import org.flexslot.model.problem.Placement;
import org.flexslot.solver.packing.Item;
import org.jspecify.annotations.Nullable;

/**
 * What one sender has to put into a row of slots. Loose signals come as they lie {@linkplain Item#inPdu in a PDU}.
 *
 * @param pdus those that have their signals already
 * @param onward signals that are also sent on the other channel afterwards, by their sender or by the gateway
 * @param staying signals that are not
 * @param dealt signals that are meant for this channel, but may be left for the other
 * @param spare signals that are due on the other channel, but may as well take room that is left over here
 */
public record Load(
        int sender, List<Due> pdus, List<Item> onward, List<Item> staying, List<Item> dealt, List<Item> spare) {
    /** With nothing that could take either channel. */
    public Load(int sender, List<Due> pdus, List<Item> onward, List<Item> staying) {
        this(sender, pdus, onward, staying, List.of(), List.of());
    }

    /**
     * A PDU that needs a place.
     *
     * @param draft present if this build has cut it to the room on the other channel, so that it may be cut again
     * @param first its place there; present with the draft
     */
    public record Due(
            Item item, @Nullable PduDraft draft, @Nullable Placement first) {
        public static Due whole(Item item) {
            return new Due(item, null, null);
        }
    }

    public int size() {
        return pdus.size() + onward.size() + staying.size() + dealt.size() + spare.size();
    }
}
