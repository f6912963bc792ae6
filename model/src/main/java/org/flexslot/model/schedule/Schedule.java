package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Placement;

/** A schedule for both channels and both segments. {@link ScheduleCheck} says whether it is valid. */
public record Schedule(
        Assignment assignment, List<KeySlot> keySlots, List<Placement> placements, List<EventPlace> events) {
    public Schedule {
        events = List.copyOf(events);
        keySlots = List.copyOf(keySlots);
        placements = List.copyOf(placements);
    }

    /** The static segment alone. */
    public Schedule(Assignment assignment, List<KeySlot> keySlots, List<Placement> placements) {
        this(assignment, keySlots, placements, List.of());
    }

    public Schedule withPlacements(List<Placement> others) {
        return new Schedule(assignment, keySlots, others, events);
    }

    public Schedule withEvents(List<EventPlace> places) {
        return new Schedule(assignment, keySlots, placements, places);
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
