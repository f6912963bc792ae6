package org.flexslot.model.database;

import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;

/**
 * One place of a signal on the bus, whichever frames make it up. Signal and sender are indices of the database.
 *
 * @param offset counted from the frame, along the bus's byte order
 * @param variants those in which it is sent here
 */
public record SignalPlace(
        int signal,
        int sender,
        boolean isImage,
        Channel channel,
        int slot,
        int baseCycle,
        int repetition,
        int offset,
        boolean bigEndian,
        VariantSet variants) {
    public Position position() {
        return new Position(channel, slot, baseCycle, repetition, offset);
    }
}
