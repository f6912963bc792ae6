package org.flexslot.solver.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;

/** Bounds for the senders whose signals depend on the assignment: the gateway, then the common ECUs. */
public final class DependentLoads {
    private DependentLoads() {}

    /** The number of an ECU's signals among these senders: the gateway's for a one-port ECU. */
    public static int senderOf(Instance instance, int ecu) {
        return Math.max(0, 1 + Arrays.binarySearch(instance.commonEcus(), ecu));
    }

    /** By sender, a clique that holds much of what it is likely to send. */
    public static List<VariantClique> cliques(Instance instance) {
        Network network = instance.network();
        List<Map<VariantSet, Long>> weights = Stream.<Map<VariantSet, Long>>generate(LinkedHashMap::new)
                .limit(1L + instance.commonEcus().length)
                .toList();
        for (Transmission transmission : network.transmissions()) {
            int sender = senderOf(instance, transmission.sender());
            if (sender > 0) {
                weights.get(sender).merge(transmission.variants(), (long) transmission.volume(), Long::sum);
                continue;
            }
            for (int receiver : transmission.receivers()) {
                VariantSet needed = network.ecu(receiver).variants().intersection(transmission.variants());
                if (!network.ecu(receiver).isCommon() && !needed.isEmpty()) {
                    // Each further receiver adds less to the chance that the signal crosses.
                    long share = Arithmetic.ceilDiv(
                            2L * transmission.volume(),
                            1L + transmission.receivers().size());
                    weights.get(0).merge(needed, share, Long::sum);
                }
            }
        }
        return weights.stream().map(VariantClique::heaviest).toList();
    }

    /** By sender, the least demand of the signals of its clique that it must send on this channel. */
    public static int[] demand(Instance instance, Assignment assignment, Channel channel, List<VariantClique> cliques) {
        Network network = instance.network();
        List<List<Transmission>> loads = Stream.<List<Transmission>>generate(ArrayList::new)
                .limit(cliques.size())
                .toList();
        for (Transmission transmission : network.transmissions()) {
            if (assignment.of(transmission.sender()) != Wiring.only(channel)) {
                int sender = senderOf(instance, transmission.sender());
                VariantSet needed = network.neededOn(channel, transmission, assignment);
                if ((transmission.faultTolerant() || !needed.isEmpty())
                        && cliques.get(sender).admits(sender == 0 ? needed : transmission.variants())) {
                    loads.get(sender).add(transmission);
                }
            }
        }
        return loads.stream()
                .mapToInt(transmissions -> PackingBound.demand(instance, transmissions))
                .toArray();
    }
}
