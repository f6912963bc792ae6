package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.jspecify.annotations.Nullable;

/** An {@link Occupancy}, by channel and slot. */
public final class TakenCells {
    private final Occupancy occupancy;
    private final @Nullable TakenSlot[] slots;
    private final Map<Integer, List<Gap>> gaps = new HashMap<>();

    public TakenCells(Occupancy occupancy) {
        this.occupancy = occupancy;
        slots = new TakenSlot[index(Channel.B, occupancy.highestSlot()) + 1];
        occupancy.slots().forEach(taken -> slots[index(taken.channel(), taken.slot())] = taken);
        for (Gap gap : occupancy.gaps()) {
            gap.sites()
                    .forEach(site -> gaps.computeIfAbsent(index(site.channel(), site.slot()), key -> new ArrayList<>())
                            .add(gap));
        }
    }

    private static int index(Channel channel, int slot) {
        return 2 * slot + channel.index();
    }

    public @Nullable TakenSlot at(Channel channel, int slot) {
        return slot >= 1 && slot <= occupancy.highestSlot() ? slots[index(channel, slot)] : null;
    }

    /** The cycles of a slot in which a sender may add frames. */
    public long freeFor(int sender, Channel channel, int slot) {
        TakenSlot taken = at(channel, slot);
        return taken == null ? Cycles.ALL : taken.freeFor(sender);
    }

    public boolean isKeptBy(int sender, Channel channel, int slot) {
        TakenSlot taken = at(channel, slot);
        return taken != null && taken.keeper() == sender;
    }

    /** The gap whose frame is sent in the placement's slot and base cycle; null if the placement makes a frame of its own. */
    public @Nullable Gap gapOf(Placement p) {
        if (gaps.isEmpty()) {
            return null;
        }
        for (Gap gap : gaps.getOrDefault(index(p.channel(), p.slot()), List.of())) {
            if (gap.on(p.channel())
                    .filter(site -> site.slot() == p.slot() && p.cycle() % site.repetition() == site.cycle())
                    .isPresent()) {
                return gap;
            }
        }
        return null;
    }
}
