package org.flexslot.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.BitPositions;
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

/** A bus as another tool might have designed it, often with faults, and an input that adds to it and asks more of it. */
public final class RandomBus {
    private static final int CYCLE = 5000;

    private final SplittableRandom random;
    private final Bus bus;
    private final int staticSlots;

    /** How often something is done wrong, as one in so many. */
    private final int care;

    private final List<Node> nodes = new ArrayList<>();
    private final List<Signal> signals = new ArrayList<>();
    private final List<Pdu> messages = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private final Database old;
    private final Database wanted;

    public RandomBus(long seed) {
        random = new SplittableRandom(seed);
        care = random.nextInt(3) == 0 ? Integer.MAX_VALUE : random.nextInt(6, 40);
        Profile profile = random.nextBoolean() ? Profile.SIGNALS : Profile.AUTOSAR;
        bus = new Bus(
                CYCLE,
                16 * random.nextInt(4, 10),
                Bus.DEFAULT_BIT_RATE,
                random.nextInt(3) == 0 ? Protocol.V3_0 : Protocol.V2_1,
                random.nextInt(3) == 0,
                random.nextInt(4) == 0,
                profile);
        staticSlots = random.nextInt(8, 40);
        addNodes();
        for (int slot = 1; slot <= staticSlots; slot++) {
            if (slot <= 2 || random.nextInt(slot < staticSlots / 2 ? 6 : 2) > 0 && slot < staticSlots - 3) {
                fillSlot(slot, nodes.get(slot <= 2 ? slot - 1 : random.nextInt(nodes.size())));
            }
        }
        for (int id = staticSlots + 1; id < staticSlots + 12; id += random.nextInt(isWrong() ? 0 : 1, 8)) {
            addFrame(
                    anEcu(),
                    List.of(new FrameTiming(id, 0, 1 << random.nextInt(3))),
                    Cars.onEvents(isWrong() ? 2000 : 50_000));
        }
        Map<String, String> parameters = new LinkedHashMap<>();
        parameters.put(ProtocolParameters.STATIC_SLOTS, Integer.toString(staticSlots));
        parameters.put(ProtocolParameters.CYCLE, Integer.toString(CYCLE));
        parameters.put(ProtocolParameters.PAYLOAD, Integer.toString(bus.payloadWords()));
        parameters.put(ProtocolParameters.STATIC_SLOT, "40");
        parameters.put(ProtocolParameters.MINISLOT, "7");
        parameters.put(ProtocolParameters.MINISLOTS, "150");
        parameters.put(ProtocolParameters.IDLE_TIME, "100");
        old = new Database(
                Cluster.of("Rig", bus, bus.singleChannel() ? "" : "GW", parameters),
                List.of(),
                nodes,
                signals,
                messages,
                frames);
        wanted = input();
    }

    public Baseline baseline() {
        return new Baseline(old, "GW", Baseline.Keep.WHOLE_BUS, Baseline.Detail.FRAMES);
    }

    /** The old bus's signals, a few of them changed, and new ones. */
    public Database wanted() {
        return wanted;
    }

    private boolean isWrong() {
        return random.nextInt(care) == 0;
    }

    private void addNodes() {
        Wiring sole = random.nextInt(4) == 0 ? Wiring.B : Wiring.A;
        int ecus = random.nextInt(3, 7);
        for (int e = 0; e < ecus + (bus.singleChannel() ? 0 : 1); e++) {
            Wiring wiring =
                    bus.singleChannel() ? sole : e < 2 || e == ecus ? Wiring.AB : Wiring.values()[random.nextInt(2)];
            Role role = e == ecus ? Role.GATEWAY : wiring == Wiring.AB ? Role.COMMON : Role.FREE;
            Optional<Node.KeySlotUse> key = e < 2 || isWrong()
                    ? Optional.of(new Node.KeySlotUse(e < 2 ? e + 1 : random.nextInt(1, staticSlots), true))
                    : Optional.empty();
            Map<String, String> parameters =
                    random.nextBoolean() ? Map.of() : Map.of(ProtocolParameters.LATEST_TX, isWrong() ? "149" : "120");
            nodes.add(new Node(
                    e == ecus ? "GW" : "E" + e, role, true, VariantSet.NONE, Optional.of(wiring), key, parameters, ""));
        }
    }

    private Node anEcu() {
        return nodes.get(random.nextInt(nodes.size() - (bus.singleChannel() ? 0 : 1)));
    }

    private void fillSlot(int slot, Node owner) {
        int repetition = bus.protocol() == Protocol.V3_0 && random.nextInt(25) == 0 ? 5 : 1 << random.nextInt(3);
        for (int base = 0; base < repetition; base += random.nextInt(1, 3)) {
            boolean isShared = isWrong() || (bus.protocol() == Protocol.V3_0 && slot > 2 && random.nextBoolean());
            List<FrameTiming> timings =
                    new ArrayList<>(List.of(new FrameTiming(slot, isWrong() ? 0 : base, repetition)));
            if (isWrong()) {
                timings.add(new FrameTiming(random.nextInt(1, staticSlots), 0, 4));
            }
            Node sender = isShared ? anEcu() : owner;
            if (sender.role() == Role.GATEWAY) {
                forward(timings);
            } else {
                addFrame(sender, timings, Timing.every((long) CYCLE * (isWrong() ? 1 : repetition)));
            }
        }
    }

    /** An image of some one-port ECU's PDU, whether or not it is in time. */
    private void forward(List<FrameTiming> timings) {
        frames.stream()
                .filter(frame -> !frame.pdus().isEmpty() && wiringOf(frame.sender()) != Wiring.AB)
                .skip(random.nextInt(3))
                .findFirst()
                .ifPresent(original -> frames.add(new Frame(
                        "F" + frames.size(),
                        original.bytes(),
                        Pdu.APPLICATION,
                        original.channel().other(),
                        timings,
                        "GW",
                        List.of(),
                        original.pdus().subList(0, 1),
                        VariantSet.NONE)));
    }

    private Wiring wiringOf(String name) {
        return nodes.stream()
                .filter(node -> node.name().equals(name))
                .findFirst()
                .flatMap(Node::wiring)
                .orElse(Wiring.AB);
    }

    private void addFrame(Node sender, List<FrameTiming> timings, Timing timing) {
        Wiring wiring = sender.wiring().orElseThrow();
        List<Channel> channels = wiring == Wiring.AB && random.nextBoolean()
                ? Channel.BOTH
                : List.of(
                        wiring == Wiring.AB || (!bus.singleChannel() && isWrong())
                                ? Channel.BOTH.get(random.nextInt(2))
                                : wiring.home());
        List<String> receivers = Stream.generate(this::anEcu)
                .limit(2)
                .filter(ecu -> !ecu.equals(sender)
                        && (isWrong() || channels.stream().anyMatch(ecu.wiring().orElseThrow()::reaches)))
                .map(Node::name)
                .distinct()
                .toList();
        int bytes = bus.payloadBits() / 8;
        List<Frame.PduInstance> pdus = new ArrayList<>();
        for (int start = random.nextInt(2); start < bytes - 3 && random.nextInt(8) > 2 * pdus.size(); ) {
            int length = random.nextInt(1, Math.min(5, bytes - 1 - start));
            boolean hasUpdateBit = bus.profile().updateBits() ? !isWrong() : random.nextInt(4) == 0;
            pdus.add(new Frame.PduInstance(
                    pdu(sender.name(), length, timing, receivers),
                    8 * start + (isWrong() ? 3 : 0),
                    hasUpdateBit ? 8 * bytes - 1 - pdus.size() : SignalInstance.NONE));
            start += isWrong() ? 0 : length + random.nextInt(3);
        }
        String name = "F" + frames.size();
        channels.forEach(channel -> frames.add(new Frame(
                name, bytes, Pdu.APPLICATION, channel, timings, sender.name(), receivers, pdus, VariantSet.NONE)));
    }

    private Pdu pdu(String sender, int bytes, Timing timing, List<String> receivers) {
        List<SignalInstance> instances = new ArrayList<>();
        for (int start = 0; start < 8 * bytes - 4 && (instances.isEmpty() || random.nextBoolean()); ) {
            int bits = random.nextInt(1, Math.min(17, 8 * bytes - start));
            instances.add(
                    SignalInstance.at(signals.size(), BitPositions.along(bus.bigEndian(), start), bus.bigEndian()));
            signals.add(Cars.signal("s" + signals.size(), sender, bits, timing, receivers));
            start += bits + random.nextInt(4);
        }
        Pdu pdu = new Pdu(
                "P" + messages.size(), bytes, Pdu.APPLICATION, Pdu.NO_ID, sender, timing, instances, List.of(), "");
        messages.add(pdu);
        return pdu;
    }

    private Database input() {
        List<Node> all = new ArrayList<>(nodes);
        all.addAll(List.of(Node.named("New0"), Node.named("New1")));
        List<String> ecus = all.stream()
                .filter(node -> node.role() != Role.GATEWAY)
                .map(Node::name)
                .toList();
        List<Signal> asked = new ArrayList<>(signals);
        if (random.nextInt(3) == 0) {
            asked.replaceAll(signal -> random.nextInt(8) > 0
                    ? signal
                    : random.nextBoolean() && signal.isSchedulable()
                            ? signal.withTiming(Timing.every(CYCLE))
                            : signal.withReceivers(List.of(ecus.get(random.nextInt(ecus.size())))));
        }
        if (random.nextInt(4) == 0) {
            asked.replaceAll(signal -> signal.isEvent() && random.nextBoolean()
                    ? signal.withTiming(new Timing(0, 0, 9000, signal.timing().leastGap(), Timing.SendType.EVENT))
                    : signal);
        }
        for (int left = random.nextInt(random.nextBoolean() ? 6 : 50); left > 0; left--) {
            asked.add(newSignal("n" + left, ecus));
        }
        return new Database(old.cluster(), List.of(), all, asked, messages, List.of());
    }

    private Signal newSignal(String name, List<String> ecus) {
        int sender = random.nextInt(ecus.size());
        int cycles = 1 << random.nextInt(6);
        int first = random.nextInt(cycles);
        Timing timing = switch (random.nextInt(8)) {
            case 0 -> Cars.onEvents(random.nextInt(4) == 0 ? 8000 : 100_000);
            case 1 ->
                new Timing(
                        (long) CYCLE * cycles,
                        (long) CYCLE * first,
                        (long) CYCLE * random.nextInt(first + 1, cycles + 1),
                        0,
                        Timing.SendType.CYCLIC);
            default -> Timing.every((long) CYCLE * cycles);
        };
        Coding coding = new Coding(
                Coding.Type.UNSIGNED,
                Coding.ByteOrder.values()[random.nextInt(3)],
                "",
                List.of(),
                List.of(),
                List.of(),
                Optional.empty());
        return new Signal(
                name,
                ecus.get(sender),
                random.ints(2, 0, ecus.size()).distinct().mapToObj(ecus::get).toList(),
                random.nextInt(1, random.nextBoolean() ? 9 : 49),
                timing,
                sender < 2 && random.nextInt(5) == 0,
                VariantSet.NONE,
                coding,
                "",
                Location.line("test", 1));
    }
}
