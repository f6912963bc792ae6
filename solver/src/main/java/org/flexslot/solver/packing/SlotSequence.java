package org.flexslot.solver.packing;

import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;

/** The slots that a sender may fill, as an endless row of bins in order of preference. */
public interface SlotSequence {
    /** Whole slots, numbered from 1. */
    SlotSequence PRIVATE = new SlotSequence() {
        @Override
        public int slot(int bin) {
            return bin + 1;
        }

        @Override
        public long cycles(int bin) {
            return Cycles.ALL;
        }
    };

    int slot(int bin);

    /** The mask of cycles in which the sender may use this bin. */
    long cycles(int bin);

    /** Matters only in a sequence that spans both channels, for items that are bound to one. */
    default Channel channel(int bin) {
        return Channel.A;
    }
}
