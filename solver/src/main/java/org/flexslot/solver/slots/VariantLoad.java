package org.flexslot.solver.slots;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.DependentLoads;
import org.flexslot.solver.bound.DualFeasibleFunction;
import org.flexslot.solver.bound.VariantClique;
import org.flexslot.solver.subset.ChannelLoad;
import org.flexslot.solver.subset.Endpoints;

/**
 * The traffic of one clique of variants for each sender, under one dual-feasible function, for the senders whose load depends on the assignment. Sender 0 is the
 * gateway, and the common ECUs follow.
 *
 * @param capacity the weight that one unit of cost holds
 * @param floating for each sender, the weight that may go on either channel
 */
public record VariantLoad(long capacity, List<ChannelLoad> loads, List<Long> floating) {
    static VariantLoad of(Instance instance, List<VariantClique> cliques, DualFeasibleFunction function) {
        Network network = instance.network();
        int senders = 1 + instance.commonEcus().length;
        List<ChannelLoad.Builder> builders = Stream.generate(() -> new ChannelLoad.Builder(instance))
                .limit(senders)
                .toList();
        long[] floating = new long[senders];

        for (int ecu = 0; ecu < network.ecus().size(); ecu++) {
            int sender = DependentLoads.senderOf(instance, ecu);
            VariantClique clique = cliques.get(sender);
            long forwardable = 0;
            for (int s : instance.transmissionsOf(ecu)) {
                Transmission transmission = network.transmission(s);
                if (!clique.admits(transmission.variants())) {
                    continue;
                }
                long weight = function.weight(transmission) * instance.timesSent(s);
                // An image exists only where its receivers are fitted, and an original in all its variants.
                int[] endpoints = Endpoints.of(
                        network,
                        transmission,
                        fitted -> sender == 0
                                ? clique.admits(fitted.intersection(transmission.variants()))
                                : fitted.intersects(transmission.variants()));
                if (transmission.faultTolerant()) {
                    builders.get(sender).addAlways(weight);
                } else if (endpoints.length == 0) {
                    floating[sender] += weight;
                } else {
                    builders.get(sender).addWhereAny(endpoints, weight);
                    forwardable += sender == 0 ? weight : 0;
                }
            }
            // The gateway sends a signal on each channel with an endpoint, except its sender's own.
            if (forwardable > 0) {
                builders.get(0).addWhereAny(new int[] {ecu}, -forwardable);
            }
        }
        return new VariantLoad(
                function.capacity() / instance.demandPerSlot(),
                builders.stream().map(ChannelLoad.Builder::build).toList(),
                Arrays.stream(floating).boxed().toList());
    }

    public int termCount() {
        return loads.stream().mapToInt(load -> load.onA().termCount()).sum();
    }
}
