package org.flexslot.formats.arxml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.formats.Samples;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Builds a bus with a cycle of 5 ms and 40 static slots. Brake, Engine and GW are on both channels, Left on A, Right on B. */
final class TestBus {
    static final int CYCLE = 5000;
    static final int STATIC_SLOTS = 40;
    static final Coding PLAIN = new Coding(
            Coding.Type.UNSIGNED, Coding.ByteOrder.LITTLE, "", List.of(), List.of(), List.of(), Optional.empty());

    private static final Bus BUS = Bus.of(CYCLE, 128);
    private static final BusTiming TIMING = new BusTiming(BUS, STATIC_SLOTS);

    final Map<String, String> parameters = new LinkedHashMap<>(ProtocolParameters.ofCluster(TIMING));
    final List<Node> nodes = new ArrayList<>();
    final List<Signal> signals = new ArrayList<>();
    final List<Pdu> messages = new ArrayList<>();
    final List<Frame> frames = new ArrayList<>();

    TestBus() {
        node("Brake", Role.COMMON, Wiring.AB, Optional.of(new Node.KeySlotUse(1, true)));
        node("Engine", Role.COMMON, Wiring.AB, Optional.of(new Node.KeySlotUse(2, false)));
        node("Left", Role.FREE, Wiring.A, Optional.empty());
        node("Right", Role.FREE, Wiring.B, Optional.empty());
        node("GW", Role.GATEWAY, Wiring.AB, Optional.empty());
    }

    private void node(String name, Role role, Wiring wiring, Optional<Node.KeySlotUse> keySlot) {
        nodes.add(new Node(
                name,
                role,
                true,
                VariantSet.NONE,
                Optional.of(wiring),
                keySlot,
                ProtocolParameters.ofController(TIMING),
                ""));
    }

    /** Adds a signal of 8 bits, and returns its index. */
    int signal(String name, String sender, Timing timing, Coding coding, String... receivers) {
        signals.add(new Signal(
                name, sender, List.of(receivers), 8, timing, false, VariantSet.NONE, coding, "", Samples.NOWHERE));
        return signals.size() - 1;
    }

    Pdu message(String name, String sender, Timing timing, List<SignalInstance> instances, Pdu.SignalGroup... groups) {
        Pdu pdu = new Pdu(name, 8, Pdu.APPLICATION, Pdu.NO_ID, sender, timing, instances, List.of(groups), "");
        messages.add(pdu);
        return pdu;
    }

    /** Adds a signal, and a PDU that holds nothing else. */
    Pdu single(String name, String sender, Timing timing, String... receivers) {
        int signal = signal(name, sender, timing, PLAIN, receivers);
        return message(name + "Pdu", sender, timing, List.of(SignalInstance.at(signal, 0, false)));
    }

    void send(Pdu pdu, String sender, Channel channel, FrameTiming timing, String... readers) {
        send(new Frame.PduInstance(pdu, 0, SignalInstance.NONE), sender, channel, List.of(timing), List.of(readers));
    }

    void send(Frame.PduInstance held, String sender, Channel channel, List<FrameTiming> timings, List<String> readers) {
        frames.add(new Frame(
                "Frame" + frames.size(),
                16,
                Pdu.APPLICATION,
                channel,
                timings,
                sender,
                readers,
                List.of(held),
                VariantSet.NONE));
    }

    Database database() {
        return new Database(
                Cluster.of("Chassis", BUS, "GW", parameters),
                List.of(),
                nodes,
                signals,
                messages,
                frames.stream().sorted(Comparator.comparing(Frame::channel)).toList());
    }
}
