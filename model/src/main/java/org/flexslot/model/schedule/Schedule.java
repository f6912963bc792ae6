package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Placement;

/**
 * A schedule for both channels and both segments. {@link ScheduleCheck} says whether it is valid.
 *
 * @param placements of the transmissions as they are once the grouping is applied
 * @param grouping the PDUs of the problem's loose signals
 */
public record Schedule(
        Assignment assignment,
        List<KeySlot> keySlots,
        List<Placement> placements,
        List<EventPlace> events,
        Grouping grouping) {
    public Schedule {
        events = List.copyOf(events);
        keySlots = List.copyOf(keySlots);
        placements = List.copyOf(placements);
    }

    /** The static segment alone. */
    public Schedule(Assignment assignment, List<KeySlot> keySlots, List<Placement> placements) {
        this(assignment, keySlots, placements, List.of(), Grouping.NONE);
    }

    public Schedule withPlacements(List<Placement> others) {
        return new Schedule(assignment, keySlots, others, events, grouping);
    }

    public Schedule withEvents(List<EventPlace> places) {
        return new Schedule(assignment, keySlots, placements, places, grouping);
    }

    public Schedule withGrouping(Grouping pdus) {
        return new Schedule(assignment, keySlots, placements, events, pdus);
    }

    /** The highest slot id in use, which is what the search minimises. */
    public int slots() {
        return Math.max(length(Channel.A), length(Channel.B));
    }

    /** The highest slot id in use on one channel. */
    public int length(Channel channel) {
        int highest = 0;
        for (KeySlot key : keySlots) {
            highest = Math.max(highest, key.slot());
        }
        for (Placement placement : placements) {
            if (placement.channel() == channel) {
                highest = Math.max(highest, placement.slot());
            }
        }
        return highest;
    }

    /** On all channels together. A key slot is in use on each. */
    public int slotsInUse(Bus bus) {
        BitSet used = new BitSet();
        keySlots.forEach(key -> bus.channels().forEach(channel -> used.set(2 * key.slot() + channel.index())));
        placements.forEach(p -> used.set(2 * p.slot() + p.channel().index()));
        return used.cardinality();
    }

    /** How many slots of a channel a sender transmits signals in. */
    public int slotsOf(int sender, Channel channel) {
        BitSet used = new BitSet();
        for (Placement placement : placements) {
            if (placement.sender() == sender && placement.channel() == channel) {
                used.set(placement.slot());
            }
        }
        return used.cardinality();
    }

    /** The same schedule with its placements in the order of schedule files. */
    public Schedule sorted() {
        List<Placement> ordered = new ArrayList<>(placements);
        ordered.sort(Placement.BY_TRANSMISSION);
        return withPlacements(ordered);
    }
}
