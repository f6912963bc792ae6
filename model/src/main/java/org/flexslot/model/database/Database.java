package org.flexslot.model.database;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexslot.model.VariantSet;
import org.jspecify.annotations.Nullable;

/**
 * A network as its files state it. Nothing is rounded, and what they leave open stays open. Times are microseconds.
 *
 * @param variants empty if the input names none. Throughout, an empty set of variants means all.
 * @param messages the PDUs that ECUs treat as a whole. A frame may also hold one that is only the sum of its signals.
 * @param frames those of both segments, if the bus has a schedule
 */
public record Database(
        Cluster cluster,
        List<String> variants,
        List<Node> nodes,
        List<Signal> signals,
        List<Pdu> messages,
        List<Frame> frames) {
    public Database {
        variants = List.copyOf(variants);
        nodes = List.copyOf(nodes);
        signals = List.copyOf(signals);
        messages = List.copyOf(messages);
        frames = List.copyOf(frames);
    }

    public Signal signal(int index) {
        return signals.get(index);
    }

    /** At least one. */
    public int variantCount() {
        return Math.max(1, variants.size());
    }

    /** Spells out a stated set. */
    public VariantSet variantsOf(VariantSet stated) {
        return stated.isEmpty() ? VariantSet.firstN(variantCount()) : stated;
    }

    /** Whether a stated set has this variant. */
    public static boolean includes(VariantSet stated, int variant) {
        return stated.isEmpty() || stated.contains(variant);
    }

    public List<String> variantNames(VariantSet set) {
        return Arrays.stream(set.toArray()).mapToObj(variants::get).toList();
    }

    public Map<String, Integer> nodeIndices() {
        Map<String, Integer> indices = new HashMap<>();
        nodes.forEach(node -> indices.put(node.name(), indices.size()));
        return indices;
    }

    public List<Frame> framesIn(int variant) {
        return frames.stream()
                .filter(frame -> includes(frame.variants(), variant))
                .toList();
    }

    /** The highest slot id of the static segment that a frame or a key slot uses. */
    public int slots() {
        int staticSlots = cluster.staticSlots();
        return IntStream.concat(
                        frames.stream()
                                .flatMap(frame -> frame.timings().stream())
                                .mapToInt(FrameTiming::slot),
                        nodes.stream().flatMapToInt(Node::claimedSlots))
                .filter(slot -> slot <= staticSlots)
                .max()
                .orElse(0);
    }

    /** The node whose controller a new one takes after: the first of those that state the most parameters. */
    public Optional<Node> typicalNode() {
        return nodes.stream()
                .filter(node -> node.wiring().isPresent())
                .min(Comparator.comparingInt(node -> -node.sharedParameters().size()));
    }

    /** Whether a frame is sent in its sender's key slot, and in no other. */
    public boolean isInKeySlot(Frame frame) {
        return nodes.stream()
                .filter(node -> node.name().equals(frame.sender()))
                .flatMap(node -> node.keySlot().stream())
                .anyMatch(key -> frame.timings().stream().allMatch(at -> at.slot() == key.slot()));
    }

    /** By signal, the first message that holds it; null for a loose one. */
    public @Nullable Pdu[] messageBySignal() {
        @Nullable Pdu[] homes = new Pdu[signals.size()];
        for (Pdu message : messages) {
            for (SignalInstance instance : message.signals()) {
                homes[instance.signal()] = homes[instance.signal()] == null ? message : homes[instance.signal()];
            }
        }
        return homes;
    }

    /** By signal, {@link Pdu#turnsOf} in the first message that holds it; 1 for a loose one. */
    public int[] turnsBySignal() {
        int[] turns = new int[signals.size()];
        Arrays.fill(turns, 1);
        for (int m = messages.size() - 1; m >= 0; m--) {
            Pdu message = messages.get(m);
            message.signals().forEach(at -> turns[at.signal()] = at.selection().isEmpty() ? 1 : message.turnsOf(at));
        }
        return turns;
    }

    public Database withSignals(List<Signal> changed) {
        return new Database(cluster, variants, nodes, changed, messages, frames);
    }

    public Database withCluster(Cluster changed) {
        return new Database(changed, variants, nodes, signals, messages, frames);
    }

    public Database withNodes(List<Node> changed) {
        return new Database(cluster, variants, changed, signals, messages, frames);
    }

    public Database withFrames(List<Frame> changed) {
        return new Database(cluster, variants, nodes, signals, messages, changed);
    }
}
