package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Bus;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/** A PDU while its signals are laid out. Offsets count along the bus's byte order. */
final class PduBits {
    private final Bus bus;
    private final List<Signal> signals;
    private final BitSet used = new BitSet();
    private final List<SignalInstance> instances = new ArrayList<>();

    PduBits(Bus bus, List<Signal> signals) {
        this.bus = bus;
        this.signals = signals;
    }

    void add(SignalInstance instance) {
        instances.add(instance);
        instance.bits(signals.get(instance.signal()).bits()).stream().forEach(this::block);
    }

    /** Takes a bit that is numbered as positions are. */
    void block(int bit) {
        used.set(BitPositions.along(bus.bigEndian(), bit));
    }

    /** The lowest position at which a signal fits within so many bytes, or {@link SignalInstance#NONE}. */
    int findPosition(int signal, int bytes) {
        int bits = signals.get(signal).bits();
        boolean big = signals.get(signal).coding().isBigEndianOn(bus);
        int taken = big != bus.bigEndian() && bits > 8 ? (bits + 7) & ~7 : bits;
        for (int offset = used.nextClearBit(0); offset + taken <= 8 * bytes; offset = used.nextClearBit(offset + 1)) {
            int next = used.nextSetBit(offset);
            if ((next < 0 || next >= offset + taken) && BitPositions.allows(bus.bigEndian(), big, offset, bits)) {
                return BitPositions.toPosition(bus.bigEndian(), big, offset, bits);
            }
        }
        return SignalInstance.NONE;
    }

    /** Returns whether there was room. */
    boolean tryAdd(SignalInstance unplaced, int bytes) {
        int position = findPosition(unplaced.signal(), bytes);
        if (position != SignalInstance.NONE) {
            add(new SignalInstance(
                    unplaced.signal(),
                    position,
                    signals.get(unplaced.signal()).coding().isBigEndianOn(bus),
                    unplaced.updateBit(),
                    unplaced.selection()));
        }
        return position != SignalInstance.NONE;
    }

    int usedBits() {
        return used.cardinality();
    }

    int bytes() {
        return (used.length() + 7) / 8;
    }

    List<SignalInstance> instances() {
        return List.copyOf(instances);
    }
}
