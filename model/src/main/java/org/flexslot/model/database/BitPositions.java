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
            return along(big, offset);
        }
        int endOfFirstByte = offset + Math.min(bits, 8) - 1;
        return along(busBig, endOfFirstByte);
    }

    /** The first offset that the signal touches. */
    public static int toOffset(boolean busBig, boolean big, int position, int bits) {
        int own = along(big, position);
        return big == busBig ? own : mirrored(Math.min(own + bits - 1, own | 7));
    }

    /** Turns a bit's position into its number along a byte order, and back: big-endian counts each byte from its top. */
    public static int along(boolean bigEndian, int bit) {
        return bigEndian ? mirrored(bit) : bit;
    }

    /** The same bit of its byte, counted from the other end. */
    public static int mirrored(int bit) {
        return bit ^ 7;
    }

    /** The same for an update bit, which may be absent. */
    public static int alongIfAny(boolean bigEndian, int bit) {
        return bit < 0 ? SignalInstance.NONE : along(bigEndian, bit);
    }
}
