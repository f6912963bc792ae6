package org.flexslot.solver.pdu;

import java.util.BitSet;
import java.util.Optional;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.packing.Item;

/** The channel that has a PDU already, as far as cutting it in two for this one must know. */
public interface OtherChannel {
    /** The bits in use there, in the frames that the PDU would be in at this place. */
    BitSet takenAt(Placement place, Transmission pdu);

    /** What a PDU at that place needs on this channel; empty if nobody here reads it. */
    Optional<Item> need(Placement place, Transmission pdu);
}
