package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Placement;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.packing.Shelf;

/** Packs a common ECU on both channels at once, so that its floating signals go wherever a gap is left. */
final class TwinPacker {
    private TwinPacker() {}

    /** Takes a load whose floating signals are dealt out, as the start. */
    static void pour(Draft draft, CommonLoad load, Channel spareFirst, int effort, SplittableRandom random) {
        OpenShelf onA = draft.book().shelf(List.of(Channel.A), load.ecu());
        OpenShelf onB = draft.book().shelf(List.of(Channel.B), load.ecu());
        TwinShelf shelf = new TwinShelf(onA, onB, load.units(Channel.A), load.units(Channel.B), spareFirst);
        List<Item> items = new ArrayList<>();
        for (Channel channel : Channel.BOTH) {
            load.pending(channel).forEach(item -> items.add(item.boundTo(channel)));
        }
        int loose = items.size();
        List<Placement> placed = draft.placementsOf(load.ecu());
        placed.forEach(p -> items.add(Item.placed(draft.instance(), p, draft.assignment())));
        Bins bins = Bins.of(draft.instance(), shelf, items);
        for (int n = 0; n < placed.size(); n++) {
            Placement p = placed.get(n);
            bins.fix(loose + n, shelf.binOf(p), p.cycle(), p.offset());
        }
        Packer.pack(bins, shelf.planned(), 1, random);
        List<Placement> dealt = placements(bins, shelf, load.ecu());
        for (int i = 0; i < loose; i++) {
            if (load.isFloating(items.get(i).signal())) {
                bins.unbind(i);
            }
        }
        Packer.improve(bins, shelf.planned(), effort, random);
        List<Placement> improved = placements(bins, shelf, load.ecu());
        // A last slot that could not be emptied may have spilled into a spare one on the other channel.
        (slotCount(improved) <= slotCount(dealt) ? improved : dealt)
                .subList(0, loose)
                .forEach(draft::add);
    }

    private static List<Placement> placements(Bins bins, Shelf shelf, int ecu) {
        return IntStream.range(0, bins.size())
                .mapToObj(i -> bins.placement(i, ecu, shelf.channel(bins.bin(i))))
                .toList();
    }

    private static long slotCount(List<Placement> placements) {
        return placements.stream()
                .mapToInt(p -> 2 * p.slot() + p.channel().index())
                .distinct()
                .count();
    }
}
