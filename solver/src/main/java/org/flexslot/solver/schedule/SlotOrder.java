package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.problem.Urgency;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;

/**
 * Gives the slots of a schedule other ids, where images that wait for the gateway's delay have left ids empty, or a deadline asks for an early one. Each slot keeps what
 * it carries, so only the distance from each original to its image matters. It anneals towards one id fewer at a time.
 */
final class SlotOrder {
    private static final int STEPS_PER_SLOT = 1500;
    /** One step in about twenty may break a further rule. */
    private static final double TEMPERATURE = 0.33;

    /** The ids by which a slot may lie after another that it has images or originals of, each counted from minus the length. */
    private record Distance(int other, boolean hasTheImages, BitSet allowed) {}

    private final Instance instance;
    private final int length;
    /** Slots are numbered by their channel and their first id. This has each one's id now, and the next the slot at each such place. */
    private final int[] ids;

    private final int[] slotAt;
    private final BitSet used = new BitSet();
    /** Slots that are kept, taken or reserved, or must keep their distance. */
    private final BitSet fixed = new BitSet();
    /** Slots that have one id on both channels. */
    private final BitSet twins = new BitSet();

    private final List<List<Distance>> distances;

    /** By slot, the highest id at which all that it carries is in time. */
    private final int[] latest;

    private SlotOrder(Instance instance, int length) {
        this.instance = instance;
        this.length = length;
        slotAt = IntStream.range(0, 2 * length + 2).toArray();
        ids = Arrays.stream(slotAt).map(slot -> slot / 2).toArray();
        latest = new int[ids.length];
        Arrays.fill(latest, length);
        distances = Stream.<List<Distance>>generate(ArrayList::new)
                .limit(ids.length)
                .toList();
    }

    /** Never longer. Takes a schedule without events. */
    static Schedule compact(Instance stated, Schedule schedule, SplittableRandom random) {
        Bus bus = stated.network().bus();
        boolean isUrgent = stated.network().transmissions().stream()
                .anyMatch(sent -> sent.urgency().dependsOnSlots());
        if (!isUrgent && (bus.singleChannel() || bus.profile().gatewayDelayMicros() == 0)) {
            return schedule;
        }
        SlotOrder order = new SlotOrder(stated, schedule.slots());
        order.survey(schedule);
        if (!isUrgent && order.leastLength() >= schedule.slots()) {
            return schedule;
        }
        order.relate(stated.groupedBy(schedule.grouping()).network(), schedule);
        int[] best = order.ids.clone();
        for (int target = schedule.slots() - (isUrgent ? 0 : 1);
                target >= order.leastLength() && order.fitInto(target, random);
                target--) {
            best = order.ids.clone();
        }
        return renumbered(schedule, best);
    }

    private static int slotOf(Channel channel, int id) {
        return 2 * id + channel.index();
    }

    private static int slotOf(Placement p) {
        return slotOf(p.channel(), p.slot());
    }

    private void survey(Schedule schedule) {
        schedule.placements().forEach(p -> used.set(slotOf(p)));
        instance.problem().kept().forEach(p -> fixed.set(slotOf(p)));
        instance.problem().keptKeySlots().forEach(key -> fixed.set(2 * key.slot(), 2 * key.slot() + 2));
        schedule.keySlots().forEach(key -> twins.set(2 * key.slot(), 2 * key.slot() + 2));
        used.or(twins);
        for (int slot = 2; slot < ids.length; slot++) {
            Channel channel = Channel.BOTH.get(slot % 2);
            if (instance.network().bus().profile().isReserved(channel, slot / 2)
                    || instance.takenCells().at(channel, slot / 2) != null) {
                fixed.set(slot);
            }
        }
    }

    /** Where no slot is in the way of another, but for those that cannot move. */
    private int leastLength() {
        int least = instance.problem().occupancy().highestSlot();
        for (Channel channel : Channel.BOTH) {
            long left = used.stream()
                    .filter(slot -> slot % 2 == channel.index() && !fixed.get(slot))
                    .count();
            for (int id = 1; id <= length; id++) {
                int slot = slotOf(channel, id);
                least = (fixed.get(slot) ? used.get(slot) : left-- > 0) ? Math.max(least, id) : least;
            }
        }
        return least;
    }

    private void relate(Network network, Schedule schedule) {
        PlacementTable table = new PlacementTable(network);
        schedule.placements().forEach(table::put);
        Map<List<Integer>, BitSet> byPair = new LinkedHashMap<>();
        for (Placement p : schedule.placements()) {
            Transmission sent = network.transmission(p.transmission());
            while (sent.urgency().due() != Urgency.ANY
                    && sent.copies() == 1
                    && latest[slotOf(p)] > 1
                    && !instance.imageOrder().isPrompt(sent, latest[slotOf(p)], latest[slotOf(p)])) {
                latest[slotOf(p)]--;
            }
            if (sent.copies() > 1) {
                fixed.set(slotOf(p));
            } else if (sent.faultTolerant()) {
                twins.set(slotOf(p));
            } else if (p.isImage()) {
                Placement original = requireNonNull(table.opposite(p));
                if (instance.takenCells().gapOf(p) != null) {
                    // An existing frame asks more of its originals than a distance.
                    fixed.set(slotOf(original));
                }
                BitSet allowed = byPair.computeIfAbsent(List.of(slotOf(original), slotOf(p)), pair -> everyDistance());
                for (int at = allowed.nextSetBit(0); at >= 0; at = allowed.nextSetBit(at + 1)) {
                    allowed.set(
                            at,
                            instance.imageOrder().holds(sent, length, original.cycle(), at, p.cycle())
                                    && (sent.urgency().mostLag() == Urgency.ANY
                                            || instance.imageOrder().isWithinLag(sent, at - length)));
                }
            }
        }
        byPair.forEach((pair, allowed) -> {
            if (allowed.cardinality() <= 2 * length) {
                distances.get(pair.get(0)).add(new Distance(pair.get(1), true, allowed));
                distances.get(pair.get(1)).add(new Distance(pair.get(0), false, allowed));
            }
        });
    }

    private BitSet everyDistance() {
        BitSet all = new BitSet();
        all.set(0, 2 * length + 1);
        return all;
    }

    private boolean fitInto(int target, SplittableRandom random) {
        instance.checkCancelled();
        int[] movable = used.stream().filter(slot -> !fixed.get(slot)).toArray();
        // A distance is listed with both its slots.
        long faults = used.stream()
                        .map(slot -> faults(slot, target) + (isTooHigh(slot, target) ? 1 : 0))
                        .sum()
                / 2;
        for (int steps = STEPS_PER_SLOT * movable.length; faults > 0 && steps > 0; steps--) {
            int slot = movable[random.nextInt(movable.length)];
            int from = 2 * ids[slot] + slot % 2;
            int to = 2 * random.nextInt(1, target + 1) + slot % 2;
            boolean onBoth = twins.get(slot) || twins.get(slotAt[to]);
            if (isFree(from, onBoth) && isFree(to, onBoth)) {
                int change = exchange(from, to, target) + (onBoth ? exchange(from ^ 1, to ^ 1, target) : 0);
                if (change > 0 && random.nextDouble() >= Math.exp(-change / TEMPERATURE)) {
                    change += exchange(from, to, target) + (onBoth ? exchange(from ^ 1, to ^ 1, target) : 0);
                }
                faults += change;
            }
        }
        return faults == 0;
    }

    private boolean isFree(int place, boolean onBoth) {
        return !fixed.get(place) && !(onBoth && fixed.get(place ^ 1));
    }

    /** Takes two places of one channel, whose slots have no distance to each other. Returns how many more rules are then broken. */
    private int exchange(int first, int second, int target) {
        int one = slotAt[first];
        int two = slotAt[second];
        int before = faults(one, target) + faults(two, target);
        slotAt[first] = two;
        slotAt[second] = one;
        ids[two] = first / 2;
        ids[one] = second / 2;
        return faults(one, target) + faults(two, target) - before;
    }

    private boolean isTooHigh(int slot, int target) {
        return used.get(slot) && ids[slot] > Math.min(target, latest[slot]);
    }

    private int faults(int slot, int target) {
        int faults = isTooHigh(slot, target) ? 1 : 0;
        for (Distance distance : distances.get(slot)) {
            int after = ids[distance.other()] - ids[slot];
            faults += distance.allowed().get(length + (distance.hasTheImages() ? after : -after)) ? 0 : 1;
        }
        return faults;
    }

    private static Schedule renumbered(Schedule schedule, int[] ids) {
        return new Schedule(
                schedule.assignment(),
                schedule.keySlots().stream()
                        .map(key -> new KeySlot(key.ecu(), ids[slotOf(Channel.A, key.slot())]))
                        .toList(),
                schedule.placements().stream()
                        .map(p -> p.inSlot(ids[slotOf(p)]))
                        .toList(),
                List.of(),
                schedule.grouping());
    }
}
