package org.flexslot.model.database;

import org.flexslot.model.Channel;

/**
 * Where something is on the bus, whichever frames make that up.
 *
 * @param offset its first bit, counted from the frame along the bus's byte order
 */
public record Position(Channel channel, int slot, int baseCycle, int repetition, int offset) {
    /** Whether the two are the same but for their repetition. */
    public boolean startsWith(Position other) {
        return channel == other.channel && slot == other.slot && baseCycle == other.baseCycle && offset == other.offset;
    }
}
