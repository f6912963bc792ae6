package org.flexslot.solver.packing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.jspecify.annotations.Nullable;

/** A signal or an image, as the packer sees it. */
public final class Item {
    private static final long EVERY_BYTE = 0x0101010101010101L;

    /** What an item asks of its place beyond so many bits in a row. */
    private enum Demands {
        NONE,
        ALIGNMENT,
        /** Also an update bit, if it is a PDU and the bus has those. */
        ALL
    }

    final int transmission;
    final Transmission source;
    final int bits;
    final int period;
    final int firstCycle;
    final int endCycle;
    /** What an image must follow, where its slot is not put in order later. */
    final @Nullable Placement original;

    /** It takes only higher slot ids. */
    final int aboveSlot;

    final int[] variants;
    final boolean wantsUpdateBit;
    /** The offsets within a word at which the item may start. */
    final long starts;
    /** Bits per 64 cycles, summed over variants. */
    final int area;
    /** The only channel that the item may use, in a sequence that spans both. */
    final @Nullable Channel channel;

    private Item(Instance instance, int index, Transmission source, int[] variants, int bits, Demands demands) {
        boolean aligned = demands != Demands.NONE && source.alignment() != Transmission.Alignment.ANY;
        this.transmission = index;
        this.source = source;
        this.bits = bits;
        this.starts = aligned ? EVERY_BYTE * (bits > 8 ? 1 : (1 << (9 - bits)) - 1) : -1L;
        this.period = source.period();
        this.firstCycle = source.firstCycle();
        this.endCycle = source.endCycle();
        this.original = null;
        this.aboveSlot = 0;
        this.variants = variants;
        this.area = bits * (Limits.CYCLES / period) * variants.length;
        this.channel = null;
        this.wantsUpdateBit = aligned
                && demands == Demands.ALL
                && instance.network().bus().profile().updateBits();
    }

    private Item(
            Item other,
            int bits,
            int firstCycle,
            int endCycle,
            @Nullable Placement original,
            int aboveSlot,
            @Nullable Channel channel) {
        this.aboveSlot = aboveSlot;
        this.transmission = other.transmission;
        this.source = other.source;
        this.bits = bits;
        this.starts = other.starts;
        this.period = other.period;
        this.firstCycle = firstCycle;
        this.endCycle = endCycle;
        this.original = original;
        this.variants = other.variants;
        this.area = bits * (Limits.CYCLES / period) * variants.length;
        this.channel = channel;
        this.wantsUpdateBit = other.wantsUpdateBit;
    }

    /** The source need not be among the network's transmissions, since a build makes PDUs of its own. */
    public static Item of(Instance instance, int index, Transmission source, VariantSet variants) {
        return new Item(instance, index, source, instance.variantArray(variants), source.paddedBits(), Demands.ALL);
    }

    public Item boundTo(@Nullable Channel only) {
        return new Item(this, bits, firstCycle, endCycle, original, aboveSlot, only);
    }

    /** The same item with another window. */
    public Item within(int first, int end) {
        return new Item(this, bits, first, end, original, aboveSlot, channel);
    }

    /** The same item with fewer bits, to ask for room with. */
    public Item shortenedTo(int fewer) {
        return new Item(this, fewer, firstCycle, endCycle, original, aboveSlot, channel);
    }

    public Item above(int slot) {
        return new Item(this, bits, firstCycle, endCycle, original, slot, channel);
    }

    /** The same item under the limits of a signal that it carries. */
    public Item boundLike(Item signal) {
        return new Item(
                this,
                bits,
                Math.max(firstCycle, signal.firstCycle),
                Math.min(endCycle, signal.endCycle),
                original,
                Math.max(aboveSlot, signal.aboveSlot),
                channel);
    }

    /** The image of what lies there. */
    public Item following(Placement placement) {
        return new Item(this, bits, source.mayWrap() ? 0 : placement.cycle(), endCycle, placement, aboveSlot, channel);
    }

    public static Item original(Instance instance, int transmission) {
        Transmission source = instance.network().transmission(transmission);
        return new Item(
                instance, transmission, source, instance.variantArray(transmission), source.paddedBits(), Demands.ALL);
    }

    public static Item image(Instance instance, Placement original, VariantSet variants) {
        return imageFrom(instance, original.transmission(), variants, 0).following(original);
    }

    /** An image whose slot is put in order later, so that only its cycle is bound. */
    public static Item imageFrom(Instance instance, int transmission, VariantSet variants, int cycle) {
        Transmission source = instance.network().transmission(transmission);
        return of(instance, transmission, source, variants).within(cycle, source.endCycle());
    }

    /** An item at a position that is settled. It may lie off its alignment. */
    public static Item placed(Instance instance, Placement placement, Transmission source, VariantSet variants) {
        int bits = source.bitsAt(placement.offset(), instance.network().bus().payloadBits());
        return new Item(
                instance, placement.transmission(), source, instance.variantArray(variants), bits, Demands.NONE);
    }

    /** A signal as it lies within a PDU. */
    public static Item inPdu(Instance instance, int signal) {
        Transmission source = instance.network().transmission(signal);
        return new Item(
                instance, signal, source, instance.variantArray(signal), source.paddedBits(), Demands.ALIGNMENT);
    }

    /** An original with no more demands than the rules make, as a bound must take it. */
    public static Item bare(Instance instance, int transmission) {
        Transmission source = instance.network().transmission(transmission);
        return new Item(
                instance, transmission, source, instance.variantArray(transmission), source.bits(), Demands.NONE);
    }

    /** Without its loose signals, which are packed as they are cut. */
    public static List<Item> originalsOf(Instance instance, int sender) {
        List<Item> items = new ArrayList<>();
        for (int transmission : instance.wholeOf(sender)) {
            items.add(original(instance, transmission));
        }
        return items;
    }

    public int transmission() {
        return transmission;
    }

    public Transmission source() {
        return source;
    }

    /** With its padding. */
    public int bits() {
        return bits;
    }

    public int period() {
        return period;
    }

    public int firstCycle() {
        return firstCycle;
    }

    public int endCycle() {
        return endCycle;
    }

    /** Whether it is an image that must go in its original's cycle. */
    public boolean isDueAtOnce() {
        return original != null && !source.mayWrap() && endCycle - firstCycle == 1;
    }

    /** The slot that it must come after in its cycle; 0 if it has other cycles. */
    public int slotToFollow() {
        return isDueAtOnce() ? requireNonNull(original).slot() : 0;
    }

    /** In how many variants it is sent. */
    public int spread() {
        return variants.length;
    }

    public int area() {
        return area;
    }

    public boolean allows(int cycle) {
        return cycle >= firstCycle && cycle < endCycle;
    }

    /** Whether the two can trade places, windows aside. */
    boolean hasShapeOf(Item other) {
        return bits == other.bits
                && period == other.period
                && starts == other.starts
                && Arrays.equals(variants, other.variants);
    }
}
