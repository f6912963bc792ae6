package org.flexslot.model.problem;

import java.util.List;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/** What the search places: so many bits, sent periodically. ECUs are given by their index in the network. */
public record Transmission(
        String name,
        int sender,
        List<Integer> receivers,
        int bits,
        Cadence cadence,
        boolean faultTolerant,
        VariantSet variants,
        Alignment alignment) {
    /** Where in a frame it may start. */
    public enum Alignment {
        ANY,
        /** Within one byte, or else on whole bytes: only so is a signal against the bus's byte order contiguous. */
        WITHIN_BYTES
    }

    public Transmission {
        receivers = List.copyOf(receivers);
        if (bits < 1) {
            throw new IllegalArgumentException(name + " has " + bits + " bits");
        }
    }

    public int period() {
        return cadence.period();
    }

    public int firstCycle() {
        return cadence.firstCycle();
    }

    public int endCycle() {
        return cadence.endCycle();
    }

    public boolean mayWrap() {
        return cadence.mayWrap();
    }

    public int copies() {
        return cadence.copies();
    }

    public int copy() {
        return cadence.copy();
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
                cadence.asCopy(number),
                faultTolerant,
                variants,
                alignment);
    }

    public long periodMicros(Bus bus) {
        return (long) period() * bus.cycleMicros() / copies();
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
        return bits * (Limits.CYCLES / period());
    }

    public Transmission withVariants(VariantSet set) {
        return new Transmission(name, sender, receivers, bits, cadence, faultTolerant, set, alignment);
    }

    /** A PDU, which asks for all that any of its signals does. Takes a period and a window that suit them all. */
    public static Transmission carrying(String name, int bytes, List<Transmission> signals, Cadence window) {
        int copies = signals.stream().mapToInt(Transmission::copies).max().orElse(1);
        return new Transmission(
                name,
                signals.get(0).sender(),
                signals.stream()
                        .flatMap(signal -> signal.receivers().stream())
                        .distinct()
                        .sorted()
                        .toList(),
                8 * bytes,
                new Cadence(
                        window.period(),
                        window.firstCycle(),
                        window.endCycle(),
                        copies > 1 || signals.stream().allMatch(Transmission::mayWrap),
                        copies,
                        0),
                signals.stream().anyMatch(Transmission::faultTolerant),
                signals.stream().map(Transmission::variants).reduce(VariantSet.NONE, VariantSet::union),
                Alignment.WITHIN_BYTES);
    }
}
