package org.flexslot.model.database;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.flexslot.model.Bus;

/** A PDU while its signals are laid out. Offsets count along the bus's byte order. */
public final class PduBits {
    private final boolean isBusBig;
    private final IntUnaryOperator bitsOf;
    private final IntPredicate isBig;
    private final BitSet used = new BitSet();
    private final List<SignalInstance> instances = new ArrayList<>();

    /** Takes the length and the byte order of each signal, by its index. */
    public PduBits(boolean isBusBig, IntUnaryOperator bitsOf, IntPredicate isBig) {
        this.isBusBig = isBusBig;
        this.bitsOf = bitsOf;
        this.isBig = isBig;
    }

    public PduBits(Bus bus, List<Signal> signals) {
        this(
                bus.bigEndian(),
                s -> signals.get(s).bits(),
                s -> signals.get(s).coding().isBigEndianOn(bus));
    }

    public void add(SignalInstance instance) {
        instances.add(instance);
        instance.bits(bitsOf.applyAsInt(instance.signal())).stream()
                .forEach(bit -> used.set(BitPositions.along(isBusBig, bit)));
    }

    /** Keeps a bit free of signals. */
    public void reserve(int position) {
        used.set(BitPositions.along(isBusBig, position));
    }

    /** The lowest position at which a signal fits within so many bytes, or {@link SignalInstance#NONE}. */
    public int findPosition(int signal, int bytes) {
        int bits = bitsOf.applyAsInt(signal);
        boolean big = isBig.test(signal);
        int taken = big != isBusBig && bits > 8 ? (bits + 7) & ~7 : bits;
        for (int offset = used.nextClearBit(0); offset + taken <= 8 * bytes; offset = used.nextClearBit(offset + 1)) {
            int next = used.nextSetBit(offset);
            if ((next < 0 || next >= offset + taken) && BitPositions.allows(isBusBig, big, offset, bits)) {
                return BitPositions.toPosition(isBusBig, big, offset, bits);
            }
        }
        return SignalInstance.NONE;
    }

    /** Returns whether there was room. */
    public boolean tryAdd(SignalInstance unplaced, int bytes) {
        int position = findPosition(unplaced.signal(), bytes);
        if (position != SignalInstance.NONE) {
            add(new SignalInstance(
                    unplaced.signal(),
                    position,
                    isBig.test(unplaced.signal()),
                    unplaced.updateBit(),
                    unplaced.selection()));
        }
        return position != SignalInstance.NONE;
    }

    public int usedBits() {
        return used.cardinality();
    }

    public int bytes() {
        return (used.length() + 7) / 8;
    }

    public List<SignalInstance> instances() {
        return List.copyOf(instances);
    }
}
