package org.flexslot.model.problem;

import java.util.List;
import org.flexslot.model.Channel;

/**
 * A static slot in which a bus that exists has frames, or a key slot.
 *
 * @param cycles those in which no new frame can be sent
 * @param keeper the only sender that may use the other cycles, or {@link #ANYBODY}
 * @param users the senders that have a buffer for it already
 */
public record TakenSlot(Channel channel, int slot, long cycles, int keeper, List<Integer> users) {
    public static final int ANYBODY = -1;

    /** The cycles in which a sender may add frames. */
    public long freeFor(int sender) {
        return keeper == ANYBODY || keeper == sender ? ~cycles : 0;
    }
}
