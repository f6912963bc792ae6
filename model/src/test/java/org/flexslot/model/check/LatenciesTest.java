package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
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
import org.junit.jupiter.api.Test;

class LatenciesTest {
    private static final int STATIC_SLOTS = 8;
    private static final int SLOT = MinislotSimulation.STATIC_PART / STATIC_SLOTS;
    private static final int CYCLE = MinislotSimulation.CYCLE;
    private static final int DELAY = 300;

    /** Senders on A and on B, a receiver on each, and the gateway. */
    private static final List<String> NODES = List.of("FromA", "FromB", "ToA", "ToB", "GW");

    private final List<Signal> signals = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();

    @Test
    void noSimulatedResponseExceedsItsBoundOnThousandsOfBuses() {
        List<Double> shares = new ArrayList<>();
        for (int seed = 0; seed < 3000; seed++) {
            signals.clear();
            frames.clear();
            simulateEvents(seed, shares);
        }

        assertThat(shares).hasSizeGreaterThan(15_000);
        assertThat(shares.stream().filter(share -> share > 0.9).count())
                .as("bounds that are nearly reached")
                .isGreaterThan(shares.size() / 5);
    }

    /** Adds how near each simulated response came to its bound. */
    private void simulateEvents(int seed, List<Double> shares) {
        SplittableRandom random = new SplittableRandom(seed);
        int minislots = random.nextInt(25, 110);
        int longest = 2 * random.nextInt(1, 40);
        int[] latestTx = random.ints(NODES.size(), 0, 6)
                .map(less -> minislots - MinislotSimulation.minislotsOf(longest) + 1 - less)
                .toArray();
        List<MinislotSimulation.Buffer> buffers = new ArrayList<>();
        Map<String, MinislotSimulation.Buffer> byWay = new HashMap<>();
        for (int s = 0, count = random.nextInt(2, 16); s < count; s++) {
            int home = random.nextInt(2);
            boolean crosses = random.nextBoolean();
            long gap = random.nextLong(CYCLE / 2, 12 * CYCLE);
            int bytes = 2 * random.nextInt(1, longest / 2 + 1);
            addSignal(home, crosses, new Timing(0, 0, Timing.NO_DEADLINE, gap, Timing.SendType.EVENT));
            MinislotSimulation.Buffer original = addFrame(random, buffers, home, home, bytes, latestTx);
            byWay.put(s + NODES.get(2 + home), original);
            if (crosses) {
                original.image = addFrame(random, buffers, 4, 1 - home, bytes, latestTx);
                byWay.put(s + NODES.get(3 - home), original.image);
            }
            // Mostly as often as allowed, and on some buses all at once.
            for (double at = MinislotSimulation.STATIC_PART + random.nextDouble(seed % 2 == 0 ? 30 : gap);
                    at < 120.0 * CYCLE;
                    at += gap + (random.nextInt(4) == 0 ? random.nextDouble(CYCLE) : 0)) {
                original.events.add(new double[] {at, at});
            }
        }
        MinislotSimulation.run(buffers, minislots, 120, () -> seed % 3 == 0 ? DELAY : random.nextDouble(DELAY));

        Database bus = bus(minislots, latestTx);
        List<Latency> latencies = Latencies.withDeadlines(bus, bus);
        assertThat(latencies).hasSameSizeAs(byWay.values());
        for (Latency latency : latencies) {
            double seen = byWay.get(latency.signal() + latency.receiver()).longest;
            assertThat(seen).as("seed %d, %s", seed, latency).isLessThanOrEqualTo(latency.worst());
            if (latency.worst() != Latency.UNBOUNDED) {
                shares.add(seen / latency.worst());
            }
        }
    }

    /** Takes a free id and cycle set at random, for the last signal. */
    private MinislotSimulation.Buffer addFrame(
            SplittableRandom random,
            List<MinislotSimulation.Buffer> buffers,
            int sender,
            int channel,
            int bytes,
            int[] latestTx) {
        int index = random.nextInt(1, 18);
        int repetition = 1 << random.nextInt(random.nextInt(1, 5));
        int base = random.nextInt(repetition);
        if (buffers.stream()
                .anyMatch(other -> other.channel == channel
                        && other.index == index
                        && (other.baseCycle - base) % Math.min(other.repetition, repetition) == 0)) {
            return addFrame(random, buffers, sender, channel, bytes, latestTx);
        }
        addFrame(sender, channel, bytes, new FrameTiming(STATIC_SLOTS + index, base, repetition));
        buffers.add(new MinislotSimulation.Buffer(channel, index, base, repetition, bytes, latestTx[sender]));
        return buffers.get(buffers.size() - 1);
    }

    /** Tries a new value just after the start of every slot, and at every release. */
    @Property(seed = "1", tries = 300)
    void staticLatenciesEqualThoseOfASimulation(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        signals.clear();
        frames.clear();
        long period = 250L * random.nextInt(4, 40);
        Timing timing = new Timing(period, random.nextLong(period), 2 * period, 0, Timing.SendType.CYCLIC);
        addSignal(0, true, timing);
        for (int channel = 0; channel < 2; channel++) {
            int slot = random.nextInt(1, 5);
            for (int copies = random.nextInt(4) == 0 ? 2 : 1; copies > 0; copies--, slot += 4) {
                int repetition = 1 << random.nextInt(4);
                addFrame(4 * channel, channel, 2, new FrameTiming(slot, random.nextInt(repetition), repetition));
            }
        }
        Database bus = bus(0, new int[NODES.size()]);

        List<Latency> latencies = Latencies.withDeadlines(bus, bus);

        assertThat(latencies).hasSize(2).allSatisfy(latency -> {
            boolean far = latency.receiver().equals("ToB");
            assertThat(latency.viaGateway()).isEqualTo(far);
            // A value that comes a moment after a slot's start waits almost a microsecond longer than the next one
            // tried.
            assertThat(latency.worst())
                    .isEqualTo(1
                            + LongStream.range(0, 8 * CYCLE / SLOT)
                                    .map(k -> k * SLOT + 1)
                                    .map(at -> arrival(at, far) - at)
                                    .max()
                                    .orElseThrow());
            assertThat(latency.judged())
                    .isEqualTo(LongStream.range(0, 32)
                            .map(k -> timing.release() + k * period)
                            .map(at -> arrival(at, far) - at)
                            .max()
                            .orElseThrow());
        });
    }

    /** Steps from slot to slot until the value has been sent, and if it must, forwarded. */
    private long arrival(long written, boolean isForwarded) {
        long ready = written;
        Channel awaited = Channel.A;
        for (long cycle = written / CYCLE; ; cycle++) {
            for (int slot = 1; slot <= STATIC_SLOTS; slot++) {
                long start = cycle * CYCLE + (slot - 1L) * SLOT;
                if (start >= ready && isSent(awaited, slot, cycle)) {
                    if (awaited == Channel.B || !isForwarded) {
                        return start + SLOT;
                    }
                    awaited = Channel.B;
                    ready = start + SLOT + DELAY;
                }
            }
        }
    }

    private boolean isSent(Channel channel, int slot, long cycle) {
        return frames.stream()
                .filter(frame -> frame.channel() == channel)
                .map(frame -> frame.timings().get(0))
                .anyMatch(at -> at.slot() == slot && cycle % at.repetition() == at.baseCycle());
    }

    private void addSignal(int home, boolean crosses, Timing timing) {
        List<String> receivers = crosses ? List.of("ToA", "ToB") : List.of(NODES.get(2 + home));
        signals.add(new Signal(
                "s" + signals.size(),
                NODES.get(home),
                receivers,
                8,
                timing,
                false,
                VariantSet.NONE,
                Coding.RAW,
                "",
                Location.line("test", 1)));
    }

    private void addFrame(int sender, int channel, int bytes, FrameTiming timing) {
        Pdu pdu = Pdu.of("p" + signals.size(), bytes, List.of(SignalInstance.at(signals.size() - 1, 0, false)));
        frames.add(new Frame(
                "f" + frames.size(),
                bytes,
                Pdu.APPLICATION,
                Channel.BOTH.get(channel),
                List.of(timing),
                NODES.get(sender),
                List.of(),
                List.of(new Frame.PduInstance(pdu, 0, SignalInstance.NONE)),
                VariantSet.NONE));
    }

    private Database bus(int minislots, int[] latestTx) {
        Profile profile = new Profile(
                Profile.Kind.AUTOSAR,
                false,
                0,
                new Profile.Gateway(DELAY, ""),
                BufferLimits.NONE,
                new Segment.ToDesign(0, List.of()),
                0);
        Map<String, String> parameters = Map.of(
                ProtocolParameters.STATIC_SLOTS, "" + STATIC_SLOTS,
                ProtocolParameters.STATIC_SLOT, "" + SLOT,
                ProtocolParameters.MINISLOTS, "" + minislots,
                ProtocolParameters.MINISLOT, "" + MinislotSimulation.MINISLOT,
                ProtocolParameters.START_BITS, "9",
                ProtocolParameters.IDLE_PHASE, "1");
        List<Node> nodes = IntStream.range(0, NODES.size())
                .mapToObj(n -> new Node(
                        NODES.get(n),
                        n == 4 ? Role.GATEWAY : Role.FREE,
                        true,
                        VariantSet.NONE,
                        Optional.of(n == 4 ? Wiring.AB : Wiring.values()[n % 2]),
                        Optional.empty(),
                        Map.of(ProtocolParameters.LATEST_TX, "" + latestTx[n]),
                        ""))
                .toList();
        return new Database(
                Cluster.of("", Bus.of(CYCLE, 16).withProfile(profile), "GW", parameters),
                List.of(),
                nodes,
                signals,
                List.of(),
                frames);
    }
}
