package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.Bus;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** States a network as a database, with its times in whole cycles. */
public final class Decompiler {
    private static final Location NOWHERE = Location.line("the generated network", 1);

    private Decompiler() {}

    public static Database database(Network network) {
        Bus bus = network.bus();
        VariantSet[] sendsIn = new VariantSet[network.ecus().size()];
        Arrays.fill(sendsIn, VariantSet.NONE);
        List<Signal> signals = new ArrayList<>();
        for (Transmission transmission : network.transmissions()) {
            sendsIn[transmission.sender()] = sendsIn[transmission.sender()].union(transmission.variants());
            signals.add(signal(network, transmission));
        }
        List<Node> nodes = new ArrayList<>();
        for (Ecu ecu : network.ecus()) {
            VariantSet implied = sendsIn[nodes.size()].isEmpty() ? network.allVariants() : sendsIn[nodes.size()];
            nodes.add(Node.named(ecu.name())
                    .withRole(bus.singleChannel() ? Role.FREE : ecu.role())
                    .fittedIn(implied.equals(ecu.variants()) ? VariantSet.NONE : ecu.variants()));
        }
        return new Database(
                Cluster.of("", bus, network.senderName(network.gateway()), Map.of()),
                network.hasVariants() ? network.variants() : List.of(),
                nodes,
                signals,
                List.of(),
                List.of());
    }

    private static Signal signal(Network network, Transmission transmission) {
        long cycle = network.bus().cycleMicros();
        Coding.ByteOrder against = Coding.ByteOrder.of(!network.bus().bigEndian());
        return new Signal(
                transmission.name(),
                network.senderName(transmission.sender()),
                transmission.receivers().stream().map(network::senderName).toList(),
                transmission.bits(),
                new Timing(
                        transmission.period() * cycle,
                        transmission.firstCycle() * cycle,
                        transmission.endCycle() == transmission.period()
                                ? Timing.NO_DEADLINE
                                : transmission.endCycle() * cycle,
                        0,
                        Timing.SendType.UNSTATED),
                transmission.faultTolerant(),
                transmission.variants().equals(network.allVariants()) ? VariantSet.NONE : transmission.variants(),
                transmission.alignment() == Transmission.Alignment.ANY
                        ? Coding.RAW
                        : new Coding(
                                Coding.Type.UNSIGNED, against, "", List.of(), List.of(), List.of(), Optional.empty()),
                "",
                NOWHERE);
    }
}
