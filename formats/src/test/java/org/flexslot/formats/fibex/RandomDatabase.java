package org.flexslot.formats.fibex;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexslot.formats.Samples;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.Protocol;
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

/** Draws a database with all that one can hold. Its frames need not make a valid schedule. */
public final class RandomDatabase {
    private static final List<String> TEXTS = List.of("", "Tür <&> \"zu\"", "two\nlines", "0=1; 2", "速度");

    private final SplittableRandom random;
    private final List<Node> nodes = new ArrayList<>();
    private final List<Signal> signals = new ArrayList<>();
    private final List<Pdu> messages = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();

    private RandomDatabase(long seed) {
        random = new SplittableRandom(seed);
    }

    public static Database of(long seed) {
        return new RandomDatabase(seed).database();
    }

    private Database database() {
        Bus bus = new Bus(
                pick(2500, 5000),
                pick(12, 128, 272),
                pick(2_500_000, 10_000_000),
                pick(Protocol.values()),
                false,
                random.nextBoolean());
        BusTiming timing = new BusTiming(bus, 20);
        for (int n = 0; n < 5; n++) {
            Role role = n == 4 ? Role.GATEWAY : n < 2 ? Role.COMMON : pick(Role.FREE, Role.PINNED_A);
            nodes.add(new Node(
                    pick("Ecu", "Steuergerät ") + n,
                    role,
                    true,
                    VariantSet.NONE,
                    Optional.of(role.allows(Wiring.AB) ? Wiring.AB : Wiring.A),
                    n < 3 ? Optional.of(new Node.KeySlotUse(n + 1, random.nextBoolean())) : Optional.empty(),
                    ProtocolParameters.ofController(timing),
                    pick(TEXTS)));
        }
        for (int m = random.nextInt(1, 8); m > 0; m--) {
            addMessage();
        }
        frames.sort(Comparator.comparing(Frame::channel));
        return new Database(
                Cluster.of("Fahrwerk 1", bus, nodes.get(4).name(), ProtocolParameters.ofCluster(timing)),
                List.of(),
                nodes,
                signals,
                messages,
                frames);
    }

    /** In no frame, in a dynamic one, or in static ones on one channel or both. */
    private void addMessage() {
        String sender = nodes.get(random.nextInt(2)).name();
        List<SignalInstance> instances = new ArrayList<>();
        int first = signals.size();
        for (int n = 0, count = random.nextInt(7); n < count; n++) {
            Optional<SignalInstance.Selection> selection = n > 0 && random.nextInt(3) == 0
                    ? Optional.of(new SignalInstance.Selection(
                            first + random.nextInt(Math.min(n, 3)),
                            random.longs(2, 0, 4).distinct().sorted().boxed().toList()))
                    : Optional.empty();
            instances.add(new SignalInstance(
                    signals.size(), 8 * n + random.nextInt(8), random.nextBoolean(), pick(-1, 60 + n), selection));
            signals.add(signal(sender));
        }
        List<Integer> indices = instances.stream().map(SignalInstance::signal).toList();
        Pdu pdu = new Pdu(
                "Message." + messages.size(),
                random.nextInt(9),
                pick(Pdu.APPLICATION, "NM"),
                pick(Pdu.NO_ID, 0x9234_5678L),
                sender,
                timing(),
                instances,
                random.nextBoolean() ? List.of() : List.of(new Pdu.SignalGroup("Group <1>", indices)),
                pick(TEXTS));
        messages.add(pdu);
        List<String> readers = nodes.stream()
                .map(Node::name)
                .filter(node -> indices.isEmpty()
                        ? node.endsWith("3")
                        : indices.stream()
                                .anyMatch(s -> signals.get(s).receivers().contains(node)))
                .toList();
        List<FrameTiming> timings = Stream.generate(
                        () -> new FrameTiming(pick(random.nextInt(1, 21), 30), random.nextInt(2), pick(2, 5, 64)))
                .limit(pick(1, 1, 2))
                .toList();
        Frame.PduInstance held = new Frame.PduInstance(pdu, 8 * random.nextInt(3), pick(-1, 127));
        for (Channel channel : Channel.BOTH.subList(0, random.nextInt(3))) {
            List<String> wired = readers.stream()
                    .filter(node -> channel == Channel.A || node.endsWith("0") || node.endsWith("1"))
                    .toList();
            frames.add(new Frame(
                    "Frame " + messages.size(),
                    16,
                    pdu.kind(),
                    channel,
                    timings,
                    sender,
                    wired,
                    List.of(held),
                    VariantSet.NONE));
        }
    }

    private Signal signal(String sender) {
        List<String> receivers = nodes.subList(0, 4).stream()
                .map(Node::name)
                .filter(node -> random.nextBoolean())
                .toList();
        Coding coding = new Coding(
                pick(Coding.Type.values()),
                pick(Coding.ByteOrder.values()),
                pick("", "°C", "km/h"),
                some(() -> new Coding.Scale(
                        range(),
                        List.of(number(), number(), number()).subList(0, random.nextInt(2, 4)),
                        List.of(pick(BigDecimal.ONE, new BigDecimal("256"))))),
                some(() -> new Coding.Label(range(), pick("Off", "<On> & on", ""))),
                some(() -> new Coding.Limit(random.nextBoolean(), range(), pick("", "ERROR"))).stream()
                        .sorted(Comparator.comparing(limit -> !limit.physical()))
                        .toList(),
                Optional.of(number()).filter(value -> random.nextBoolean()));
        return new Signal(
                pick("s", "ß ") + signals.size(),
                sender,
                receivers,
                pick(1, 12, 32, 100),
                timing(),
                random.nextBoolean(),
                VariantSet.NONE,
                coding,
                pick(TEXTS),
                Samples.NOWHERE);
    }

    private Timing timing() {
        return new Timing(
                pick(0L, 7500L, 100_000L),
                pick(0L, 1234L),
                pick(Timing.NO_DEADLINE, 50_000L),
                pick(0L, 20_000L),
                pick(Timing.SendType.values()));
    }

    private Coding.Range range() {
        return random.nextInt(4) == 0
                ? new Coding.Range(Optional.of(number()), true, Optional.empty(), false)
                : new Coding.Range(Optional.of(number()), false, Optional.of(number()), random.nextBoolean());
    }

    private BigDecimal number() {
        return pick(
                        BigDecimal.valueOf(random.nextLong(), random.nextInt(20)),
                        BigDecimal.valueOf(random.nextInt(2, 999), pick(0, -300)))
                .stripTrailingZeros();
    }

    private <T> List<T> some(Supplier<T> draw) {
        return Stream.generate(draw).limit(random.nextInt(3)).toList();
    }

    @SafeVarargs
    private <T> T pick(T... values) {
        return values[random.nextInt(values.length)];
    }

    private <T> T pick(List<T> values) {
        return values.get(random.nextInt(values.size()));
    }
}
