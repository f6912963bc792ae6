package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.ItemOrder;
import org.flexslot.solver.packing.SlotSequence;

/**
 * Leaves room for the next model year. First fit fills some cycles of a slot to the brim and leaves others empty, so
 * that no fast signal could be added. This spreads such a slot evenly over its cycles; no signal changes its slot.
 */
final class Headroom {
    /** A slot that is fuller has no room worth spreading. */
    private static final double ROOMY_FILL = 0.9;

    private record Share(Channel channel, int slot, int sender) {}

    private final Instance instance;
    private final Network network;
    private final Assignment assignment;
    private final PlacementTable placements;

    private Headroom(Instance instance, Schedule schedule) {
        this.instance = instance;
        network = instance.network();
        assignment = schedule.assignment();
        placements = new PlacementTable(network);
        schedule.placements().forEach(placements::put);
    }

    /** Under 3.0 the empty cycles belong to others, and around a baseline nothing may move. Spreading would also cost frames, and the gateway its time. */
    static Schedule widen(Instance instance, Schedule schedule) {
        if (instance.sharesSlotsByCycle()
                || instance.countsFrames()
                || instance.network().bus().profile().gatewayDelayMicros() > 0
                || instance.problem().hasBaseline()) {
            return schedule;
        }
        Headroom headroom = new Headroom(instance, schedule);
        Map<Share, List<Placement>> shares = new LinkedHashMap<>();
        schedule.placements()
                .forEach(p -> shares.computeIfAbsent(
                                new Share(p.channel(), p.slot(), p.sender()), share -> new ArrayList<>())
                        .add(p));
        shares.values().stream().filter(headroom::isRoomy).forEach(headroom::spread);
        return schedule.withPlacements(schedule.placements().stream()
                .map(p -> requireNonNull(headroom.placements.get(p.transmission(), p.channel())))
                .toList());
    }

    private boolean isRoomy(List<Placement> share) {
        Volume volume = new Volume(instance);
        share.forEach(p -> volume.add(network.transmission(p.transmission()), network.variantsOf(p, assignment)));
        return volume.peak() < ROOMY_FILL * Limits.CYCLES * network.bus().payloadBits();
    }

    private void spread(List<Placement> share) {
        List<Item> items = share.stream().map(this::item).toList();
        Bins bins = Bins.of(instance, SlotSequence.PRIVATE, items);
        for (int i = 0; i < items.size(); i++) {
            if (network.transmission(share.get(i).transmission()).faultTolerant()) {
                bins.fix(i, 0, share.get(i).cycle(), share.get(i).offset());
            }
        }
        for (int i : ItemOrder.NARROW_FIRST.sort(items)) {
            if (!network.transmission(share.get(i).transmission()).faultTolerant() && !bins.tryPlaceLowest(i, 0)) {
                return;
            }
        }
        List<Placement> spread = IntStream.range(0, items.size())
                .mapToObj(i -> share.get(i).movedTo(bins.cycle(i), bins.offset(i)))
                .toList();
        if (height(spread) < height(share)) {
            spread.forEach(placements::put);
        }
    }

    /** An item whose window lets an image only come closer to its original, and never before it (rule R4). */
    private Item item(Placement p) {
        Transmission transmission = network.transmission(p.transmission());
        Placement opposite = placements.opposite(p);
        int first = transmission.firstCycle();
        int end = transmission.endCycle();
        if (opposite != null && p.isImage()) {
            first = opposite.cycle() + ImageOrder.leastCycles(opposite.slot(), p.slot());
            end = p.cycle() + 1;
        } else if (opposite != null && opposite.isImage()) {
            first = p.cycle();
            end = opposite.cycle() + 1 - ImageOrder.leastCycles(p.slot(), opposite.slot());
        }
        return Item.imageFrom(instance, p.transmission(), network.variantsOf(p, assignment), first)
                .within(first, end);
    }

    private int height(List<Placement> share) {
        return share.stream()
                .mapToInt(
                        p -> p.offset() + network.transmission(p.transmission()).bits())
                .max()
                .orElse(0);
    }
}
