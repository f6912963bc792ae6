package org.flexslot.model.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Profile;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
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

/**
 * A bus that breaks no rule until a test adds to it. Left is on A and Right on B; One, Two and the gateway GW are on both,
 * and own the key slots 1 to 3. A cycle of 5 ms has ten slots of 8 bytes and 100 us, and 40 minislots of 10 us.
 */
final class TestBus {
    /** PDUs with update bits and a gateway delay of 500 us, and no limit on nodes. */
    static final Profile PDUS = pdus(true, 0, 0);

    final Map<String, String> parameters = new HashMap<>(Map.of(
            ProtocolParameters.STATIC_SLOTS, "10",
            ProtocolParameters.STATIC_SLOT, "100",
            ProtocolParameters.MINISLOTS, "40",
            ProtocolParameters.MINISLOT, "10",
            ProtocolParameters.START_BITS, "9",
            ProtocolParameters.IDLE_PHASE, "1"));
    final List<Pdu> messages = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();
    private final List<Signal> signals = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private List<String> variants = List.of();
    private Bus settings;

    TestBus(Profile profile) {
        settings = Bus.of(5000, 64).withProfile(profile);
        node("Left", Role.FREE, Wiring.A).node("Right", Role.FREE, Wiring.B);
        node("One", Role.COMMON, Wiring.AB).keySlot("One", 1, true);
        node("Two", Role.COMMON, Wiring.AB).keySlot("Two", 2, true);
        node("GW", Role.GATEWAY, Wiring.AB).keySlot("GW", 3, true);
    }

    static Profile pdus(boolean updateBits, int coldStartNodes, int eventGap) {
        return new Profile(
                Profile.Kind.AUTOSAR,
                updateBits,
                coldStartNodes,
                new Profile.Gateway(500, ""),
                BufferLimits.NONE,
                Segment.ToDesign.SHORTEST,
                eventGap);
    }

    static Fault.Key key(Rule rule, String subject) {
        return new Fault.Key(rule, subject);
    }

    TestBus settings(UnaryOperator<Bus> change) {
        settings = change.apply(settings);
        return this;
    }

    /** Puts every node on one channel, without key slots. */
    TestBus singleChannel(Wiring wiring) {
        List.copyOf(nodes).forEach(node -> node(node.name(), Role.FREE, wiring));
        return settings(bus -> new Bus(
                bus.cycleMicros(), bus.payloadBits(), bus.bitRate(), bus.protocol(), true, false, bus.profile()));
    }

    TestBus variants(String... names) {
        variants = List.of(names);
        return this;
    }

    /** Adds or replaces a node. A null wiring leaves it unconnected. */
    TestBus node(String name, Role role, Wiring wiring) {
        nodes.removeIf(node -> node.name().equals(name));
        nodes.add(new Node(
                name, role, true, VariantSet.NONE, Optional.ofNullable(wiring), Optional.empty(), Map.of(), ""));
        return this;
    }

    TestBus keySlot(String name, int slot, boolean coldStart) {
        Optional<Node.KeySlotUse> use = Optional.of(new Node.KeySlotUse(slot, coldStart));
        return change(name, n -> new Node(name, n.role(), true, n.variants(), n.wiring(), use, n.parameters(), ""));
    }

    TestBus fitted(String name, int variant) {
        return change(name, node -> node.fittedIn(VariantSet.of(variant)));
    }

    TestBus controller(String name, String parameter, int value) {
        return change(name, node -> node.withParameters(Map.of(parameter, "" + value)));
    }

    private TestBus change(String name, UnaryOperator<Node> change) {
        nodes.replaceAll(node -> node.name().equals(name) ? change.apply(node) : node);
        return this;
    }

    /** Eight bits every 10 ms. */
    TestBus signal(String name, String sender, String... receivers) {
        signals.add(new Signal(
                name,
                sender,
                List.of(receivers),
                8,
                Timing.every(10_000),
                false,
                VariantSet.NONE,
                Coding.RAW,
                "",
                Location.line("test", 1)));
        return this;
    }

    /** Like the next three, this changes the last signal. */
    TestBus timing(Timing timing) {
        return changeLast(last().bits(), timing, last().faultTolerant(), last().variants());
    }

    TestBus bits(int bits) {
        return changeLast(bits, last().timing(), last().faultTolerant(), last().variants());
    }

    TestBus faultTolerant() {
        return changeLast(last().bits(), last().timing(), true, last().variants());
    }

    TestBus signalIn(int variant) {
        return changeLast(last().bits(), last().timing(), last().faultTolerant(), VariantSet.of(variant));
    }

    private Signal last() {
        return signals.get(signals.size() - 1);
    }

    private TestBus changeLast(int bits, Timing timing, boolean faultTolerant, VariantSet in) {
        Signal s = signals.remove(signals.size() - 1);
        signals.add(new Signal(
                s.name(), s.sender(), s.receivers(), bits, timing, faultTolerant, in, s.coding(), "", s.where()));
        return this;
    }

    /** A little-endian signal's place in a PDU. */
    SignalInstance at(String signal, int position) {
        return SignalInstance.at(signals.stream().map(Signal::name).toList().indexOf(signal), position, false);
    }

    /** A PDU of one byte that holds the signal alone, such as "xPdu". */
    Frame.PduInstance alone(String signal, int position, int updateBit) {
        return new Frame.PduInstance(Pdu.of(signal + "Pdu", 1, List.of(at(signal, 0))), position, updateBit);
    }

    /** Adds a frame that starts with the signal's own PDU, and ends with its update bit. */
    TestBus send(String signal, String sender, Channel channel, int slot, int baseCycle, int repetition) {
        return frame(sender, channel, new FrameTiming(slot, baseCycle, repetition), alone(signal, 0, 63));
    }

    /** The frames are named F1, F2 and so on. */
    TestBus frame(String sender, Channel channel, FrameTiming timing, Frame.PduInstance... pdus) {
        frames.add(new Frame(
                "F" + (frames.size() + 1),
                8,
                Pdu.APPLICATION,
                channel,
                List.of(timing),
                sender,
                List.of(),
                List.of(pdus),
                VariantSet.NONE));
        return this;
    }

    /** Like the next, this changes the last frame. */
    TestBus frameIn(int variant) {
        return changeLastFrame(List.of(), VariantSet.of(variant));
    }

    TestBus readBy(String... readers) {
        return changeLastFrame(List.of(readers), VariantSet.NONE);
    }

    private TestBus changeLastFrame(List<String> readers, VariantSet in) {
        Frame f = frames.remove(frames.size() - 1);
        frames.add(
                new Frame(f.name(), f.bytes(), f.kind(), f.channel(), f.timings(), f.sender(), readers, f.pdus(), in));
        return this;
    }

    Database database() {
        return new Database(
                Cluster.of("", settings, "GW", Map.copyOf(parameters)), variants, nodes, signals, messages, frames);
    }

    /** Judges the frames against the bus's own signals. */
    List<Fault.Key> faults() {
        return faultsAgainst(this);
    }

    List<Fault.Key> faultsAgainst(TestBus wanted) {
        return Validator.check(wanted.database().withFrames(List.of()), database()).stream()
                .map(Fault::key)
                .distinct()
                .toList();
    }
}
