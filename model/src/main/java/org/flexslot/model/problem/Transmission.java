package org.flexslot.model.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/**
 * What the search places: so many bits, sent periodically. ECUs are given by their index in the network.
 *
 * @param readIn by receiver, the variants in which a PDU has a signal for it; empty if those are all of the PDU's, for each
 */
public record Transmission(
        String name,
        int sender,
        List<Integer> receivers,
        int bits,
        Cadence cadence,
        boolean faultTolerant,
        VariantSet variants,
        Alignment alignment,
        List<VariantSet> readIn) {
    /** Where in a frame it may start. */
    public enum Alignment {
        ANY,
        /** Within one byte, or else on whole bytes: only so is a signal against the bus's byte order contiguous. */
        WITHIN_BYTES
    }

    public Transmission {
        receivers = List.copyOf(receivers);
        readIn = List.copyOf(readIn);
        if (bits < 1) {
            throw new IllegalArgumentException(name + " has " + bits + " bits");
        }
    }

    public Transmission(
            String name,
            int sender,
            List<Integer> receivers,
            int bits,
            Cadence cadence,
            boolean faultTolerant,
            VariantSet variants,
            Alignment alignment) {
        this(name, sender, receivers, bits, cadence, faultTolerant, variants, alignment, List.of());
    }

    /** The variants in which it has something for a receiver, whether or not that is fitted. Takes the position among the receivers. */
    public VariantSet variantsFor(int nth) {
        return readIn.isEmpty() ? variants : readIn.get(nth);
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

    public Urgency urgency() {
        return cadence.urgency();
    }

    public Transmission withCadence(Cadence other) {
        return new Transmission(name, sender, receivers, bits, other, faultTolerant, variants, alignment, readIn);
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
                alignment,
                readIn);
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

    /** Each receiver then reads it in all of them. */
    public Transmission withVariants(VariantSet set) {
        return new Transmission(name, sender, receivers, bits, cadence, faultTolerant, set, alignment);
    }

    /** A PDU, which asks for all that any of its signals does. Takes a period and a window that suit them all. */
    public static Transmission carrying(String name, int bytes, List<Transmission> signals, Cadence window) {
        int copies = 1;
        boolean mayWrap = true;
        Urgency urgency = Urgency.NONE;
        boolean areVariantsAlike = true;
        boolean faultTolerant = false;
        VariantSet variants = VariantSet.NONE;
        BitSet receivers = new BitSet();
        for (Transmission signal : signals) {
            copies = Math.max(copies, signal.copies());
            mayWrap &= signal.mayWrap();
            urgency = urgency.and(signal.urgency());
            areVariantsAlike &= signal.variants().equals(signals.get(0).variants());
            faultTolerant |= signal.faultTolerant();
            variants = variants.union(signal.variants());
            for (int r = 0; r < signal.receivers().size(); r++) {
                receivers.set(signal.receivers().get(r));
            }
        }
        List<Integer> all = receivers.stream().boxed().toList();
        return new Transmission(
                name,
                signals.get(0).sender(),
                all,
                8 * bytes,
                new Cadence(
                        window.period(),
                        window.firstCycle(),
                        window.endCycle(),
                        copies > 1 || mayWrap,
                        copies,
                        0,
                        urgency),
                faultTolerant,
                variants,
                Alignment.WITHIN_BYTES,
                areVariantsAlike ? List.of() : readIn(signals, all, variants));
    }

    private static List<VariantSet> readIn(List<Transmission> signals, List<Integer> receivers, VariantSet ofPdu) {
        VariantSet[] byEcu = new VariantSet[receivers.isEmpty() ? 0 : receivers.get(receivers.size() - 1) + 1];
        Arrays.fill(byEcu, VariantSet.NONE);
        for (Transmission signal : signals) {
            for (int receiver : signal.receivers()) {
                byEcu[receiver] = signal.variants().union(byEcu[receiver]);
            }
        }
        List<VariantSet> sets =
                receivers.stream().map(receiver -> byEcu[receiver]).toList();
        return sets.stream().allMatch(ofPdu::equals) ? List.of() : sets;
    }
}
