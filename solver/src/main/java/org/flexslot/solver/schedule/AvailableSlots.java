package org.flexslot.solver.schedule;

import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Cycles;
import org.flexslot.solver.packing.SlotSequence;

/** A list of slots, followed by all whole slots from some id on. */
final class AvailableSlots implements SlotSequence {
    private final int[] slots;
    private final long[] cycles;
    private final int firstBeyond;
    private final int[] binBySlot;

    AvailableSlots(List<Integer> slots, List<Long> cycles, int firstBeyond) {
        this.slots = slots.stream().mapToInt(slot -> slot).toArray();
        this.cycles = cycles.stream().mapToLong(mask -> mask).toArray();
        this.firstBeyond = firstBeyond;
        binBySlot = new int[firstBeyond];
        Arrays.fill(binBySlot, -1);
        for (int bin = 0; bin < this.slots.length; bin++) {
            binBySlot[this.slots[bin]] = bin;
        }
    }

    @Override
    public int slot(int bin) {
        return bin < slots.length ? slots[bin] : firstBeyond + bin - slots.length;
    }

    @Override
    public long cycles(int bin) {
        return bin < slots.length ? cycles[bin] : Cycles.ALL;
    }

    /** The bin of a listed slot, or -1. */
    int binOf(int slot) {
        return binBySlot[slot];
    }

    /** How many bins it takes to have this many frames. */
    int binsHolding(long frames) {
        int bins = 0;
        for (long held = 0; held < frames; bins++) {
            held += Long.bitCount(cycles(bins));
        }
        return bins;
    }
}
