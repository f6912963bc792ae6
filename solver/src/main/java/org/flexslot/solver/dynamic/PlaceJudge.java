package org.flexslot.solver.dynamic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Profile;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.dynamic.EventTiming;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.dynamic.ResponseTimes;

/** Holds places for the event frames against their deadlines and the nodes' buffers, in every variant. */
final class PlaceJudge {
    /** Stands in for the overrun of a frame that may never be sent. */
    private static final double NEVER = 1000;

    private final List<EventFrame> frames;
    private final Database bus;
    private final Minislots minislots;
    private final Map<String, Integer> latestTx;
    private final Profile profile;
    private final ResponseTimes.Clock clock;

    /** The frames that are on the bus already, and their hops after those of the new ones. */
    private final List<ResponseTimes.Slot> fixed = new ArrayList<>();

    private final List<ResponseTimes.Hop> hops = new ArrayList<>();
    private final int[] spareBuffers;

    /** By variant and hop, the nodes that need a buffer for it. A frame has hop 2f on A, and 2f + 1 on B. */
    private final int[][][] users;

    PlaceJudge(EventFrames events, Database bus, Minislots minislots, Map<String, Integer> latestTx) {
        frames = events.all();
        this.bus = bus;
        this.minislots = minislots;
        this.latestTx = latestTx;
        profile = bus.cluster().profile();
        clock = new ResponseTimes.Clock(
                bus.cluster().cycleMicros(), Limits.CYCLES, minislots.micros(), profile.gatewayDelayMicros());
        for (EventFrame frame : frames) {
            for (Channel channel : Channel.BOTH) {
                hops.add(new ResponseTimes.Hop(
                        frame.timing().gap(), frame.original() < 0 ? -1 : hop(frame.original(), channel.other())));
            }
        }
        bus.frames().forEach(this::addFixed);
        spareBuffers = BufferUse.of(bus).stream()
                .mapToInt(use -> profile.buffers().of(use.node()) - use.needed(profile))
                .toArray();
        Map<String, Integer> nodes = bus.nodeIndices();
        users = new int[bus.variantCount()][hops.size()][];
        for (int variant = 0; variant < users.length; variant++) {
            for (int f = 0; f < frames.size(); f++) {
                for (Channel channel : frames.get(f).channels()) {
                    users[variant][hop(f, channel)] = Stream.concat(
                                    Stream.of(frames.get(f).node()),
                                    events.readers(frames.get(f), channel, variant).stream())
                            .mapToInt(node -> requireNonNull(nodes.get(node)))
                            .toArray();
                }
            }
        }
    }

    private static int hop(int frame, Channel channel) {
        return 2 * frame + channel.index();
    }

    private void addFixed(Frame frame) {
        for (FrameTiming timing : frame.timings()) {
            if (timing.slot() > minislots.staticSlots()) {
                List<Integer> own = new ArrayList<>();
                for (Frame.PduInstance held : frame.pdus()) {
                    own.add(hops.size());
                    hops.add(new ResponseTimes.Hop(
                            EventTiming.of(held.pdu().timing(), List.of(), profile)
                                    .gap(),
                            -1));
                }
                fixed.add(new ResponseTimes.Slot(
                        bus.cluster().bus().singleChannel() ? Channel.A : frame.channel(),
                        timing.slot() - minislots.staticSlots(),
                        IdTable.cyclesOf(timing),
                        minislots.ofFrame(frame.bytes()),
                        latestTx.getOrDefault(frame.sender(), minislots.count()),
                        own));
            }
        }
    }

    /** About the pairs of frames that a verdict looks at. */
    long work() {
        long slots = (long) frames.size() + fixed.size();
        return slots * (slots + 100) * users.length;
    }

    IdSearch.Verdict judge(List<Optional<FrameTiming>> places) {
        double[] overrun = new double[frames.size()];
        int[] missing = new int[spareBuffers.length];
        for (int variant = 0; variant < users.length; variant++) {
            List<ResponseTimes.Slot> slots = new ArrayList<>(fixed);
            BitSet[] buffers =
                    Stream.generate(BitSet::new).limit(missing.length).toArray(BitSet[]::new);
            for (int f = 0; f < frames.size(); f++) {
                if (frames.get(f).variants().contains(variant) && places.get(f).isPresent()) {
                    add(f, places.get(f).get(), users[variant], slots, buffers);
                }
            }
            double[] responses = ResponseTimes.of(clock, hops, slots);
            for (int f = 0; f < frames.size(); f++) {
                EventFrame frame = frames.get(f);
                if (frame.variants().contains(variant)) {
                    for (Channel channel : frame.channels()) {
                        overrun[f] = Math.max(
                                overrun[f],
                                Math.min(
                                        NEVER,
                                        responses[hop(f, channel)]
                                                / frame.timing().limit()));
                    }
                }
            }
            Arrays.setAll(
                    missing,
                    node -> Math.max(missing[node], buffers[node].cardinality() - Math.max(0, spareBuffers[node])));
        }
        return new IdSearch.Verdict(
                IntStream.range(0, overrun.length)
                        .filter(f -> overrun[f] > 1)
                        .boxed()
                        .toList(),
                // Without reuse each frame takes a buffer wherever it is.
                profile.buffers().reuse() ? Arrays.stream(missing).sum() : 0,
                Arrays.stream(overrun).filter(share -> share > 1).sum());
    }

    private void add(int f, FrameTiming at, int[][] usersByHop, List<ResponseTimes.Slot> slots, BitSet[] buffers) {
        EventFrame frame = frames.get(f);
        for (Channel channel : frame.channels()) {
            slots.add(new ResponseTimes.Slot(
                    channel,
                    at.slot() - minislots.staticSlots(),
                    Cycles.of(at.repetition(), at.baseCycle()),
                    minislots.ofFrame(frame.bytes()),
                    requireNonNull(latestTx.get(frame.node())),
                    List.of(hop(f, channel))));
            for (int node : usersByHop[hop(f, channel)]) {
                buffers[node].set(2 * at.slot() + channel.index());
            }
        }
    }
}
