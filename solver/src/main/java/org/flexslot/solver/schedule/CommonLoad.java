package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.flexslot.model.Channel;
import org.flexslot.model.Network;
import org.flexslot.model.Signal;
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
    private final int unitsOnBoth;
    private final int[] units = new int[2];

    CommonLoad(Draft draft, int ecu) {
        this.instance = draft.instance();
        this.ecu = ecu;
        volumes = List.of(new Volume(instance), new Volume(instance));
        Volume both = new Volume(instance);
        for (int s : instance.signalsOf(ecu)) {
            Signal signal = instance.network().signal(s);
            int copies = 0;
            for (Channel channel : Channel.BOTH) {
                boolean placed = draft.placement(s, channel) != null;
                if (placed
                        || signal.faultTolerant()
                        || !instance.network()
                                .neededOn(channel, signal, draft.assignment())
                                .isEmpty()) {
                    volumes.get(channel.index()).add(signal, signal.variants());
                    both.add(signal, signal.variants());
                    copies++;
                    if (!placed && !signal.faultTolerant()) {
                        pending(channel).add(Item.original(instance, s));
                    }
                }
            }
            if (copies == 0) {
                floating.add(s);
                both.add(signal, signal.variants());
            } else if (signal.faultTolerant() && draft.placement(s, Channel.A) == null) {
                faultTolerant.add(Item.original(instance, s));
            }
        }
        unitsOnBoth = both.units();
        Arrays.setAll(units, side -> volumes.get(side).units());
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
    int units(Channel channel) {
        return units[channel.index()];
    }

    void planAtLeast(Channel channel, int least) {
        units[channel.index()] = Math.max(units(channel), least);
    }

    /** The cost that the floating signals need beyond what is planned. */
    int unplannedUnits() {
        return Math.max(0, unitsOnBoth - units[0] - units[1]);
    }

    boolean hasFloating() {
        return !floating.isEmpty();
    }

    boolean isFloating(int signal) {
        return floating.contains(signal);
    }

    /** What a key slot would add to this ECU's cost. */
    int keySlotCost() {
        int slot = instance.unitsPerSlot();
        return Math.max(
                0, Math.max(slot, units[0]) + Math.max(slot, units[1]) - Math.max(unitsOnBoth, units[0] + units[1]));
    }

    /** Deals out the floating signals, large ones first, so that both planned shares end up equally full. */
    void dealFloating() {
        Network network = instance.network();
        for (int s : floating.stream()
                .sorted(Comparator.comparingInt(f -> -network.signal(f).volume()))
                .toList()) {
            Signal signal = network.signal(s);
            double fillA = (double) volumes.get(0).peakWith(signal) / units[0];
            double fillB = (double) volumes.get(1).peakWith(signal) / units[1];
            int side = fillA <= fillB ? 0 : 1;
            volumes.get(side).add(signal, signal.variants());
            pending.get(side).add(Item.original(instance, s));
        }
    }
}
