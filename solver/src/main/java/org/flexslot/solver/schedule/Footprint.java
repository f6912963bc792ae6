package org.flexslot.solver.schedule;

import java.util.Arrays;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.slots.Costs;

/** The room that the senders of one build take as they are cut, against the volume of their signals. */
final class Footprint {
    /** A factor beyond this comes from rounding a volume that is next to nothing. */
    private static final double MOST_FACTOR = 2.5;

    private final Instance instance;
    private final Assignment assignment;
    private final int[] demand;
    /** By sender, in slots, with the last counted by how full it is. */
    private final double[] extent;

    Footprint(Instance instance, Assignment assignment) {
        this.instance = instance;
        this.assignment = assignment;
        demand = new int[instance.network().ecus().size()];
        extent = new double[instance.network().senders().size()];
    }

    void add(int sender, Bins bins) {
        extent[sender] += instance.sharesSlotsByCycle() ? (double) bins.demand() / Limits.CYCLES : bins.busiestExtent();
        if (sender < demand.length && !instance.network().ecu(sender).isCommon()) {
            demand[sender] = bins.demand();
        }
    }

    Costs toCosts() {
        Network network = instance.network();
        Volume[][] volumes = new Volume[extent.length][2];
        for (Volume[] onChannels : volumes) {
            Arrays.setAll(onChannels, channel -> new Volume(instance));
        }
        for (Transmission sent : network.transmissions()) {
            boolean isCommon = network.ecu(sent.sender()).isCommon();
            boolean isSent = false;
            for (Channel channel : Channel.BOTH) {
                if (assignment.of(sent.sender()) != Wiring.only(channel)) {
                    VariantSet needed = network.neededOn(channel, sent, assignment);
                    boolean isLastChance = isCommon && channel == Channel.B && !isSent;
                    if (!needed.isEmpty() || sent.faultTolerant() || isLastChance) {
                        volumes[isCommon ? sent.sender() : network.gateway()][channel.index()].add(
                                sent, isCommon ? sent.variants() : needed);
                        isSent = true;
                    }
                }
            }
        }
        return new Costs(
                Arrays.stream(demand).boxed().toList(),
                factor(new int[] {network.gateway()}, volumes),
                factor(instance.commonEcus(), volumes));
    }

    private double factor(int[] senders, Volume[][] volumes) {
        double taken = 0;
        double bits = 0;
        for (int sender : senders) {
            taken += extent[sender];
            bits += extent[sender] == 0 ? 0 : volumes[sender][0].peak() + volumes[sender][1].peak();
        }
        return bits == 0
                ? 1
                : Math.max(
                        1,
                        Math.min(
                                MOST_FACTOR,
                                taken * Limits.CYCLES * instance.network().bus().usableBits() / bits));
    }
}
