package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Placement;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.packing.SlotSequence;

/** Packs a common ECU on both channels at once, so that its floating signals go wherever a gap is left. */
final class DualChannelPacker {
    private DualChannelPacker() {}

    /** Takes a load whose floating signals are dealt out, as the start. */
    static void packAround(
            PartialSchedule partial, CommonLoad load, Channel spareFirst, int effort, SplittableRandom random) {
        AvailableSlots onA = partial.owners().sequence(List.of(Channel.A), load.ecu());
        AvailableSlots onB = partial.owners().sequence(List.of(Channel.B), load.ecu());
        DualChannelSlots sequence =
                new DualChannelSlots(onA, onB, load.demand(Channel.A), load.demand(Channel.B), spareFirst);
        List<Item> items = new ArrayList<>();
        for (Channel channel : Channel.BOTH) {
            load.pending(channel).forEach(item -> items.add(item.boundTo(channel)));
        }
        int loose = items.size();
        Bins bins = partial.binsAround(sequence, items, partial.placementsOf(load.ecu()), sequence::binOf);

        Packer.pack(bins, sequence.planned(), 1, random);
        List<Placement> dealt = placements(bins, sequence, load.ecu());
        for (int i = 0; i < loose; i++) {
            if (load.isFloating(items.get(i).transmission())) {
                bins.unbind(i);
            }
        }
        Packer.improve(bins, sequence.planned(), effort, random);
        List<Placement> improved = placements(bins, sequence, load.ecu());
        // A last slot that could not be emptied may have spilled into a spare one on the other channel.
        (slotCount(improved) <= slotCount(dealt) ? improved : dealt)
                .subList(0, loose)
                .forEach(partial::add);
    }

    private static List<Placement> placements(Bins bins, SlotSequence sequence, int ecu) {
        return IntStream.range(0, bins.size())
                .mapToObj(i -> bins.placement(i, ecu, sequence.channel(bins.bin(i))))
                .toList();
    }

    private static long slotCount(List<Placement> placements) {
        return placements.stream()
                .mapToInt(p -> 2 * p.slot() + p.channel().index())
                .distinct()
                .count();
    }
}
