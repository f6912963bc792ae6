package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.flexslot.solver.packing.Packer;
import org.flexslot.solver.packing.Spot;

/**
 * Shortens the gateway's slots on a channel in parts that workers repack side by side. Each part drains its last slot
 * into its others. Dealt out anew, the slots that were drained take what the channel's last slot still holds.
 */
public final class GatewayParts {

    /** Enough slots to absorb a last one, and few enough for many parts. */
    private static final int SLOTS_PER_PART = 6;

    private GatewayParts() {}

    /** Disjoint parts that cover the gateway's slots; none if the volume leaves no slot to gain, or rule P8 ties slots together. */
    public static List<GatewayPart> split(Instance instance, Schedule schedule, Channel channel, long seed) {
        Network network = instance.network();
        SlotOwners owners = new SlotOwners(instance);
        schedule.keySlots().forEach(owners::claim);
        Map<Integer, Placement> originals = new HashMap<>();
        NavigableMap<Integer, List<Placement>> imagesBySlot = new TreeMap<>();
        Map<Integer, Long> area = new HashMap<>();
        Volume volume = new Volume(instance);
        for (Placement p : schedule.placements()) {
            if (p.channel() != channel) {
                originals.put(p.transmission(), p);
            } else if (p.isImage() && network.transmission(p.transmission()).copies() > 1) {
                return List.of();
            } else if (p.isImage()) {
                VariantSet variants = network.variantsOf(p, schedule.assignment());
                imagesBySlot
                        .computeIfAbsent(p.slot(), slot -> new ArrayList<>())
                        .add(p);
                area.merge(
                        p.slot(), (long) network.transmission(p.transmission()).volume() * variants.size(), Long::sum);
                volume.add(network.transmission(p.transmission()), variants);
            } else {
                owners.claim(p);
            }
        }
        AvailableSlots sequence =
                owners.sequence(List.of(channel), instance.network().gateway());
        int least = sequence.binsHolding(
                Arithmetic.ceilDiv(volume.peak(), network.bus().usableBits()));
        if (imagesBySlot.isEmpty()
                || imagesBySlot.lastKey() <= Math.max(owners.length(channel), sequence.slot(least - 1))) {
            return List.of();
        }
        int[] slots = IntStream.iterate(0, bin -> bin + 1)
                .map(sequence::slot)
                .takeWhile(slot -> slot <= imagesBySlot.lastKey())
                .toArray();
        List<GatewayPart> parts = new ArrayList<>();
        for (List<Integer> group : deal(slots, area, new SplittableRandom(seed))) {
            List<Placement> images = group.stream()
                    .flatMap(slot -> imagesBySlot.getOrDefault(slot, List.of()).stream())
                    .toList();
            parts.add(new GatewayPart(
                    schedule.assignment(),
                    group,
                    group.stream()
                            .map(slot -> owners.available(
                                    List.of(channel), slot, instance.network().gateway()))
                            .toList(),
                    images,
                    images.stream()
                            .map(image -> requireNonNull(originals.get(image.transmission())))
                            .toList()));
        }
        return parts;
    }

    /** The last slot goes with the emptiest ones, and the others are grouped at random. */
    private static List<List<Integer>> deal(int[] slots, Map<Integer, Long> area, SplittableRandom random) {
        int last = slots[slots.length - 1];
        int partCount = Math.max(1, slots.length / SLOTS_PER_PART);
        Seeds.shuffle(slots, random);
        List<Integer> first = Arrays.stream(slots)
                .boxed()
                .sorted(Comparator.comparingLong(slot -> slot == last ? -1 : area.getOrDefault(slot, 0L)))
                .limit(SLOTS_PER_PART / 2 + 1)
                .toList();
        List<List<Integer>> groups =
                Stream.<List<Integer>>generate(ArrayList::new).limit(partCount).toList();
        groups.get(0).addAll(first);
        for (int slot : slots) {
            if (!first.contains(slot)) {
                Collections.min(groups, Comparator.comparingInt(List::size)).add(slot);
            }
        }
        groups.forEach(Collections::sort);
        return groups;
    }

    /** The part's images at new positions, in the same order. */
    public static List<Placement> repack(Instance instance, GatewayPart part, int effort, long seed) {
        if (part.images().isEmpty()) {
            return List.of();
        }
        AvailableSlots sequence = new AvailableSlots(part.slots(), part.cycles(), Collections.max(part.slots()) + 1);
        List<Item> items = new ArrayList<>();
        for (int i = 0; i < part.images().size(); i++) {
            items.add(Item.image(
                    instance,
                    part.originals().get(i),
                    instance.network().variantsOf(part.images().get(i), part.assignment())));
        }
        Bins bins = Bins.of(instance, sequence, items);
        for (int i = 0; i < items.size(); i++) {
            Placement image = part.images().get(i);
            bins.place(i, sequence.binOf(image.slot()), image.cycle(), Spot.of(image));
        }
        Packer.improve(bins, sequence.binsHolding(bins.leastFrames()), effort, new SplittableRandom(seed));
        return bins.placements(
                instance.network().gateway(), part.images().get(0).channel());
    }

    /** The schedule with these images in place of their earlier positions. */
    public static Schedule splice(Schedule schedule, List<Placement> images) {
        Map<Integer, Placement> bySignal = new HashMap<>();
        images.forEach(image -> bySignal.put(image.transmission(), image));
        return new Schedule(
                schedule.assignment(),
                schedule.keySlots(),
                schedule.placements().stream()
                        .map(p -> p.isImage() ? bySignal.getOrDefault(p.transmission(), p) : p)
                        .toList());
    }
}
