package org.flexslot.model.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.Minislots;
import org.jspecify.annotations.Nullable;

/** What a database asks for, beside a bus that is to provide it. */
final class Match {
    /** One variant, by its index in each. */
    record Variant(int wanted, int onBus) {}

    final Database wanted;
    final Database bus;
    final Bus settings;
    final int staticSlots;
    final int cycleCount;

    private final Map<String, Node> wantedNodes = new HashMap<>();
    private final Map<String, Node> busNodes = new HashMap<>();
    private final int[] wantedSignals;
    private final @Nullable Pdu[] wantedMessages;
    private final List<List<Frame>> framesByVariant = new ArrayList<>();
    private final Map<List<Integer>, Map<String, Long>> ownership = new HashMap<>();
    private final List<Variant> variants = new ArrayList<>();
    private final Map<Variant, DynamicTraffic> traffic = new ConcurrentHashMap<>();
    private @Nullable List<BufferUse> buffers;

    Match(Database wanted, Database bus) {
        this.wanted = wanted;
        this.bus = bus;
        settings = wanted.cluster().bus();
        wantedMessages = wanted.messageBySignal();
        int end = bus.cluster().staticSlots();
        staticSlots = end;
        cycleCount = FrameTiming.cycleCount(bus.frames().stream()
                        .flatMap(frame -> frame.timings().stream())
                        .filter(timing -> timing.slot() <= end))
                .orElse(Limits.CYCLES);
        wanted.nodes().forEach(node -> wantedNodes.put(node.name(), node));
        bus.nodes().forEach(node -> busNodes.put(node.name(), node));
        Map<String, Integer> indices = new HashMap<>();
        for (int s = 0; s < wanted.signals().size(); s++) {
            indices.put(wanted.signal(s).name(), s);
        }
        wantedSignals = bus.signals().stream()
                .mapToInt(signal -> indices.getOrDefault(signal.name(), -1))
                .toArray();
        IntStream.range(0, bus.variantCount()).forEach(variant -> framesByVariant.add(new ArrayList<>()));
        for (Frame frame : bus.frames()) {
            for (int variant : bus.variantsOf(frame.variants()).toArray()) {
                framesByVariant.get(variant).add(frame);
            }
            for (FrameTiming timing : frame.timings()) {
                if (timing.slot() <= staticSlots && bus.variantCount() > 1) {
                    ownership
                            .computeIfAbsent(
                                    List.of(timing.slot(), frame.channel().index()), slot -> new HashMap<>())
                            .merge(frame.sender(), timing.cycles(cycleCount), (a, b) -> a | b);
                }
            }
        }
        for (int w = 0; w < wanted.variantCount(); w++) {
            for (int b = 0; b < bus.variantCount(); b++) {
                if (wanted.variants().isEmpty()
                        || bus.variants().isEmpty()
                        || wanted.variants()
                                .get(w)
                                .equalsIgnoreCase(bus.variants().get(b))) {
                    variants.add(new Variant(w, b));
                }
            }
        }
    }

    /** A FIBEX file holds one variant, so the bus need not have them all. */
    List<Variant> variants() {
        return variants;
    }

    List<Frame> framesIn(Variant variant) {
        return framesByVariant.get(variant.onBus());
    }

    /** By slot id and channel, the cycles that each sender has in any variant. */
    Map<List<Integer>, Map<String, Long>> ownership() {
        return ownership;
    }

    /** The index of one of the bus's signals among the wanted ones, or -1. */
    int wantedSignal(int onBus) {
        return wantedSignals[onBus];
    }

    Optional<Wiring> wiring(String node) {
        Node onBus = busNodes.get(node);
        return onBus == null ? Optional.empty() : onBus.wiring();
    }

    /** An existing bus with one channel may call it B. */
    boolean usesOneChannel() {
        return bus.nodes().stream().flatMap(node -> node.wiring().stream()).allMatch(Wiring.B::equals);
    }

    boolean isGateway(String node) {
        Node onBus = busNodes.get(node);
        return onBus != null
                && (onBus.role() == Role.GATEWAY || node.equals(bus.cluster().gateway()));
    }

    boolean isFitted(String node, Variant variant) {
        Node stated = wantedNodes.get(node);
        return stated == null || Database.includes(stated.variants(), variant.wanted());
    }

    /** The input's message that holds one of its signals. */
    Optional<Pdu> wantedMessage(int signal) {
        return Optional.ofNullable(wantedMessages[signal]);
    }

    Optional<Integer> parameter(String node, String key) {
        return Optional.ofNullable(busNodes.get(node)).flatMap(onBus -> onBus.parameter(key));
    }

    /** Whether a one-port receiver that is fitted in the variant is on this channel. */
    boolean isNeededOn(Channel channel, Signal signal, Variant variant) {
        for (String receiver : signal.receivers()) {
            if (wiring(receiver).orElse(Wiring.AB) == Wiring.only(channel) && isFitted(receiver, variant)) {
                return true;
            }
        }
        return false;
    }

    boolean hasDeadlines() {
        return wanted.signals().stream().anyMatch(signal -> signal.timing().allowance() != Timing.NO_DEADLINE);
    }

    /** Takes a node and a signal of the bus. */
    boolean shareAVariant(String node, Signal signal) {
        Node onBus = busNodes.get(node);
        return onBus != null
                && (onBus.variants().isEmpty()
                        || signal.variants().isEmpty()
                        || onBus.variants().intersects(signal.variants()));
    }

    /** The rules and the latencies share it, and with it one analysis. */
    DynamicTraffic traffic(Variant variant, Minislots minislots) {
        return traffic.computeIfAbsent(variant, key -> new DynamicTraffic(this, variant, minislots));
    }

    synchronized List<BufferUse> buffers() {
        if (buffers == null) {
            buffers = BufferUse.of(bus);
        }
        return buffers;
    }
}
