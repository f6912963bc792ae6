package org.flexslot.solver.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;

/** Packing bounds for the senders whose signals depend on the assignment: the gateway, then the common ECUs. */
public final class DependentLoads {
    private DependentLoads() {}

    /** By sender, the least demand of what it must send on this channel in one variant. */
    public static int[] demand(Instance instance, Assignment assignment, Channel channel, int variant) {
        Network network = instance.network();
        List<List<Transmission>> loads = Stream.<List<Transmission>>generate(ArrayList::new)
                .limit(1L + instance.commonEcus().length)
                .toList();
        for (Transmission transmission : network.transmissions()) {
            if (assignment.of(transmission.sender()) != Wiring.only(channel)
                    && transmission.variants().contains(variant)
                    && (transmission.faultTolerant()
                            || network.neededOn(channel, transmission, assignment)
                                    .contains(variant))) {
                loads.get(Math.max(0, 1 + Arrays.binarySearch(instance.commonEcus(), transmission.sender())))
                        .add(transmission);
            }
        }
        return loads.stream()
                .mapToInt(transmissions -> PackingBound.demand(instance, transmissions))
                .toArray();
    }
}
