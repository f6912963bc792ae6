package org.flexslot.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** Small inputs for the autosar profile. E0 and E1 are common. */
public final class Cars {
    private final List<Signal> signals = new ArrayList<>();
    private final int ecus;
    private Profile profile = Profile.AUTOSAR;

    public Cars(int ecus) {
        this.ecus = ecus;
    }

    public static Signal signal(String name, String sender, int bits, Timing timing, List<String> receivers) {
        return new Signal(
                name,
                sender,
                receivers,
                bits,
                timing,
                false,
                VariantSet.NONE,
                Coding.RAW,
                "",
                Location.line("test", 1));
    }

    public static Timing onEvents(long gapMicros) {
        return new Timing(0, 0, Timing.NO_DEADLINE, gapMicros, Timing.SendType.EVENT);
    }

    /** Adds a signal, named s0, s1 and so on. */
    public Cars cyclic(int sender, int bits, int periodMillis, int... receivers) {
        return add(sender, bits, Timing.every(1000L * periodMillis), receivers);
    }

    /** One that is due so long after the start of its period. */
    public Cars windowed(int sender, int bits, int periodMillis, int deadlineMillis, int... receivers) {
        return add(
                sender,
                bits,
                new Timing(1000L * periodMillis, 0, 1000L * deadlineMillis, 0, Timing.SendType.CYCLIC),
                receivers);
    }

    public Cars event(int sender, int bits, int gapMillis, int... receivers) {
        return add(sender, bits, onEvents(1000L * gapMillis), receivers);
    }

    private Cars add(int sender, int bits, Timing timing, int[] receivers) {
        signals.add(signal(
                "s" + signals.size(),
                "E" + sender,
                bits,
                timing,
                Arrays.stream(receivers).mapToObj(ecu -> "E" + ecu).toList()));
        return this;
    }

    public Cars buffers(BufferLimits limits) {
        profile = profile.withBuffers(limits);
        return this;
    }

    /** Takes bits, or {@link Cluster#AUTO_PAYLOAD}. */
    public Database build(int payloadBits) {
        List<Node> nodes = IntStream.range(0, ecus)
                .mapToObj(ecu -> Node.named("E" + ecu).withRole(ecu < 2 ? Role.COMMON : Role.FREE))
                .toList();
        return new Database(
                Cluster.of("", Bus.of(5000, payloadBits).withProfile(profile), "GW", Map.of()),
                List.of(),
                nodes,
                signals,
                List.of(),
                List.of());
    }

    /** Loose signals and events, some of them urgent, and at times few buffers. */
    public static Database random(long seed, int payloadBits) {
        SplittableRandom random = new SplittableRandom(seed);
        int ecus = random.nextInt(4, 8);
        Cars car = new Cars(ecus);
        for (int left = random.nextInt(20, 70); left > 0; left--) {
            car.cyclic(
                    random.nextInt(ecus),
                    random.nextInt(1, 40),
                    5 << random.nextInt(5),
                    random.ints(2, 0, ecus).distinct().toArray());
        }
        for (int left = random.nextInt(8); left > 0; left--) {
            car.event(
                    random.nextInt(ecus),
                    random.nextInt(1, 200),
                    random.nextInt(4) == 0 ? 8 : 50,
                    random.nextInt(ecus));
        }
        if (random.nextBoolean()) {
            car.buffers(new BufferLimits(random.nextInt(6, 40), List.of(), random.nextBoolean()));
        }
        return car.build(payloadBits);
    }
}
