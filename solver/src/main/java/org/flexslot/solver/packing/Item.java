package org.flexslot.solver.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.jspecify.annotations.Nullable;

/** A signal or an image, as the packer sees it. */
public final class Item {
    private static final long EVERY_BYTE = 0x0101010101010101L;

    final int transmission;
    final int bits;
    final int period;
    final int firstCycle;
    final int endCycle;
    /** What an image must follow, where its slot is not put in order later. */
    final @Nullable Placement original;

    final int[] variants;
    final boolean wantsUpdateBit;
    /** The offsets within a word at which the item may start. */
    final long starts;
    /** Bits per 64 cycles, summed over variants. */
    final int area;

    /** The only channel that the item may use, in a sequence that spans both. */
    final @Nullable Channel channel;

    private Item(
            Instance instance,
            int index,
            VariantSet variantSet,
            int firstCycle,
            @Nullable Placement original,
            int bits,
            boolean aligned) {
        Transmission source = instance.network().transmission(index);
        this.transmission = index;
        this.bits = bits;
        this.starts = aligned ? EVERY_BYTE * (bits > 8 ? 1 : (1 << (9 - bits)) - 1) : -1L;
        this.period = source.period();
        this.firstCycle = firstCycle;
        this.endCycle = source.endCycle();
        this.original = original;
        this.variants = instance.variantArray(variantSet);
        this.area = bits * (Limits.CYCLES / period) * variants.length;
        this.channel = null;
        this.wantsUpdateBit = aligned && instance.network().bus().profile().updateBits();
    }

    private Item(Item other, int endCycle, @Nullable Channel channel) {
        this.transmission = other.transmission;
        this.bits = other.bits;
        this.starts = other.starts;
        this.period = other.period;
        this.firstCycle = other.firstCycle;
        this.endCycle = endCycle;
        this.original = other.original;
        this.variants = other.variants;
        this.area = other.area;
        this.channel = channel;
        this.wantsUpdateBit = other.wantsUpdateBit;
    }

    private static Item movable(
            Instance instance, int index, VariantSet variants, int firstCycle, @Nullable Placement original) {
        Transmission source = instance.network().transmission(index);
        return new Item(
                instance,
                index,
                variants,
                firstCycle,
                original,
                source.paddedBits(),
                source.alignment() != Transmission.Alignment.ANY);
    }

    public Item boundTo(@Nullable Channel only) {
        return new Item(this, endCycle, only);
    }

    /** The same item with a window that ends before this cycle. */
    public Item before(int cycle) {
        return new Item(this, cycle, channel);
    }

    public static Item original(Instance instance, int transmission) {
        Transmission source = instance.network().transmission(transmission);
        return movable(instance, transmission, source.variants(), source.firstCycle(), null);
    }

    public static Item image(Instance instance, Placement original, VariantSet variants) {
        boolean mayWrap =
                instance.network().transmission(original.transmission()).mayWrap();
        return movable(instance, original.transmission(), variants, mayWrap ? 0 : original.cycle(), original);
    }

    /** An image whose slot is put in order later, so that only its cycle is bound. */
    public static Item imageFrom(Instance instance, int transmission, VariantSet variants, int cycle) {
        return movable(instance, transmission, variants, cycle, null);
    }

    /** An item at a position that is settled. It may lie off its alignment. */
    public static Item placed(Instance instance, Placement placement, Assignment assignment) {
        return new Item(
                instance,
                placement.transmission(),
                instance.network().variantsOf(placement, assignment),
                placement.cycle(),
                null,
                instance.network()
                        .transmission(placement.transmission())
                        .bitsAt(placement.offset(), instance.network().bus().payloadBits()),
                false);
    }

    /** An original with no more demands than the rules make, as a bound must take it. */
    public static Item bare(Instance instance, int transmission) {
        Transmission source = instance.network().transmission(transmission);
        return new Item(instance, transmission, source.variants(), source.firstCycle(), null, source.bits(), false);
    }

    public static List<Item> originalsOf(Instance instance, int sender) {
        List<Item> items = new ArrayList<>();
        for (int transmission : instance.transmissionsOf(sender)) {
            items.add(original(instance, transmission));
        }
        return items;
    }

    public int transmission() {
        return transmission;
    }

    public int area() {
        return area;
    }

    boolean allows(int cycle) {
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
