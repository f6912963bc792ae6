package org.flexslot.model.schedule;

import java.util.Comparator;
import org.flexslot.model.Profile;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;

/**
 * The objective, in the order of its fields.
 *
 * @param excess the buffers that are missing; with reuse only whether any are, since a shorter schedule needs fewer
 * @param slots the highest slot id
 * @param triggerings those of the busiest node, counted only for PDUs
 * @param gatewayVolume in bits per 64 cycles, events included
 * @param imageLag the microseconds by which the images follow their originals, in all
 */
public record Score(int excess, int slots, int triggerings, int otherChannel, long gatewayVolume, long imageLag) {
    /** Every schedule beats this. */
    public static final Score WORST = new Score(Integer.MAX_VALUE, Integer.MAX_VALUE, 0, 0, 0, 0);

    private static final Comparator<Score> ORDER = Comparator.comparingInt(Score::excess)
            .thenComparingInt(Score::slots)
            .thenComparingInt(Score::triggerings)
            .thenComparingInt(Score::otherChannel)
            .thenComparingLong(Score::gatewayVolume)
            .thenComparingLong(Score::imageLag);

    /** What only a schedule of fewer slots beats. */
    public static Score below(int slots) {
        return new Score(0, slots, 0, 0, 0, 0);
    }

    public static Score of(Network network, Schedule schedule) {
        int keySlots =
                schedule.keySlots().stream().mapToInt(KeySlot::slot).max().orElse(0);
        int[] length = {keySlots, keySlots};
        long volume = network.forwardedEvents(schedule.assignment());
        for (Placement p : schedule.placements()) {
            length[p.channel().index()] = Math.max(length[p.channel().index()], p.slot());
            volume += p.isImage() ? network.transmission(p.transmission()).volume() : 0;
        }
        Profile profile = network.bus().profile();
        int excess = 0;
        int triggerings = 0;
        if (profile.hasPdus() || profile.buffers().areLimited()) {
            Buffers buffers = new Buffers(network, schedule);
            excess = profile.buffers().reuse() ? Math.min(1, buffers.excess()) : buffers.excess();
            triggerings = profile.hasPdus() ? buffers.mostTriggerings() : 0;
        }
        return new Score(
                excess,
                Math.max(length[0], length[1]),
                triggerings,
                Math.min(length[0], length[1]),
                volume,
                imageLag(network, schedule));
    }

    private static long imageLag(Network network, Schedule schedule) {
        PlacementTable table = new PlacementTable(network);
        schedule.placements().forEach(table::put);
        ImageOrder order = new ImageOrder(network.bus());
        long lag = 0;
        for (Placement p : schedule.placements()) {
            Placement original = p.isImage() ? table.opposite(p) : null;
            lag += original == null ? 0 : Math.round(order.lag(network.transmission(p.transmission()), original, p));
        }
        return lag;
    }

    public boolean beats(Score other) {
        return ORDER.compare(this, other) < 0;
    }
}
