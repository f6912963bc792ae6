package org.flexslot.solver.bound;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.Placement;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.SlotSequence;

/** A new signal that fits none of the gaps in its sender's kept slots needs another slot, however much is free. */
final class BaselineOverflow {
    private BaselineOverflow() {}

    /** By ECU, the slots that a one-port sender needs beyond those that it keeps. Under 3.0 this says nothing. */
    static int[] demand(Instance instance) {
        int[] demand = new int[instance.network().ecus().size()];
        instance.problem().kept().stream()
                .filter(p -> !instance.sharesSlotsByCycle()
                        && !p.isImage()
                        && !instance.network().ecu(p.sender()).isCommon())
                .collect(Collectors.groupingBy(Placement::sender))
                .forEach((ecu, kept) ->
                        demand[ecu] = PackingBound.demand(instance, ecu, withoutRoom(instance, ecu, kept)));
        return demand;
    }

    private static int[] withoutRoom(Instance instance, int ecu, List<Placement> kept) {
        Bins bins = new Bins(instance, SlotSequence.PRIVATE, Limits.CYCLES);
        Map<Integer, Integer> binBySlot = new HashMap<>();
        Set<Integer> placed = new HashSet<>();
        for (Placement p : kept) {
            binBySlot.putIfAbsent(p.slot(), binBySlot.size());
            bins.fix(
                    bins.add(Item.bare(instance, p.transmission())),
                    requireNonNull(binBySlot.get(p.slot())),
                    p.cycle(),
                    p.offset());
            placed.add(p.transmission());
        }
        return Arrays.stream(instance.transmissionsOf(ecu))
                .filter(s -> !placed.contains(s) && !bins.hasRoomFor(Item.bare(instance, s), binBySlot.size()))
                .toArray();
    }
}
