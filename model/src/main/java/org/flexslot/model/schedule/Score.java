package org.flexslot.model.schedule;

import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;

/** The objective in its order: highest slot id, the other channel's length, gateway traffic in bits per 64 cycles. */
public record Score(int slots, int otherChannel, long gatewayVolume) {
    /** Every schedule beats this. */
    public static final Score WORST = new Score(Integer.MAX_VALUE, 0, 0);

    public static Score of(Network network, Schedule schedule) {
        int keySlots =
                schedule.keySlots().stream().mapToInt(KeySlot::slot).max().orElse(0);
        int[] length = {keySlots, keySlots};
        long volume = 0;
        for (Placement p : schedule.placements()) {
            length[p.channel().index()] = Math.max(length[p.channel().index()], p.slot());
            volume += p.isImage() ? network.transmission(p.transmission()).volume() : 0;
        }
        return new Score(Math.max(length[0], length[1]), Math.min(length[0], length[1]), volume);
    }

    public boolean beats(Score other) {
        if (slots != other.slots) {
            return slots < other.slots;
        }
        return otherChannel != other.otherChannel
                ? otherChannel < other.otherChannel
                : gatewayVolume < other.gatewayVolume;
    }
}
