package org.flexslot.model.problem;

import java.util.List;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/**
 * What the search places: so many bits, sent periodically. ECUs are given by their index in the network.
 *
 * @param period cycles between transmissions: 1, 2, 4 … 64
 * @param firstCycle the first allowed base cycle
 * @param endCycle one past the last allowed base cycle
 * @param mayWrap whether its image may fall into the next period (rule P4)
 * @param copies 2 or 4 if it is one of so many in a row that carry the same PDU in each cycle (rule P8), else 1
 * @param copy its number among those, from 0
 */
public record Transmission(
        String name,
        int sender,
        List<Integer> receivers,
        int bits,
        int period,
        int firstCycle,
        int endCycle,
        boolean faultTolerant,
        VariantSet variants,
        Alignment alignment,
        boolean mayWrap,
        int copies,
        int copy) {

    /** Where in a frame it may start. */
    public enum Alignment {
        ANY,
        /** Within one byte, or else on whole bytes: only so is a signal against the bus's byte order contiguous. */
        WITHIN_BYTES
    }

    public Transmission {
        receivers = List.copyOf(receivers);
        if (bits < 1 || Integer.bitCount(period) != 1 || period > Limits.CYCLES) {
            throw new IllegalArgumentException(name + ": " + bits + " bits every " + period + " cycles");
        }
        if (firstCycle < 0 || firstCycle >= endCycle || endCycle > period) {
            throw new IllegalArgumentException(name + ": window " + firstCycle + " to " + endCycle);
        }
    }

    public Transmission(
            String name,
            int sender,
            List<Integer> receivers,
            int bits,
            int period,
            int firstCycle,
            int endCycle,
            boolean faultTolerant,
            VariantSet variants,
            Alignment alignment) {
        this(
                name,
                sender,
                receivers,
                bits,
                period,
                firstCycle,
                endCycle,
                faultTolerant,
                variants,
                alignment,
                false,
                1,
                0);
    }

    public static String nameOfCopy(String name, int copy) {
        return copy == 0 ? name : name + "#" + (copy + 1);
    }

    public Transmission asCopy(int number) {
        return new Transmission(
                nameOfCopy(name, number),
                sender,
                receivers,
                bits,
                period,
                firstCycle,
                endCycle,
                faultTolerant,
                variants,
                alignment,
                mayWrap,
                copies,
                number);
    }

    public long periodMicros(Bus bus) {
        return (long) period * bus.cycleMicros() / copies;
    }

    /** The bits that it takes from others, with the padding that its alignment needs. */
    public int paddedBits() {
        return alignment == Alignment.WITHIN_BYTES && bits > 8 ? (bits + 7) & ~7 : bits;
    }

    /** Whether its alignment allows this offset. */
    public boolean mayStartAt(int offset) {
        return alignment == Alignment.ANY || offset % 8 == 0 || offset % 8 + bits <= 8;
    }

    /** The bits that it takes where it lies already. An earlier release may have put it off a byte's start. */
    public int bitsAt(int offset, int payloadBits) {
        return offset % 8 == 0 && offset + paddedBits() <= payloadBits ? paddedBits() : bits;
    }

    /** Bits per 64 cycles. */
    public int volume() {
        return bits * (Limits.CYCLES / period);
    }

    public Transmission withVariants(VariantSet set) {
        return new Transmission(
                name,
                sender,
                receivers,
                bits,
                period,
                firstCycle,
                endCycle,
                faultTolerant,
                set,
                alignment,
                mayWrap,
                copies,
                copy);
    }
}
