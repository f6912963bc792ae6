package org.flexslot.model.database;

/**
 * Converts between schedule offsets and FIBEX positions. FIBEX counts bits from the least significant of each byte, and
 * gives the position of a little-endian signal's lowest bit and of a big-endian signal's highest. Offsets count along
 * the bus's byte order.
 */
public final class BitPositions {
    private BitPositions() {}

    /**
     * Whether a signal at this offset can have this byte order. Against the bus's, it must lie within one byte or start on
     * one, and then takes the whole of its last byte.
     */
    public static boolean allows(boolean busBig, boolean big, int offset, int bits) {
        return big == busBig || offset % 8 + bits <= 8 || offset % 8 == 0;
    }

    public static int toPosition(boolean busBig, boolean big, int offset, int bits) {
        if (big == busBig) {
            return big ? offset ^ 7 : offset;
        }
        int endOfFirstByte = offset + Math.min(bits, 8) - 1;
        return busBig ? endOfFirstByte ^ 7 : endOfFirstByte;
    }

    /** The first offset that the signal touches. */
    public static int toOffset(boolean busBig, boolean big, int position, int bits) {
        int own = big ? position ^ 7 : position;
        return big == busBig ? own : Math.min(own + bits - 1, own | 7) ^ 7;
    }
}
