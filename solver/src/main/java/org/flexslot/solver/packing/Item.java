package org.flexslot.solver.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Bus;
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

    final int signal;
    final int bits;
    final int period;
    final int firstCycle;
    final int endCycle;
    /** In its first cycle an image needs a slot above this one (rule R4). */
    final int afterSlot;

    final int[] variants;
    /** The offsets within a word at which the item may start. */
    final long starts;
    /** Bits per 64 cycles, summed over variants. */
    final int area;

    /** The only channel that the item may use, in a sequence that spans both. */
    final @Nullable Channel channel;

    private Item(
            Instance instance, int signalIndex, VariantSet variantSet, int firstCycle, int afterSlot, boolean movable) {
        Bus bus = instance.network().bus();
        Transmission source = instance.network().signal(signalIndex);
        // Against the bus's byte order, only a part of one byte or a run of whole bytes is contiguous.
        boolean againstBus = movable && source.coding().isBigEndianOn(bus) != bus.bigEndian();
        this.signal = signalIndex;
        this.bits = againstBus && source.bits() > 8 ? (source.bits() + 7) & ~7 : source.bits();
        this.starts = againstBus ? EVERY_BYTE * (bits > 8 ? 1 : (1 << (9 - bits)) - 1) : -1L;
        this.period = source.period();
        this.firstCycle = firstCycle;
        this.endCycle = source.endCycle();
        this.afterSlot = afterSlot;
        this.variants = instance.variantArray(variantSet);
        this.area = bits * (Limits.CYCLES / period) * variants.length;
        this.channel = null;
    }

    private Item(Item other, int endCycle, @Nullable Channel channel) {
        this.signal = other.signal;
        this.bits = other.bits;
        this.starts = other.starts;
        this.period = other.period;
        this.firstCycle = other.firstCycle;
        this.endCycle = endCycle;
        this.afterSlot = other.afterSlot;
        this.variants = other.variants;
        this.area = other.area;
        this.channel = channel;
    }

    public Item boundTo(@Nullable Channel only) {
        return new Item(this, endCycle, only);
    }

    /** The same item with a window that ends before this cycle. */
    public Item before(int cycle) {
        return new Item(this, cycle, channel);
    }

    public static Item original(Instance instance, int signal) {
        Transmission source = instance.network().signal(signal);
        return new Item(instance, signal, source.variants(), source.firstCycle(), 0, true);
    }

    public static Item image(Instance instance, Placement original, VariantSet variants) {
        return new Item(instance, original.signal(), variants, original.cycle(), original.slot(), true);
    }

    /** An image whose slot is put in order later, so that only its cycle is bound. */
    public static Item imageFrom(Instance instance, int signal, VariantSet variants, int cycle) {
        return new Item(instance, signal, variants, cycle, 0, true);
    }

    /** An item at a position that is settled. It takes its own bits only, whatever its byte order. */
    public static Item placed(Instance instance, Placement placement, Assignment assignment) {
        return new Item(
                instance,
                placement.signal(),
                instance.network().variantsOf(placement, assignment),
                placement.cycle(),
                0,
                false);
    }

    /** An original with no more demands than the rules make, as a bound must take it. */
    public static Item bare(Instance instance, int signal) {
        Transmission source = instance.network().signal(signal);
        return new Item(instance, signal, source.variants(), source.firstCycle(), 0, false);
    }

    public static List<Item> originalsOf(Instance instance, int sender) {
        List<Item> items = new ArrayList<>();
        for (int signal : instance.signalsOf(sender)) {
            items.add(original(instance, signal));
        }
        return items;
    }

    public int signal() {
        return signal;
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
