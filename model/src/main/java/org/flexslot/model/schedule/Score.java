package org.flexslot.model.schedule;

import java.util.Arrays;
import java.util.List;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Profile;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;

/**
 * The objective, in the order of its fields: a bus that works beats any that does not.
 *
 * @param overflow the slots that the cycle, or a static segment of fixed length, has no room for
 * @param lateEvents the PDUs of the dynamic segment that can miss their deadline
 * @param lateSignals the places in the static segment that come too late in their cycle
 * @param missingBuffers with reuse only whether any are, since a shorter schedule needs fewer
 * @param slots the highest slot id
 * @param slotsInUse on both channels, counted only where PDUs that are sent several times a cycle fix the highest id
 * @param triggerings those of the busiest node, counted only for PDUs
 * @param pduPorts the senders and receivers of all PDUs that were formed from loose signals
 * @param gatewayVolume in bits per 64 cycles, events included
 * @param imageLag the microseconds by which the images follow their originals, in all
 */
public record Score(
        int overflow,
        int lateEvents,
        int lateSignals,
        int missingBuffers,
        int slots,
        int slotsInUse,
        int triggerings,
        int otherChannel,
        int pduPorts,
        long gatewayVolume,
        long imageLag) {
    /** Every schedule beats this. */
    public static final Score WORST = new Score(
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            0,
            0,
            0,
            0,
            0,
            0);

    /** What only a schedule that is less broken or shorter beats. */
    public Score withoutTieBreaks() {
        return new Score(overflow, lateEvents, lateSignals, missingBuffers, slots, 0, 0, 0, 0, 0, 0);
    }

    public static Score of(Problem problem, Schedule schedule) {
        int late = problem.network().events().isEmpty()
                ? 0
                : new DynamicSegment(problem, schedule)
                        .lateness(schedule.events())
                        .count();
        return of(problem, schedule, late);
    }

    /** The best that a static segment can score, whatever places its events get. This is far quicker. */
    public static Score atBest(Problem problem, Schedule schedule) {
        return of(problem, schedule.withEvents(List.of()), 0);
    }

    /** For a caller that has counted the late events already. */
    public static Score of(Problem stated, Schedule schedule, int lateEvents) {
        Problem problem = schedule.grouping().applyTo(stated);
        Network network = problem.network();
        int keySlots =
                schedule.keySlots().stream().mapToInt(KeySlot::slot).max().orElse(0);
        int[] length = {keySlots, keySlots};
        long volume = network.forwardedEvents(schedule.assignment());
        for (Placement p : schedule.placements()) {
            length[p.channel().index()] = Math.max(length[p.channel().index()], p.slot());
            volume += p.isImage() ? network.transmission(p.transmission()).volume() : 0;
        }
        Profile profile = network.bus().profile();
        int missing = 0;
        int triggerings = 0;
        if (profile.hasPdus() || profile.buffers().areLimited()) {
            Buffers buffers = new Buffers(problem, schedule);
            missing = Math.min(profile.buffers().reuse() ? 1 : Integer.MAX_VALUE, buffers.missing(schedule.events()));
            triggerings = profile.hasPdus() ? buffers.mostTriggerings() : 0;
        }
        int slots = Math.max(problem.occupancy().highestSlot(), Math.max(length[0], length[1]));
        return new Score(
                Math.max(0, slots - new BusTiming(network.bus(), 0).slotCapacity()),
                lateEvents,
                lateSignals(network, schedule),
                missing,
                slots,
                network.hasFastPdus() ? schedule.slotsInUse(network.bus()) : 0,
                triggerings,
                Math.min(length[0], length[1]),
                pduPorts(network, schedule.grouping()),
                volume,
                imageLag(network, schedule));
    }

    private static int lateSignals(Network network, Schedule schedule) {
        List<Placement> urgent = schedule.placements().stream()
                .filter(p -> network.transmission(p.transmission()).urgency().dependsOnSlots())
                .toList();
        if (urgent.isEmpty()) {
            return 0;
        }
        PlacementTable table = new PlacementTable(network);
        urgent.forEach(table::put);
        ImageOrder order = new ImageOrder(network.bus());
        int late = 0;
        for (Placement p : urgent) {
            Placement original = p.isImage() ? table.opposite(p) : p;
            late += original == null
                            || order.isPrompt(network.transmission(p.transmission()), original.slot(), p.slot())
                    ? 0
                    : 1;
        }
        return late;
    }

    /** All that can miss a deadline, in either segment. */
    public int late() {
        return (int) Math.min(Integer.MAX_VALUE, (long) lateEvents + lateSignals);
    }

    /** Those PDUs are the last of the network. */
    private static int pduPorts(Network network, Grouping grouping) {
        int ports = 0;
        for (int left = grouping.groups().size(), t = network.transmissions().size() - 1; left > 0; t--) {
            Transmission pdu = network.transmission(t);
            left -= pdu.copy() == 0 ? 1 : 0;
            ports += 1 + pdu.receivers().size();
        }
        return ports;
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

    /** Whether it fits, and keeps every deadline and buffer limit. */
    public boolean works() {
        return overflow == 0 && late() == 0 && missingBuffers == 0;
    }

    public boolean beats(Score other) {
        return Arrays.compare(ranks(), other.ranks()) < 0;
    }

    private long[] ranks() {
        return new long[] {
            overflow,
            late(),
            missingBuffers,
            slots,
            slotsInUse,
            triggerings,
            otherChannel,
            pduPorts,
            gatewayVolume,
            imageLag
        };
    }
}
