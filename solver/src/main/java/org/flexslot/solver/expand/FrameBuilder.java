package org.flexslot.solver.expand;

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
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;

/**
 * Makes the frames of each variant. The cycles of a slot are halved until each part has one content, so that a sender's
 * triggerings never meet in a cycle. Threads may build different variants at once.
 */
final class FrameBuilder {
    /** One sender's part in a slot. */
    private record Share(Channel channel, int slot, int sender) {}

    /** A signal with its instance, or a PDU. */
    private record Content(Placement placement, SignalPlace place, SignalInstance instance) {}

    private final Compiled compiled;
    private final Network network;
    private final int gatewayNode;

    private final Schedule schedule;
    private final Set<Share> keySlots = new HashSet<>();
    private final SortedMap<Share, List<Content>> shares = new TreeMap<>(
            Comparator.comparing(Share::channel).thenComparingInt(Share::slot).thenComparingInt(Share::sender));

    /** By signal, the variants in which the gateway forwards it. */
    private final VariantSet[] forwardedIn;

    /** Takes the place of each placement. */
    FrameBuilder(Compiled compiled, Schedule schedule, List<SignalPlace> places) {
        this.compiled = compiled;
        this.network = compiled.network();
        gatewayNode = network.gatewayNode();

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
        for (int p = 0; p < places.size(); p++) {
            SignalPlace place = places.get(p);
            int bits = network.transmission(place.signal()).bits();
            int position = BitPositions.toPosition(network.bus().bigEndian(), place.bigEndian(), place.offset(), bits);
            unordered
                    .computeIfAbsent(
                            new Share(place.channel(), place.slot(), place.sender()), share -> new ArrayList<>())
                    .add(new Content(
                            schedule.placements().get(p),
                            place,
                            SignalInstance.at(place.signal(), position, place.bigEndian())));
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
            addReaders(content.placement(), variant, readers);
        }
        List<String> names = new ArrayList<>(readers.cardinality());
        for (int node = readers.nextSetBit(0); node >= 0; node = readers.nextSetBit(node + 1)) {
            names.add(network.senderName(node));
        }
        String name = timing.label(share.channel());
        int bytes = 2 * network.bus().payloadWords();
        return new Frame(
                "Frame_" + name,
                bytes,
                Pdu.APPLICATION,
                share.channel(),
                List.of(timing),
                network.senderName(share.sender() == network.gateway() ? gatewayNode : share.sender()),
                names,
                network.bus().profile().hasPdus()
                        ? contents.stream()
                                .map(content -> held(content.placement()))
                                .toList()
                        : List.of(
                                new Frame.PduInstance(Pdu.of("PDU_" + name, bytes, instances), 0, SignalInstance.NONE)),
                network.hasVariants() ? VariantSet.of(variant) : VariantSet.NONE);
    }

    private Frame.PduInstance held(Placement p) {
        int updateBit = BitPositions.alongIfAny(network.bus().bigEndian(), p.updateBit());
        return new Frame.PduInstance(compiled.pdus().byTransmission().get(p.transmission()), p.offset(), updateBit);
    }

    private void addReaders(Placement p, int variant, BitSet readers) {
        Transmission sent = network.transmission(p.transmission());
        List<Integer> receivers = sent.receivers();
        for (int i = 0; i < receivers.size(); i++) {
            if (sent.variantsFor(i).contains(variant)
                    && network.reads(receivers.get(i), p, schedule.assignment(), variant)) {
                readers.set(receivers.get(i));
            }
        }
        if (!p.isImage() && forwardedIn[p.transmission()].contains(variant)) {
            readers.set(gatewayNode);
        }
    }
}
