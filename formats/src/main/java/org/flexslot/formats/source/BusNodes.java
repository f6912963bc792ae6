package org.flexslot.formats.source;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;

/** Infers the gateway and the common ECUs of a FlexRay bus from its wiring and its frames, for FIBEX and ARXML alike. */
public final class BusNodes {
    private final Map<String, Wiring> wirings = new LinkedHashMap<>();
    private final Map<String, Wiring> wakers = new HashMap<>();

    /** Takes whatever the reader tells ECUs by, as in its {@link Sends}. */
    public void connect(String ecu, Channel channel, boolean wakesIt) {
        BinaryOperator<Wiring> both = (first, second) -> first == second ? first : Wiring.AB;
        wirings.merge(ecu, Wiring.only(channel), both);
        if (wakesIt) {
            wakers.merge(ecu, Wiring.only(channel), both);
        }
    }

    /** A controller's parameters, with the channels that its node can wake. */
    public Map<String, String> withWakeUp(String ecu, Map<String, String> parameters) {
        Map<String, String> all = new LinkedHashMap<>(parameters);
        Optional.ofNullable(wakers.get(ecu))
                .ifPresent(channels -> all.put(ProtocolParameters.WAKE_UP_CHANNEL, channels.name()));
        return all;
    }

    public Optional<Wiring> wiring(String ecu) {
        return Optional.ofNullable(wirings.get(ecu));
    }

    /**
     * The ECU on both channels that passes traffic between them, or could; empty if there is none. A file also declares
     * gateways to other buses, so one that is seen to forward comes first, and then one that sends nothing.
     */
    public String gateway(Collection<String> declared, Collection<Sends> traffic) {
        List<String> able =
                declared.stream().filter(ecu -> wirings.get(ecu) == Wiring.AB).toList();
        List<Sends> repeated = traffic.stream().filter(Sends::hasSeveralSenders).toList();
        return able.stream()
                .filter(ecu -> repeated.stream().anyMatch(sends -> sends.isAlsoSentBy(ecu)))
                .findFirst()
                .or(() -> wirings.keySet().stream()
                        .filter(ecu -> wirings.get(ecu) == Wiring.AB
                                && repeated.stream().anyMatch(sends -> sends.isRelayedBy(ecu)))
                        .findFirst())
                .or(() -> able.stream()
                        .filter(ecu -> traffic.stream()
                                .noneMatch(sends -> sends.senders().contains(ecu)))
                        .findFirst())
                .or(() -> able.stream().findFirst())
                .orElse("");
    }

    /** Whether an ECU does more than forward. A gateway that does is a common ECU, which houses the forwarding. */
    public static boolean hasOwnTraffic(String name, Collection<Signal> signals, Collection<Pdu> messages) {
        return Stream.concat(
                                signals.stream().map(Signal::sender),
                                messages.stream().map(Pdu::sender))
                        .anyMatch(name::equals)
                || signals.stream().anyMatch(signal -> signal.receivers().contains(name));
    }

    /**
     * States the common ECUs and the gateway as settings.
     *
     * @param gateway its name, or empty
     */
    public static void state(Settings stated, List<Node> nodes, String gateway, int channels, Object where) {
        List<String> common = nodes.stream()
                .filter(node -> node.role() != Role.GATEWAY && node.wiring().equals(Optional.of(Wiring.AB)))
                .map(Node::name)
                .toList();
        if (!common.isEmpty() || channels == 1) {
            stated.set(Settings.Key.COMMON, Names.join(common), where);
        }
        if (!gateway.isEmpty()) {
            stated.set(Settings.Key.GATEWAY, gateway, where);
        }
    }
}
