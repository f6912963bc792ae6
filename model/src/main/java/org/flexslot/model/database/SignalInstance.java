package org.flexslot.model.database;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * A signal's place in a PDU. Bit n is bit n % 8 of byte n / 8.
 *
 * @param signal its index in the database
 * @param position of its lowest bit, or of its highest if it is big-endian; {@link #NONE} if not stated
 * @param updateBit its position, or {@link #NONE}
 * @param selection present if a multiplexer decides whether it is there
 */
public record SignalInstance(
        int signal, int position, boolean bigEndian, int updateBit, Optional<Selection> selection) {
    public static final int NONE = -1;

    /** The signal is there while the selector, another signal of the PDU, has one of these values. They rise. */
    public record Selection(int selector, List<Long> codes) {}

    public static SignalInstance at(int signal, int position, boolean bigEndian) {
        return new SignalInstance(signal, position, bigEndian, NONE, Optional.empty());
    }

    /** The first bit, counted along the signal's own byte order, in which its bits are a run. */
    public int start() {
        return BitPositions.along(bigEndian, position);
    }

    /** The bits that it takes with its update bit, numbered as positions are. */
    public BitSet bits(int length) {
        BitSet bits = new BitSet();
        for (int bit = start(); bit < start() + length; bit++) {
            bits.set(BitPositions.along(bigEndian, bit));
        }
        if (updateBit != NONE) {
            bits.set(updateBit);
        }
        return bits;
    }

    SignalInstance renumbered(IntUnaryOperator newIndex) {
        return new SignalInstance(
                newIndex.applyAsInt(signal),
                position,
                bigEndian,
                updateBit,
                selection.map(chosen -> new Selection(newIndex.applyAsInt(chosen.selector()), chosen.codes())));
    }
}
