package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Route;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.packing.SlotSequence;
import org.flexslot.solver.repair.Repair;
import org.flexslot.solver.repair.Send;

/** Packs a common ECU on both channels at once, so that its floating signals go wherever a gap is left. */
final class DualChannelPacker {

    /** The work of repairing a common ECU against that of packing it; its steps are far cheaper. */
    private static final long REPAIR_FACTOR = 48;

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
        List<Placement> best = slotCount(improved) <= slotCount(dealt) ? improved : dealt;
        Optional<List<Placement>> repaired = slotCount(best) > sequence.planned()
                ? repair(partial, sequence, load.ecu(), effort, random)
                : Optional.empty();
        repaired.ifPresentOrElse(
                placements -> partial.replace(load.ecu(), placements),
                () -> best.subList(0, loose).forEach(partial::add));
    }

    /** Also moves the fault-tolerant signals, which were packed before it was known what must fit around them. */
    private static Optional<List<Placement>> repair(
            PartialSchedule partial, DualChannelSlots sequence, int ecu, int effort, SplittableRandom random) {
        Instance instance = partial.instance();
        if (instance.network().variants().size() > 1 || instance.problem().hasBaseline()) {
            return Optional.empty();
        }
        List<Send> sends = Arrays.stream(instance.transmissionsOf(ecu))
                .boxed()
                .flatMap(transmission -> Route.of(instance.network(), partial.assignment(), transmission).stream())
                .map(route -> Send.of(route, sequence::plannedSlots))
                .toList();
        return sends.stream().anyMatch(send -> send.sites().isEmpty())
                ? Optional.empty()
                : new Repair(instance, sends, random).run(REPAIR_FACTOR * effort * sends.size());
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
