package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Item;

/** What a common ECU has still to send on each channel, and its floating signals, which may go on either. */
final class CommonLoad {
    private final Instance instance;
    private final int ecu;
    private final List<Item> faultTolerant = new ArrayList<>();
    private final List<List<Item>> pending = List.of(new ArrayList<>(), new ArrayList<>());
    private final Set<Integer> floating = new LinkedHashSet<>();
    private final List<Volume> volumes;
    private final int demandOnBoth;
    private final int[] demand = new int[2];

    /** The loads of all common ECUs. */
    static List<CommonLoad> of(PartialSchedule partial) {
        return of(partial, 1);
    }

    /** Takes the room that each bit is expected to take. */
    static List<CommonLoad> of(PartialSchedule partial, double factor) {
        return Arrays.stream(partial.instance().commonEcus())
                .mapToObj(ecu -> new CommonLoad(partial, ecu, factor))
                .toList();
    }

    private CommonLoad(PartialSchedule partial, int ecu, double factor) {
        this.instance = partial.instance();
        this.ecu = ecu;
        volumes = List.of(new Volume(instance, factor), new Volume(instance, factor));
        Volume both = new Volume(instance, factor);
        for (int s : instance.transmissionsOf(ecu)) {
            Transmission transmission = instance.network().transmission(s);
            int copies = 0;
            for (Channel channel : Channel.BOTH) {
                Placement placement = partial.placement(s, channel);
                boolean placed = placement != null;
                if (placed
                        || transmission.faultTolerant()
                        || !instance.network()
                                .neededOn(channel, transmission, partial.assignment())
                                .isEmpty()) {
                    if (placement == null || instance.takenCells().gapOf(placement) == null) {
                        volumes.get(channel.index()).add(transmission, transmission.variants());
                        both.add(transmission, transmission.variants());
                    }
                    copies++;
                    if (!placed && !transmission.faultTolerant()) {
                        pending(channel).add(Item.original(instance, s));
                    }
                }
            }
            if (copies == 0) {
                floating.add(s);
                both.add(transmission, transmission.variants());
            } else if (transmission.faultTolerant() && partial.placement(s, Channel.A) == null) {
                faultTolerant.add(Item.original(instance, s));
            }
        }
        demandOnBoth = both.demand();
        Arrays.setAll(demand, side -> volumes.get(side).demand());
    }

    int ecu() {
        return ecu;
    }

    List<Item> faultTolerant() {
        return faultTolerant;
    }

    List<Item> pending(Channel channel) {
        return pending.get(channel.index());
    }

    /** The cost planned on a channel. */
    int demand(Channel channel) {
        return demand[channel.index()];
    }

    void planAtLeast(Channel channel, int least) {
        demand[channel.index()] = Math.max(demand(channel), least);
    }

    /** The cost that the floating signals need beyond what is planned. */
    int unplannedDemand() {
        return Math.max(0, demandOnBoth - demand[0] - demand[1]);
    }

    boolean hasFloating() {
        return !floating.isEmpty();
    }

    boolean isFloating(int transmission) {
        return floating.contains(transmission);
    }

    /** What a key slot would add to this ECU's cost. */
    int keySlotCost() {
        int slot = instance.demandPerSlot();
        return Math.max(
                0,
                Math.max(slot, demand[0]) + Math.max(slot, demand[1]) - Math.max(demandOnBoth, demand[0] + demand[1]));
    }

    /** Deals out the floating signals, large ones first, so that both planned shares end up equally full. */
    void dealFloating() {
        Network network = instance.network();
        for (int s : floating.stream()
                .sorted(Comparator.comparingInt(f -> -network.transmission(f).volume()))
                .toList()) {
            Transmission transmission = network.transmission(s);
            double fillA = (double) volumes.get(0).peakWith(transmission) / demand[0];
            double fillB = (double) volumes.get(1).peakWith(transmission) / demand[1];
            int side = fillA <= fillB ? 0 : 1;
            volumes.get(side).add(transmission, transmission.variants());
            pending.get(side).add(Item.original(instance, s));
        }
    }
}
