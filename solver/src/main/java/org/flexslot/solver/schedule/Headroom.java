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
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.ItemOrder;
import org.flexslot.solver.packing.SlotSequence;
import org.jspecify.annotations.Nullable;

/**
 * Leaves room for the next model year. First fit fills some cycles of a slot to the brim and leaves others empty, so
 * that no fast signal could be added. This spreads such a slot evenly over its cycles; no signal changes its slot.
 */
public final class Headroom {
    private record Share(Channel channel, int slot, int sender) {}

    private final Instance instance;
    private final Network network;
    private final Assignment assignment;
    private final @Nullable Placement[] bySignal;

    private Headroom(Instance instance, Schedule schedule) {
        this.instance = instance;
        network = instance.network();
        assignment = schedule.assignment();
        bySignal = new Placement[2 * network.signals().size()];
        schedule.placements().forEach(this::put);
    }

    /** Under 3.0 the empty cycles belong to others, and around a baseline nothing may move. */
    public static Schedule widen(Instance instance, Schedule schedule) {
        if (instance.demandPerSlot() > 1 || instance.problem().hasBaseline()) {
            return schedule;
        }
        Headroom headroom = new Headroom(instance, schedule);
        Map<Share, List<Placement>> shares = new LinkedHashMap<>();
        schedule.placements()
                .forEach(p -> shares.computeIfAbsent(
                                new Share(p.channel(), p.slot(), p.sender()), share -> new ArrayList<>())
                        .add(p));
        // Images first: as they move to later cycles, so may their originals.
        for (boolean images : List.of(true, false)) {
            shares.values().stream()
                    .filter(share -> share.get(0).isImage() == images && headroom.isRoomy(share))
                    .forEach(headroom::spread);
        }
        return new Schedule(
                schedule.assignment(),
                schedule.keySlots(),
                schedule.placements().stream()
                        .map(p -> requireNonNull(headroom.get(p.signal(), p.channel())))
                        .toList());
    }

    private boolean isRoomy(List<Placement> share) {
        Volume volume = new Volume(instance);
        share.forEach(p -> volume.add(network.signal(p.signal()), network.variantsOf(p, assignment)));
        return volume.peak() < 0.9 * Limits.CYCLES * network.bus().payloadBits();
    }

    private void spread(List<Placement> share) {
        List<Item> items = share.stream().map(this::item).toList();
        Bins bins = Bins.of(instance, SlotSequence.PRIVATE, items);
        for (int i = 0; i < items.size(); i++) {
            if (network.signal(share.get(i).signal()).faultTolerant()) {
                bins.fix(i, 0, share.get(i).cycle(), share.get(i).offset());
            }
        }
        for (int i : ItemOrder.NARROW_FIRST.sort(items)) {
            if (!network.signal(share.get(i).signal()).faultTolerant() && !bins.tryPlaceLowest(i, 0)) {
                return;
            }
        }
        List<Placement> spread = IntStream.range(0, items.size())
                .mapToObj(i -> moved(share.get(i), bins.cycle(i), bins.offset(i)))
                .toList();
        if (height(spread) < height(share)) {
            spread.forEach(this::put);
        }
    }

    /** An item whose window also keeps rule R4, with the opposite channel as it is now. */
    private Item item(Placement p) {
        Transmission signal = network.signal(p.signal());
        Placement opposite = get(p.signal(), p.channel().other());
        int first = signal.firstCycle();
        int end = signal.endCycle();
        if (opposite != null && p.isImage()) {
            first = opposite.cycle() + (p.slot() > opposite.slot() ? 0 : 1);
        } else if (opposite != null && opposite.isImage()) {
            end = opposite.cycle() + (opposite.slot() > p.slot() ? 1 : 0);
        }
        return Item.imageFrom(instance, p.signal(), network.variantsOf(p, assignment), first)
                .before(end);
    }

    private int height(List<Placement> share) {
        return share.stream()
                .mapToInt(p -> p.offset() + network.signal(p.signal()).bits())
                .max()
                .orElse(0);
    }

    private static Placement moved(Placement p, int cycle, int offset) {
        return new Placement(p.signal(), p.sender(), p.channel(), p.slot(), cycle, offset);
    }

    private @Nullable Placement get(int signal, Channel channel) {
        return bySignal[2 * signal + channel.index()];
    }

    private void put(Placement p) {
        bySignal[2 * p.signal() + p.channel().index()] = p;
    }
}
