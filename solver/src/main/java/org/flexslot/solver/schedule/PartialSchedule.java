package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.SlotSequence;
import org.flexslot.solver.packing.Spot;
import org.flexslot.solver.slots.Footprint;
import org.jspecify.annotations.Nullable;

/** A schedule under construction: the positions so far, and the slots that they claim. */
final class PartialSchedule {
    private final Instance instance;
    private final Assignment assignment;
    private final SlotOwners owners;
    private final List<KeySlot> keySlots = new ArrayList<>();
    private final PlacementTable placements;
    private final Map<Integer, List<Placement>> bySender = new HashMap<>();
    private final CutPdus cut;
    /** By channel, the last of the other one's {@link EarlyGatewaySlots}. */
    private final int[] lastEarlyImage = new int[2];

    /** Starts with what the baseline keeps. */
    PartialSchedule(Instance instance, Assignment assignment) {
        this.instance = instance;
        this.assignment = assignment;
        owners = new SlotOwners(instance);
        cut = new CutPdus(instance.network());
        placements = new PlacementTable(instance.network());
        instance.problem().keptKeySlots().forEach(this::add);
        instance.problem().kept().forEach(this::add);
    }

    Instance instance() {
        return instance;
    }

    Assignment assignment() {
        return assignment;
    }

    SlotOwners owners() {
        return owners;
    }

    CutPdus cut() {
        return cut;
    }

    List<KeySlot> keySlots() {
        return keySlots;
    }

    void add(KeySlot key) {
        keySlots.add(key);
        owners.claim(key);
    }

    void add(Placement placement) {
        if (cut.has(placement.transmission())) {
            cut.add(placement);
        } else {
            placements.put(placement);
        }
        bySender.computeIfAbsent(placement.sender(), sender -> new ArrayList<>())
                .add(placement);
        owners.claim(
                placement.channel(),
                placement.slot(),
                placement.sender(),
                Cycles.of(cut.transmission(placement.transmission()).period(), placement.cycle()));
    }

    /** For what an existing frame carries. It claims no slot, and no packer has to work around it. */
    void addToFrame(Placement placement) {
        placements.put(placement);
    }

    /** Puts these in place of all that a sender has. The slots that it has claimed stay its own. */
    void replace(int sender, List<Placement> others) {
        placementsOf(sender).forEach(placements::remove);
        bySender.remove(sender);
        others.forEach(this::add);
    }

    @Nullable
    Placement placement(int transmission, Channel channel) {
        return placements.get(transmission, channel);
    }

    List<Placement> placementsOf(int sender) {
        return List.copyOf(bySender.getOrDefault(sender, List.of()));
    }

    /**
     * Fits more items around what a sender has, at one position on all of these channels.
     *
     * @param packer places the loose items, given the bins and the fewest bins that the volume allows
     */
    void packAround(int sender, List<Channel> channels, List<Item> loose, BiConsumer<Bins, Integer> packer) {
        if (loose.isEmpty()) {
            return;
        }
        AvailableSlots sequence = owners.sequence(channels, sender);
        Bins bins = binsAround(sequence, loose, placedIn(sequence, sender, channels), p -> sequence.binOf(p.slot()));
        packer.accept(bins, sequence.binsHolding(bins.leastFrames()));
        for (int i = 0; i < loose.size(); i++) {
            for (Channel channel : channels) {
                add(bins.placement(i, sender, channel));
            }
        }
    }

    List<Placement> placedIn(AvailableSlots sequence, int sender, List<Channel> channels) {
        return placementsOf(sender).stream()
                .filter(p -> channels.contains(p.channel()) && sequence.binOf(p.slot()) >= 0)
                .toList();
    }

    void keepEarlyOriginalsAbove(Channel channel, int slot) {
        lastEarlyImage[channel.index()] = slot;
    }

    /** Takes an original of a one-port ECU. */
    Item afterEarlyImage(Item original) {
        int last =
                lastEarlyImage[assignment.of(original.source().sender()).home().index()];
        return last > 0
                        && EarlyGatewaySlots.isInEveryCycle(original.source())
                        && !instance.network()
                                .forwardedIn(original.source(), assignment)
                                .isEmpty()
                ? original.above(last)
                : original;
    }

    /** An image is on the bus only where it is needed. */
    VariantSet variantsOf(Placement placement) {
        Transmission sent = cut.transmission(placement.transmission());
        return placement.isImage()
                ? instance.network().neededOn(placement.channel(), sent, assignment)
                : sent.variants();
    }

    Item itemAt(Placement placement) {
        return Item.placed(instance, placement, cut.transmission(placement.transmission()), variantsOf(placement));
    }

    /** Bins with the loose items first, and then what is placed already, fixed where it is. */
    Bins binsAround(SlotSequence sequence, List<Item> loose, List<Placement> placed, ToIntFunction<Placement> binOf) {
        List<Item> items = new ArrayList<>(loose);
        for (Placement p : placed) {
            items.add(itemAt(p));
        }
        Bins bins = Bins.of(instance, sequence, items);
        for (int n = 0; n < placed.size(); n++) {
            Placement p = placed.get(n);
            bins.fix(loose.size() + n, binOf.applyAsInt(p), p.cycle(), Spot.of(p));
        }
        return bins;
    }

    Footprint footprint() {
        Network network = instance.network();
        List<Integer> demand = IntStream.range(0, network.ecus().size())
                .mapToObj(ecu -> network.ecu(ecu).isCommon()
                        ? 0
                        : owners.demandOf(ecu, assignment.of(ecu).home()))
                .toList();
        List<Double> extents = IntStream.range(0, network.senders().size())
                .mapToObj(sender -> sender < demand.size() && demand.get(sender) > 0
                        ? 0
                        : extent(sender, Channel.A) + extent(sender, Channel.B))
                .toList();
        return new Footprint(assignment, demand, extents);
    }

    private double extent(int sender, Channel channel) {
        if (instance.sharesSlotsByCycle()) {
            return (double) owners.demandOf(sender, channel) / Limits.CYCLES;
        }
        Map<Integer, Volume> bySlot = new HashMap<>();
        for (Placement p : placementsOf(sender)) {
            if (p.channel() == channel) {
                bySlot.computeIfAbsent(p.slot(), slot -> new Volume(instance))
                        .add(cut.transmission(p.transmission()), variantsOf(p));
            }
        }
        long emptiest = bySlot.values().stream().mapToLong(Volume::peak).min().orElse(0);
        return Math.max(0, bySlot.size() - 1)
                + (double) emptiest / Limits.CYCLES / instance.network().bus().usableBits();
    }

    Schedule toSchedule() {
        return new Schedule(assignment, keySlots, placements.toList());
    }
}
