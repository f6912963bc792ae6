package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.FirstFit;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.ItemOrder;
import org.flexslot.solver.packing.SlotSequence;

/** The paper's channel scheduling (Algorithm 3), with key slots added. */
public final class PaperScheduler {
    /** The slots of one sender on one channel. */
    private static final class Row {
        final int sender;
        final Channel channel;
        final Bins bins;
        final FirstFit firstFit;
        final Map<Integer, Integer> slotByBin = new HashMap<>();

        Row(int sender, Channel channel, Bins bins) {
            this.sender = sender;
            this.channel = channel;
            this.bins = bins;
            this.firstFit = new FirstFit(bins);
        }
    }

    private record Allocation(Row row, int bin) {}

    private final Instance instance;
    private final Network network;
    private final Assignment assignment;
    private final int longestPeriod;
    private final Map<Integer, Row> rows = new LinkedHashMap<>();
    private final List<Allocation> allocations = new ArrayList<>();
    private final long[] volume = new long[2];
    private final Map<Integer, Integer> pairedBins = new TreeMap<>();

    private PaperScheduler(Instance instance, Assignment assignment) {
        this.instance = instance;
        this.network = instance.network();
        this.assignment = assignment;
        this.longestPeriod = network.transmissions().stream()
                .mapToInt(Transmission::period)
                .max()
                .orElse(1);
    }

    /** The paper knows no baseline, profile or {@link Urgency}; with one, plain first fit takes its place. */
    public static Schedule schedule(Instance instance, Assignment assignment) {
        if (instance.problem().hasBaseline()
                || !instance.network().bus().profile().keepsPapersRules()
                || !instance.network().transmissions().stream()
                        .allMatch(sent -> sent.urgency().isNone())) {
            return new ScheduleBuilder(instance, assignment, List.of(), 0, 0).build();
        }
        PaperScheduler scheduler = new PaperScheduler(instance, assignment);
        scheduler.placeSignals();
        return scheduler.reorderSlots();
    }

    private void placeSignals() {
        List<Item> items = IntStream.range(0, network.transmissions().size())
                .mapToObj(s -> Item.original(instance, s))
                .toList();
        int[] order = ItemOrder.NARROW_FIRST.sort(items);
        for (int s : order) {
            if (network.transmission(s).faultTolerant()) {
                placeFaultTolerant(items.get(s));
            }
        }
        for (int s : order) {
            instance.checkCancelled();
            if (!network.transmission(s).faultTolerant()) {
                placeOrdinary(items.get(s));
            }
        }
    }

    private void placeFaultTolerant(Item item) {
        int sender = network.transmission(item.transmission()).sender();
        int i = place(sender, Channel.A, item);
        Bins onA = row(sender, Channel.A).bins;
        Bins onB = row(sender, Channel.B).bins;
        onB.place(onB.add(item), onA.bin(i), onA.cycle(i), onA.offset(i));
        volume[1] += item.area();
        pairedBins.put(sender, onA.count());
    }

    private void placeOrdinary(Item item) {
        Transmission transmission = network.transmission(item.transmission());
        int sender = transmission.sender();
        if (network.ecu(sender).isCommon()) {
            boolean onA = !network.neededOn(Channel.A, transmission, assignment).isEmpty();
            boolean onB = !network.neededOn(Channel.B, transmission, assignment).isEmpty();
            if (onA || (!onB && volume[0] <= volume[1])) {
                place(sender, Channel.A, item);
            } else {
                onB = true;
            }
            if (onB) {
                place(sender, Channel.B, item);
            }
            return;
        }
        Channel home = assignment.of(sender).home();
        int i = place(sender, home, item);
        VariantSet needed = network.neededOn(home.other(), transmission, assignment);
        if (!needed.isEmpty()) {
            place(
                    network.gateway(),
                    home.other(),
                    Item.imageFrom(
                            instance,
                            item.transmission(),
                            needed,
                            row(sender, home).bins.cycle(i)));
        }
    }

    private int place(int sender, Channel channel, Item item) {
        Row row = row(sender, channel);
        int before = row.bins.count();
        int i = row.bins.add(item);
        row.firstFit.place(i);
        if (row.bins.bin(i) == before) {
            allocations.add(new Allocation(row, before));
        }
        volume[channel.index()] += item.area();
        return i;
    }

    private Row row(int sender, Channel channel) {
        return rows.computeIfAbsent(
                2 * sender + channel.index(),
                key -> new Row(sender, channel, new Bins(instance, SlotSequence.PRIVATE, longestPeriod)));
    }

    /** Slots shared by both channels come first, and each gateway slot waits for the last original that it needs. */
    private Schedule reorderSlots() {
        PartialSchedule partial = new PartialSchedule(instance, assignment);
        KeySlots.assign(partial, CommonLoad.of(partial));
        for (KeySlot key : partial.keySlots()) {
            network.bus()
                    .channels()
                    .forEach(channel -> row(key.ecu(), channel).slotByBin.put(0, key.slot()));
        }
        pairedBins.forEach((ecu, count) -> {
            for (int bin = 0; bin < count; bin++) {
                giveSlot(partial, ecu, Channel.BOTH, bin);
            }
        });
        List<Allocation> ecuSlots = new ArrayList<>(allocations);
        ecuSlots.removeIf(allocation -> allocation.row().sender == network.gateway());
        ecuSlots.sort(Comparator.<Allocation, Boolean>comparing(
                        a -> network.ecu(a.row().sender).isCommon())
                .thenComparingInt(a -> -network.ecu(a.row().sender).variants().size()));
        for (Allocation allocation : ecuSlots) {
            giveSlot(partial, allocation.row().sender, List.of(allocation.row().channel), allocation.bin());
        }
        rows.values().stream().filter(row -> row.sender != network.gateway()).forEach(row -> write(partial, row));
        for (Channel channel : Channel.BOTH) {
            postponeGateway(partial, row(network.gateway(), channel));
        }
        return partial.toSchedule();
    }

    private void giveSlot(PartialSchedule partial, int sender, List<Channel> channels, int bin) {
        if (!row(sender, channels.get(0)).slotByBin.containsKey(bin)) {
            int slot = partial.owners().firstFree(channels, sender, Cycles.ALL);
            for (Channel channel : channels) {
                row(sender, channel).slotByBin.put(bin, slot);
                partial.owners().claim(channel, slot, sender, Cycles.ALL);
            }
        }
    }

    private void postponeGateway(PartialSchedule partial, Row gateway) {
        Bins bins = gateway.bins;
        int[] firstSlot = new int[bins.count()];
        for (int i = 0; i < bins.size(); i++) {
            Placement original =
                    requireNonNull(partial.placement(bins.item(i).transmission(), gateway.channel.other()));
            if (original.cycle() == bins.cycle(i)) {
                firstSlot[bins.bin(i)] = Math.max(firstSlot[bins.bin(i)], ImageOrder.firstSlotAfter(original.slot()));
            }
        }
        int slot = partial.owners().length(gateway.channel);
        for (int bin : IntStream.range(0, firstSlot.length)
                .boxed()
                .sorted(Comparator.comparingInt(b -> firstSlot[b]))
                .toList()) {
            slot = Math.max(slot + 1, firstSlot[bin]);
            gateway.slotByBin.put(bin, slot);
        }
        write(partial, gateway);
    }

    private static void write(PartialSchedule partial, Row row) {
        Bins bins = row.bins;
        for (int i = 0; i < bins.size(); i++) {
            int slot = requireNonNull(row.slotByBin.get(bins.bin(i)));
            partial.add(partial.instance()
                    .network()
                    .placement(
                            bins.item(i).transmission(), row.sender, row.channel, slot, bins.cycle(i), bins.offset(i)));
        }
    }
}
