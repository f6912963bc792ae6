package org.flexslot.solver.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.Cars;
import org.flexslot.model.Channel;
import org.flexslot.model.Profile;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Position;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Result;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.Solves;
import org.junit.jupiter.api.Test;

/** Pump and Valve are on both channels, Left on A and Right on B. Each frame has 8 bytes, and each old PDU is one signal. */
class ExistingBusTest {
    private final List<Signal> signals = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private final List<Signal> added = new ArrayList<>();
    private Profile profile = Profile.SIGNALS;
    private int staticSlots = 6;

    ExistingBusTest() {
        frame("Pump", Channel.A, new FrameTiming(1, 0, 1), 64, Timing.every(5000));
        frame("Valve", Channel.A, new FrameTiming(2, 0, 1), 64, Timing.every(5000));
    }

    private void frame(String sender, Channel channel, FrameTiming at, int bits, Timing timing) {
        Pdu pdu = new Pdu(
                "P" + signals.size(),
                bits / 8,
                Pdu.APPLICATION,
                Pdu.NO_ID,
                sender,
                timing,
                List.of(SignalInstance.at(signals.size(), 0, false)),
                List.of(),
                "");
        signals.add(Cars.signal("old" + signals.size(), sender, bits, timing, List.of()));
        frames.add(new Frame(
                "F" + frames.size(),
                8,
                Pdu.APPLICATION,
                channel,
                List.of(at),
                sender,
                List.of(),
                List.of(new Frame.PduInstance(pdu, 0, SignalInstance.NONE)),
                VariantSet.NONE));
    }

    private void add(String name, String sender, int bits, Timing timing, String... receivers) {
        added.add(Cars.signal(name, sender, bits, timing, List.of(receivers)));
    }

    private Result extend() {
        List<Node> nodes = List.of(
                node("Pump", Role.COMMON, Wiring.AB, 1),
                node("Valve", Role.COMMON, Wiring.AB, 2),
                node("Left", Role.FREE, Wiring.A, 0),
                node("Right", Role.FREE, Wiring.B, 0),
                node("GW", Role.GATEWAY, Wiring.AB, 0));
        Map<String, String> parameters = new TreeMap<>(Map.of(
                ProtocolParameters.STATIC_SLOTS,
                "" + staticSlots,
                ProtocolParameters.STATIC_SLOT,
                "40",
                ProtocolParameters.MINISLOT,
                "7",
                ProtocolParameters.MINISLOTS,
                "99",
                ProtocolParameters.IDLE_TIME,
                "50"));
        Cluster cluster = Cluster.of("Rig", Bus.of(5000, 64).withProfile(profile), "GW", parameters);
        Map<String, Signal> asked = new LinkedHashMap<>();
        Stream.concat(signals.stream(), added.stream()).forEach(signal -> asked.put(signal.name(), signal));
        Database wanted = new Database(
                cluster,
                List.of(),
                Stream.concat(nodes.stream(), Stream.of(Node.named("New"))).toList(),
                List.copyOf(asked.values()),
                List.of(),
                List.of());
        return Solves.solve(
                wanted,
                Optional.of(new Baseline(
                        new Database(cluster, List.of(), nodes, signals, List.of(), frames),
                        "GW",
                        Baseline.Keep.WHOLE_BUS,
                        Baseline.Detail.FRAMES)),
                1);
    }

    private static Node node(String name, Role role, Wiring wiring, int keySlot) {
        return new Node(
                name,
                role,
                true,
                VariantSet.NONE,
                Optional.of(wiring),
                keySlot == 0 ? Optional.empty() : Optional.of(new Node.KeySlotUse(keySlot, true)),
                Map.of(ProtocolParameters.LATEST_TX, "80"),
                "");
    }

    @Test
    void anOriginalAndItsImageBothTakeGaps() {
        frame("Left", Channel.A, new FrameTiming(3, 0, 1), 32, Timing.every(5000));
        frames.add(new Frame(
                "Image",
                8,
                Pdu.APPLICATION,
                Channel.B,
                List.of(new FrameTiming(4, 0, 1)),
                "GW",
                List.of(),
                frames.get(2).pdus(),
                VariantSet.NONE));
        add("Wear", "Left", 16, Timing.every(20_000), "Right");
        Result result = extend();
        assertThat(result.changes(Change.SignalAdded.class))
                .containsExactly(new Change.SignalAdded(
                        "Wear", List.of(new Position(Channel.A, 3, 0, 1, 32), new Position(Channel.B, 4, 0, 1, 32))));
        assertThat(result.changes(Change.FrameAdded.class)).isEmpty();
        assertThat(result.changes(Change.FrameRefilled.class))
                .extracting(change -> result.bus().frames().get(change.frame()).name())
                .containsExactly("F2", "Image");
        assertThat(result.changes(Change.ReaderAdded.class))
                .extracting(change -> result.bus().frames().get(change.frame()).name() + " " + change.node())
                .containsExactly("F2 GW", "Image Right");
    }

    /** Longest first into the tightest gap puts 16 + 16 into the 40 bits, and leaves one of the 12s out. */
    @Test
    void theSearchFillsGapsThatAGreedyFitWouldNot() {
        frame("Left", Channel.A, new FrameTiming(3, 0, 1), 24, Timing.every(5000));
        frame("Left", Channel.A, new FrameTiming(4, 0, 1), 24, Timing.every(5000));
        List.of(16, 16, 12, 12, 12, 12).forEach(bits -> add("n" + added.size(), "Left", bits, Timing.every(5000)));
        Result result = extend();
        assertThat(result.changes(Change.FrameAdded.class)).isEmpty();
        assertThat(List.of(result.slots(), result.bound().slots())).containsOnly(4);
    }

    /** New goes to A, where its signal is. On B, with that signal forwarded, it would need no further slot. */
    @Test
    void theBoundAlsoHoldsForAListenersOtherChannel() {
        IntStream.rangeClosed(3, 6)
                .forEach(slot -> frame("Left", Channel.A, new FrameTiming(slot, 0, 1), 64, Timing.every(5000)));
        add("old2", "Left", 64, Timing.every(5000), "New");
        IntStream.range(0, 2).forEach(n -> add("n" + n, "New", 64, Timing.every(5000)));
        Result result = extend();
        assertThat(result.slots()).isEqualTo(8);
        assertThat(result.bound().slots()).isEqualTo(6);
        assertThat(result.input().warnings()).anyMatch(warning -> warning.contains("--pin New=B"));
    }

    @Test
    void theBoundCountsWhatGapsAndFreeCyclesCannotHold() {
        frame("Left", Channel.A, new FrameTiming(3, 0, 2), 32, Timing.every(10_000));
        IntStream.range(0, 7).forEach(n -> add("n" + n, "Left", 32, Timing.every(10_000)));
        Result result = extend();
        assertThat(result.slots()).isEqualTo(4);
        assertThat(result.bound()).isEqualTo(new LowerBound(4, LowerBound.Source.ROOM));
    }

    @Test
    void aNewEcuGoesToTheChannelThatHasRoom() {
        IntStream.rangeClosed(3, 6)
                .forEach(slot -> frame("Left", Channel.A, new FrameTiming(slot, 0, 1), 64, Timing.every(5000)));
        add("Knob", "New", 64, Timing.every(5000), "Pump");
        Result result = extend();
        assertThat(result.changes(Change.NodeAdded.class)).containsExactly(new Change.NodeAdded("New", Wiring.B));
        assertThat(result.fits()).isTrue();
    }

    @Test
    void aSegmentThatGrowsTakesMinislotsAndRenumbersTheDynamicFrames() {
        staticSlots = 2;
        frame("Pump", Channel.A, new FrameTiming(5, 0, 4), 8, Cars.onEvents(100_000));
        add("One", "Left", 64, Timing.every(5000));
        add("Two", "Left", 64, Timing.every(5000));
        Result result = extend();
        assertThat(result.fits()).isFalse();
        // Two slots of 40 macroticks take twelve minislots of 7, and leave 4 over.
        assertThat(result.changes(Change.ParameterChanged.class))
                .contains(
                        new Change.ParameterChanged("", ProtocolParameters.STATIC_SLOTS, "2", "4"),
                        new Change.ParameterChanged("", ProtocolParameters.MINISLOTS, "99", "87"),
                        new Change.ParameterChanged("", ProtocolParameters.IDLE_TIME, "50", "54"),
                        new Change.ParameterChanged("Right", ProtocolParameters.LATEST_TX, "80", "68"))
                .hasSize(3 + 5);
        assertThat(result.changes(Change.FrameRenumbered.class))
                .extracting(change -> result.bus().frames().get(change.frame()))
                .extracting(Frame::name, Frame::timings)
                .containsExactly(tuple("F2", List.of(new FrameTiming(7, 0, 4))));
    }

    @Test
    void aNewEventStaysBehindTheOldOnesAndAnOldLateOneIsInherited() {
        profile = Profile.AUTOSAR;
        frame("Pump", Channel.A, new FrameTiming(12, 0, 1), 8, Cars.onEvents(5000));
        add("Knock", "Left", 8, Cars.onEvents(100_000), "Pump");
        Result result = extend();
        assertThat(result.schedule().events()).containsExactly(new EventPlace(0, Channel.A, 13, 0, 1));
        assertThat(result.verdict().inherited()).extracting(Fault::key).contains(new Fault.Key(Rule.P9, "P2"));
        assertThat(result.fits()).isTrue();
    }

    @Test
    void aSignalThatIsSentTooSeldomStaysUntilTheInputAsksMoreOfIt() {
        frame("Left", Channel.A, new FrameTiming(3, 0, 4), 8, Timing.every(10_000));
        Result untouched = extend();
        assertThat(untouched.changes(Change.class)).isEmpty();
        assertThat(untouched.verdict().inherited())
                .extracting(Fault::key)
                .containsExactly(new Fault.Key(Rule.R2, "old2"));
        add("old2", "Left", 8, Timing.every(5000));
        assertThat(extend().changes(Change.Moved.class)).singleElement().satisfies(move -> {
            assertThat(move.from()).isEqualTo(new Position(Channel.A, 3, 0, 4, 0));
            assertThat(move.to()).contains(new Position(Channel.A, 4, 0, 1, 0));
        });
    }

    @Test
    void anEventMovesOnlyOnceItsFrameMissesItsNewDeadline() {
        profile = Profile.AUTOSAR;
        frame("Pump", Channel.A, new FrameTiming(7, 0, 8), 8, Cars.onEvents(100_000));
        add("old2", "Pump", 8, new Timing(0, 0, 60_000, 100_000, Timing.SendType.EVENT));
        assertThat(extend().changes(Change.Moved.class)).isEmpty();
        add("old2", "Pump", 8, new Timing(0, 0, 20_000, 100_000, Timing.SendType.EVENT));
        Result result = extend();
        assertThat(result.changes(Change.Moved.class))
                .extracting(Change.Moved::name)
                .containsExactly("old2");
        assertThat(result.verdict().unmet()).isEmpty();
    }

    @Test
    void aLackOfBuffersIsInheritedOnlyAsLongAsItDoesNotGrow() {
        profile = Profile.SIGNALS.withBuffers(new BufferLimits(0, List.of(new BufferLimits.OfNode("Left", 1)), true));
        frame("Left", Channel.A, new FrameTiming(3, 0, 1), 64, Timing.every(5000));
        frame("Left", Channel.A, new FrameTiming(4, 0, 1), 32, Timing.every(5000));
        add("InAGap", "Left", 32, Timing.every(5000));
        assertThat(extend().fits()).isTrue();
        add("InANewSlot", "Left", 32, Timing.every(5000));
        assertThat(extend().verdict().unmet()).extracting(Fault::key).containsExactly(new Fault.Key(Rule.P6, "Left"));
    }

    @Test
    void anEventThatHasGrownGetsANewFrame() {
        profile = Profile.AUTOSAR;
        frame("Pump", Channel.A, new FrameTiming(7, 0, 1), 8, Cars.onEvents(100_000));
        add("old2", "Pump", 16, Cars.onEvents(100_000), "Left");
        assertThat(extend().changes(Change.Moved.class))
                .extracting(move -> move.to().orElseThrow().slot())
                .containsExactly(8);
    }
}
