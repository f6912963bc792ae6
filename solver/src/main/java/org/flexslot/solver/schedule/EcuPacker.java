package org.flexslot.solver.schedule;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Placement;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.FillSearch;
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

    /**
     * What an exact search has found.
     *
     * @param packings the shortest that it has found, if any
     * @param leastDemand what it has proven; 0 for nothing
     * @param isOver whether more nodes would not help
     */
    public record Settled(List<Packing> packings, int leastDemand, boolean isOver) {}

    public static boolean canSettle(Instance instance, int ecu) {
        return FillSearch.suits(Bins.of(instance, SlotSequence.PRIVATE, Item.originalsOf(instance, ecu)));
    }

    /** Searches for ever fewer slots, from the most down to the least, with so many nodes for each. */
    public static Settled settle(Instance instance, int ecu, int most, int least, long nodes) {
        Bins bins = Bins.of(instance, SlotSequence.PRIVATE, Item.originalsOf(instance, ecu));
        List<Packing> best = List.of();
        for (int slots = most; slots >= least; slots = best.get(0).demand() - 1) {
            FillSearch.Verdict verdict = FillSearch.search(bins, slots, nodes);
            if (verdict != FillSearch.Verdict.PACKED) {
                return new Settled(
                        best,
                        verdict == FillSearch.Verdict.IMPOSSIBLE ? slots + 1 : 0,
                        verdict != FillSearch.Verdict.OPEN);
            }
            best = List.of(toPacking(instance, ecu, bins));
        }
        return new Settled(best, 0, true);
    }

    static Bins unfold(Instance instance, Packing packing) {
        Bins bins = Bins.of(instance, SlotSequence.PRIVATE, Item.originalsOf(instance, packing.ecu()));
        unfold(packing, bins);
        return bins;
    }

    /** Takes bins of whole slots with the ECU's items, none of them placed. */
    static void unfold(Packing packing, Bins bins) {
        for (int i = 0; i < bins.size(); i++) {
            Placement placement = packing.placements().get(i);
            bins.place(i, placement.slot() - 1, placement.cycle(), Spot.of(placement));
        }
    }

    private static Packing toPacking(Instance instance, int ecu, Bins bins) {
        if (instance.sharesSlotsByCycle()) {
            FrugalFit.refillLast(bins);
        }
        return new Packing(ecu, bins.placements(ecu, Channel.A), bins.demand(), bins.lastFill());
    }
}
