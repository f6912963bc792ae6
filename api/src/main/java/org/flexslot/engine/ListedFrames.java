package org.flexslot.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.dynamic.Minislots;

/** Joins the places of a schedule.json into the frames of each variant, with the readers and timing that they would get. */
final class ListedFrames {
    /** One sender's part in a static slot. */
    private record Share(Channel channel, int slot, String sender) {}

    /** A place, and the variants in which it is on the bus. */
    private record Content(Frame.PduInstance held, FrameTiming at, VariantSet variants) {}

    private final Database wanted;
    private final Bus bus;
    private final List<Node> nodes;
    private final Map<String, Integer> nodeIndices;
    private final BusTiming timing;

    /** The name under which images are listed, and the node whose controller sends them. */
    private final String gateway;

    private final String gatewayNode;

    /** By signal, the variants in which the gateway forwards it. */
    private final VariantSet[] forwardedIn;

    ListedFrames(Database wanted, List<Node> nodes, BusTiming timing) {
        this.wanted = wanted;
        this.nodes = nodes;
        this.timing = timing;
        bus = timing.bus();
        nodeIndices = wanted.withNodes(nodes).nodeIndices();
        gateway = wanted.cluster().gateway();
        gatewayNode = bus.profile().gateway().host().isEmpty()
                ? gateway
                : bus.profile().gateway().host();
        forwardedIn = new VariantSet[wanted.signals().size()];
        Arrays.fill(forwardedIn, VariantSet.NONE);
    }

    /** Takes each place as a frame with one timing and one PDU. A static one has a period of 1, 2, 4 ... 64. */
    Database database(List<Frame> places, List<Pdu> messages) {
        SortedMap<Share, List<Content>> shares = new TreeMap<>(Comparator.comparing(Share::channel)
                .thenComparingInt(Share::slot)
                .thenComparing(Share::sender));
        for (Node node : nodes) {
            node.keySlot()
                    .ifPresent(key -> bus.channels()
                            .forEach(channel ->
                                    shares.put(new Share(channel, key.slot(), node.name()), new ArrayList<>())));
        }
        for (Frame place : places) {
            Content content = content(place);
            shares.computeIfAbsent(
                            new Share(place.channel(), content.at().slot(), place.sender()), share -> new ArrayList<>())
                    .add(content);
        }
        // Of two that overlap, the later one in the frame is named.
        shares.values().forEach(contents -> contents.sort(Comparator.comparingInt(ListedFrames::firstBit)));
        List<Frame> frames = Arrays.stream(wanted.variantsOf(VariantSet.NONE).toArray())
                .parallel()
                .mapToObj(variant -> framesOf(variant, shares))
                .flatMap(List::stream)
                .toList();
        Cluster cluster = Cluster.of(wanted.cluster().name(), bus, gatewayNode, ProtocolParameters.ofCluster(timing));
        return new Database(
                cluster, wanted.variants(), withLatestStarts(cluster, frames), wanted.signals(), messages, frames);
    }

    private static int firstBit(Content content) {
        return content.held().position() + content.held().pdu().signals().get(0).start();
    }

    /** An image is on the bus only where a receiver needs it; one that nobody needs is there all the same. */
    private Content content(Frame place) {
        Frame.PduInstance held = place.pdus().get(0);
        boolean isImage = place.sender().equals(gateway);
        VariantSet sent = VariantSet.NONE;
        VariantSet heard = VariantSet.NONE;
        for (SignalInstance at : held.pdu().signals()) {
            Signal signal = wanted.signal(at.signal());
            sent = sent.union(wanted.variantsOf(signal.variants()));
            if (isImage) {
                heard = heard.union(fittedOnlyOn(place.channel(), signal.receivers())
                        .intersection(wanted.variantsOf(signal.variants())));
            }
        }
        VariantSet variants = heard.isEmpty() ? sent : heard;
        if (isImage) {
            held.pdu().signals().forEach(at -> forwardedIn[at.signal()] = variants);
        }
        return new Content(held, place.timings().get(0), variants);
    }

    private VariantSet fittedOnlyOn(Channel channel, List<String> receivers) {
        VariantSet fitted = VariantSet.NONE;
        for (String receiver : receivers) {
            Integer index = nodeIndices.get(receiver);
            if (index != null && wiring(nodes.get(index)) == Wiring.only(channel)) {
                fitted = fitted.union(nodes.get(index).variants());
            }
        }
        return fitted;
    }

    private static Wiring wiring(Node node) {
        return node.wiring().orElse(Wiring.AB);
    }

    private List<Frame> framesOf(int variant, SortedMap<Share, List<Content>> shares) {
        List<Frame> frames = new ArrayList<>();
        shares.forEach((share, all) -> {
            List<Content> contents = new ArrayList<>(all);
            contents.removeIf(content -> !content.variants().contains(variant));
            if (share.slot() > timing.staticSlots()) {
                contents.forEach(event -> frames.add(frame(share, variant, event.at(), List.of(event))));
            } else {
                split(share, variant, new FrameTiming(share.slot(), 0, 1), contents, frames);
            }
        });
        return frames;
    }

    /** Halves the cycles until each part has one content, so that a sender's frames never meet. */
    private void split(Share share, int variant, FrameTiming at, List<Content> contents, List<Frame> frames) {
        int repetition = at.repetition();
        if (contents.stream().anyMatch(content -> content.at().repetition() > repetition)) {
            for (int base : new int[] {at.baseCycle(), at.baseCycle() + repetition}) {
                List<Content> half = new ArrayList<>(contents);
                half.removeIf(content ->
                        content.at().repetition() > repetition && content.at().baseCycle() % (2 * repetition) != base);
                split(share, variant, new FrameTiming(share.slot(), base, 2 * repetition), half, frames);
            }
        } else if (!contents.isEmpty() || sendsSync(share, variant)) {
            frames.add(frame(share, variant, at, contents));
        }
    }

    private boolean sendsSync(Share share, int variant) {
        Integer index = nodeIndices.get(share.sender());
        return index != null
                && Database.includes(nodes.get(index).variants(), variant)
                && nodes.get(index)
                        .keySlot()
                        .filter(key -> key.slot() == share.slot())
                        .isPresent();
    }

    private Frame frame(Share share, int variant, FrameTiming at, List<Content> contents) {
        List<Frame.PduInstance> held = contents.stream().map(Content::held).toList();
        boolean isStatic = share.slot() <= timing.staticSlots();
        return new Frame(
                "Frame_" + at.label(share.channel()),
                isStatic ? 2 * bus.payloadWords() : (held.get(0).pdu().bytes() + 1) & ~1,
                Pdu.APPLICATION,
                share.channel(),
                List.of(at),
                share.sender().equals(gateway) ? gatewayNode : share.sender(),
                // Readers count only for the message buffers, and finding them is slow.
                bus.profile().buffers().areLimited() ? readers(share, variant, held) : List.of(),
                held,
                wanted.variants().isEmpty() ? VariantSet.NONE : VariantSet.of(variant));
    }

    /** A common receiver takes the original, and leaves the image to the one-port ones. */
    private List<String> readers(Share share, int variant, List<Frame.PduInstance> contents) {
        boolean isImage = share.sender().equals(gateway);
        BitSet readers = new BitSet();
        for (Frame.PduInstance held : contents) {
            for (SignalInstance at : held.pdu().signals()) {
                Signal signal = wanted.signal(at.signal());
                if (!isImage && forwardedIn[at.signal()].contains(variant) && nodeIndices.containsKey(gatewayNode)) {
                    readers.set(nodeIndices.get(gatewayNode));
                }
                for (String name : signal.receivers()) {
                    Integer index = nodeIndices.get(name);
                    if (index != null
                            && !name.equals(signal.sender())
                            && !name.equals(gateway)
                            && Database.includes(signal.variants(), variant)
                            && Database.includes(nodes.get(index).variants(), variant)
                            && wiring(nodes.get(index)).reaches(share.channel())
                            && !(isImage && wiring(nodes.get(index)) == Wiring.AB)) {
                        readers.set(index);
                    }
                }
            }
        }
        return readers.stream().mapToObj(index -> nodes.get(index).name()).toList();
    }

    /** A sender of events may start as late as its longest frame in any variant allows. */
    private List<Node> withLatestStarts(Cluster cluster, List<Frame> frames) {
        Map<String, Integer> latest = new HashMap<>();
        Minislots.of(cluster)
                .ifPresent(minislots -> frames.stream()
                        .filter(frame -> frame.timings().get(0).slot() > timing.staticSlots())
                        .forEach(frame ->
                                latest.merge(frame.sender(), minislots.latestStart(frame.bytes()), Math::min)));
        return nodes.stream()
                .map(node -> latest.containsKey(node.name())
                        ? node.withParameters(
                                Map.of(ProtocolParameters.LATEST_TX, String.valueOf(latest.get(node.name()))))
                        : node)
                .toList();
    }
}
