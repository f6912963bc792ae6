package org.flexslot.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Builds buses with frames for tests. Of ten static slots, the common E0 and E1 have the first two; E2 is on A, E3 on B. */
public final class Buses {
    private final List<Signal> signals = new ArrayList<>();
    private final List<Pdu> messages = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private Pdu pdu = Pdu.of("", 4, List.of());
    private int updateBit = SignalInstance.NONE;

    /** Adds a signal, which the next frames hold. */
    public Buses signal(String name, String sender, int bits, int... variants) {
        pdu = Pdu.of("", 4, List.of(SignalInstance.at(signals.size(), 0, false)));
        updateBit = SignalInstance.NONE;
        signals.add(new Signal(
                name,
                sender,
                List.of("E3"),
                bits,
                Timing.every(10_000),
                false,
                VariantSet.of(variants),
                Coding.RAW,
                "",
                Location.line("bus", 1)));
        return this;
    }

    /** Puts the last signal into a message of two bytes. */
    public Buses inMessage(String name, int messageUpdateBit) {
        pdu = Pdu.of(name, 2, pdu.signals());
        updateBit = messageUpdateBit;
        messages.add(pdu);
        return this;
    }

    /** Adds a frame under the name that flexslot would give it. */
    public Buses frame(String sender, Channel channel, int slot, int baseCycle, int repetition) {
        FrameTiming at = new FrameTiming(slot, baseCycle, repetition);
        return frame("Frame_" + at.label(channel), sender, channel, at);
    }

    public Buses frame(String name, String sender, Channel channel, FrameTiming at) {
        frames.add(new Frame(
                name,
                4,
                Pdu.APPLICATION,
                channel,
                List.of(at),
                sender,
                List.of(),
                List.of(new Frame.PduInstance(pdu, 0, updateBit)),
                VariantSet.NONE));
        return this;
    }

    public Database build(Profile profile, String... variants) {
        List<Node> nodes = List.of(
                node("E0", Role.COMMON, Wiring.AB, 1),
                node("E1", Role.COMMON, Wiring.AB, 2),
                node("E2", Role.FREE, Wiring.A, 0),
                node("E3", Role.FREE, Wiring.B, 0),
                node("GW", Role.GATEWAY, Wiring.AB, 0));
        Cluster cluster = Cluster.of(
                "", Bus.of(5000, 32).withProfile(profile), "GW", Map.of(ProtocolParameters.STATIC_SLOTS, "10"));
        return new Database(cluster, List.of(variants), nodes, signals, messages, frames);
    }

    private static Node node(String name, Role role, Wiring wiring, int keySlot) {
        return new Node(
                name,
                role,
                true,
                VariantSet.NONE,
                Optional.of(wiring),
                keySlot == 0 ? Optional.empty() : Optional.of(new Node.KeySlotUse(keySlot, true)),
                Map.of(),
                "");
    }
}
