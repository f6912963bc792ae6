package org.flexslot.solver.schedule;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Placement;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.FrugalFit;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.ItemOrder;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.packing.SlotSequence;
import org.flexslot.solver.packing.Spot;
import org.jspecify.annotations.Nullable;

/** Packs a one-port ECU into slots of its own, once for all assignments. */
public final class EcuPacker {
    private EcuPacker() {}

    /**
     * Packs afresh, or improves a packing.
     *
     * @param leastDemand a lower bound, at which to stop
     */
    public static Packing pack(
            Instance instance, int ecu, @Nullable Packing start, int leastDemand, int effort, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        // Under 3.0 this rounds down, so that the packer keeps pushing signals out of the last, shared slot.
        int goal = leastDemand / instance.demandPerSlot();
        if (start != null) {
            Bins bins = unfold(instance, start);
            Packer.improve(bins, goal, effort, random);
            return toPacking(instance, ecu, bins);
        }
        Bins bins = Bins.of(instance, SlotSequence.PRIVATE, Item.originalsOf(instance, ecu));
        Packer.pack(bins, goal, effort, random);
        return toPacking(instance, ecu, bins);
    }

    /** Packs with the slots and base cycles given, choosing only the offsets. Empty if they do not work out. */
    public static Optional<Packing> packAt(Instance instance, int ecu, int[] bin, int[] cycle) {
        List<Item> items = Item.originalsOf(instance, ecu);
        Bins bins = Bins.of(instance, SlotSequence.PRIVATE, items);
        for (int i : ItemOrder.WIDESPREAD_FIRST.sort(items)) {
            if (!bins.tryPlace(i, bin[i], cycle[i])) {
                return Optional.empty();
            }
        }
        return Optional.of(toPacking(instance, ecu, bins));
    }

    static Bins unfold(Instance instance, Packing packing) {
        Bins bins = Bins.of(instance, SlotSequence.PRIVATE, Item.originalsOf(instance, packing.ecu()));
        for (int i = 0; i < bins.size(); i++) {
            Placement placement = packing.placements().get(i);
            bins.place(i, placement.slot() - 1, placement.cycle(), Spot.of(placement));
        }
        return bins;
    }

    private static Packing toPacking(Instance instance, int ecu, Bins bins) {
        int demand = bins.count();
        if (instance.sharesSlotsByCycle()) {
            FrugalFit.refillLast(bins);
            demand = Arrays.stream(bins.usedCycles()).mapToInt(Long::bitCount).sum();
        }
        return new Packing(ecu, bins.placements(ecu, Channel.A), demand, bins.lastFill());
    }
}
