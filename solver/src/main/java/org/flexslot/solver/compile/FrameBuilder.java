package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;

/**
 * Makes the frames of each variant. The cycles of a slot are halved until each part has one content, so that a sender's
 * triggerings never meet in a cycle. Threads may build different variants at once.
 */
final class FrameBuilder {
    /** One sender's part in a slot. */
    private record Share(Channel channel, int slot, int sender) {}

    private record Content(SignalPlace place, SignalInstance instance) {}

    private final Network network;
    private final Schedule schedule;
    private final Set<Share> keySlots = new HashSet<>();
    private final SortedMap<Share, List<Content>> shares = new TreeMap<>(
            Comparator.comparing(Share::channel).thenComparingInt(Share::slot).thenComparingInt(Share::sender));

    /** By signal, the variants in which the gateway forwards it. */
    private final VariantSet[] forwardedIn;

    FrameBuilder(Network network, Schedule schedule, List<SignalPlace> places) {
        this.network = network;
        this.schedule = schedule;
        forwardedIn = new VariantSet[network.transmissions().size()];
        Arrays.fill(forwardedIn, VariantSet.NONE);
        Map<Share, List<Content>> unordered = new HashMap<>();
        for (KeySlot key : schedule.keySlots()) {
            for (Channel channel : network.bus().channels()) {
                Share share = new Share(channel, key.slot(), key.ecu());
                keySlots.add(share);
                unordered.put(share, new ArrayList<>());
            }
        }
        for (SignalPlace place : places) {
            int bits = network.transmission(place.signal()).bits();
            int position = BitPositions.toPosition(network.bus().bigEndian(), place.bigEndian(), place.offset(), bits);
            unordered
                    .computeIfAbsent(
                            new Share(place.channel(), place.slot(), place.sender()), share -> new ArrayList<>())
                    .add(new Content(place, SignalInstance.at(place.signal(), position, place.bigEndian())));
            if (place.isImage()) {
                forwardedIn[place.signal()] = place.variants();
            }
        }
        unordered
                .values()
                .forEach(contents -> contents.sort(
                        Comparator.comparingInt(content -> content.place().offset())));
        shares.putAll(unordered);
    }

    List<Frame> framesOf(int variant) {
        List<Frame> frames = new ArrayList<>();
        shares.forEach((share, all) -> {
            List<Content> contents = new ArrayList<>(all);
            contents.removeIf(content -> !content.place().variants().contains(variant));
            boolean sendsSync = keySlots.contains(share)
                    && network.ecu(share.sender()).variants().contains(variant);
            split(share, variant, new FrameTiming(share.slot(), 0, 1), contents, sendsSync, frames);
        });
        return frames;
    }

    /** A frame is empty only in a key slot, where the sync frame is sent regardless. */
    private void split(
            Share share,
            int variant,
            FrameTiming timing,
            List<Content> contents,
            boolean sendsSync,
            List<Frame> frames) {
        int repetition = timing.repetition();
        List<List<Content>> halves = List.of(new ArrayList<>(), new ArrayList<>());
        boolean differ = false;
        for (Content content : contents) {
            boolean inBoth = content.place().repetition() <= repetition;
            differ |= !inBoth;
            for (int half = 0; half < 2; half++) {
                if (inBoth || (content.place().baseCycle() / repetition & 1) == half) {
                    halves.get(half).add(content);
                }
            }
        }
        for (int half = 0; half < 2 && differ; half++) {
            FrameTiming halved = new FrameTiming(share.slot(), timing.baseCycle() + half * repetition, 2 * repetition);
            split(share, variant, halved, halves.get(half), sendsSync, frames);
        }
        if (!differ && (sendsSync || !contents.isEmpty())) {
            frames.add(frame(share, variant, timing, contents));
        }
    }

    private Frame frame(Share share, int variant, FrameTiming timing, List<Content> contents) {
        List<SignalInstance> instances = new ArrayList<>(contents.size());
        BitSet readers = new BitSet();
        for (Content content : contents) {
            instances.add(content.instance());
            addReaders(content.place(), variant, readers);
        }
        List<String> names = new ArrayList<>(readers.cardinality());
        for (int node = readers.nextSetBit(0); node >= 0; node = readers.nextSetBit(node + 1)) {
            names.add(network.senderName(node));
        }
        String name = share.channel().name() + share.slot() + "_" + timing.baseCycle() + "_" + timing.repetition();
        int bytes = 2 * network.bus().payloadWords();
        return new Frame(
                "Frame_" + name,
                bytes,
                Pdu.APPLICATION,
                share.channel(),
                List.of(timing),
                network.senderName(share.sender()),
                names,
                List.of(new Frame.PduInstance(Pdu.of("PDU_" + name, bytes, instances), 0, SignalInstance.NONE)),
                network.hasVariants() ? VariantSet.of(variant) : VariantSet.NONE);
    }

    /** A common receiver takes the original, and leaves the image to the one-port ones. */
    private void addReaders(SignalPlace place, int variant, BitSet readers) {
        List<Integer> receivers = network.transmission(place.signal()).receivers();
        for (int i = 0; i < receivers.size(); i++) {
            int receiver = receivers.get(i);
            Wiring wiring = schedule.assignment().of(receiver);
            if (wiring.reaches(place.channel())
                    && !(place.isImage() && wiring == Wiring.AB)
                    && network.ecu(receiver).variants().contains(variant)) {
                readers.set(receiver);
            }
        }
        if (!place.isImage() && forwardedIn[place.signal()].contains(variant)) {
            readers.set(network.gateway());
        }
    }
}
