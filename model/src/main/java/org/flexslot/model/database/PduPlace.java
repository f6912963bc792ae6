package org.flexslot.model.database;

import org.flexslot.model.Channel;

/**
 * One place of a PDU on the bus, whichever frames make it up.
 *
 * @param offset its first bit in the frame
 * @param updateBit counted like a signal's offset, or {@link SignalInstance#NONE}
 */
public record PduPlace(
        Pdu pdu, String sender, Channel channel, int slot, int baseCycle, int repetition, int offset, int updateBit) {
    public Position position() {
        return new Position(channel, slot, baseCycle, repetition, offset);
    }
}
