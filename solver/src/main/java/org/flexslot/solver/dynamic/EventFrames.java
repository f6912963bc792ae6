package org.flexslot.solver.dynamic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.Channel;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Route;
import org.flexslot.model.problem.Transmission;

/** Which frames the event PDUs need under an assignment, and who reads them. */
final class EventFrames {
    private final Compiled compiled;
    private final Network network;
    private final Assignment assignment;
    private final Map<String, Integer> ecus = new HashMap<>();
    private final List<EventFrame> frames = new ArrayList<>();
    private final Map<Integer, EventFrame> images = new HashMap<>();

    /** Takes the places that a baseline has, by the PDU's name and the channel. */
    EventFrames(Compiled compiled, Assignment assignment, Map<String, Map<Channel, FrameTiming>> kept) {
        this.compiled = compiled;
        this.assignment = assignment;
        network = compiled.network().withTransmissions(compiled.network().events());
        network.ecus().forEach(ecu -> ecus.put(ecu.name(), ecus.size()));
        long[] bytesOn = new long[2];
        for (Route route : Route.all(network, assignment)) {
            Compiled.Event event = compiled.events().pdus().get(route.transmission());
            Map<Channel, FrameTiming> before = kept.getOrDefault(event.pdu().name(), Map.of());
            Channel lighter = bytesOn[0] <= bytesOn[1] ? Channel.A : Channel.B;
            List<Channel> channels = !route.floats()
                    ? route.channels()
                    : List.of(
                            before.containsKey(lighter.other()) && !before.containsKey(lighter)
                                    ? lighter.other()
                                    : lighter);
            boolean isImage = route.sender() == network.gateway();
            EventFrame frame = new EventFrame(
                    route.transmission(),
                    network.senderName(isImage ? network.gatewayNode() : route.sender()),
                    channels,
                    route.variants(),
                    (event.pdu().bytes() + 1) & ~1,
                    event.timing(),
                    isImage ? frames.size() - 1 : -1,
                    Optional.ofNullable(before.get(channels.get(0))));
            channels.forEach(channel -> bytesOn[channel.index()] += frame.bytes());
            frames.add(frame);
            if (isImage) {
                images.put(frame.event(), frame);
            }
        }
    }

    /** Each image comes right after its original. */
    List<EventFrame> all() {
        return frames;
    }

    boolean isForwarded(EventFrame frame) {
        return images.containsKey(frame.event());
    }

    /** The nodes that take the frame from this channel in this variant. */
    List<String> readers(EventFrame frame, Channel channel, int variant) {
        Transmission sent = network.transmission(frame.event());
        Placement place = network.placement(
                frame.event(), frame.original() >= 0 ? network.gateway() : sent.sender(), channel, 0, 0, 0);
        BitSet readers = new BitSet();
        for (SignalInstance at :
                compiled.events().pdus().get(frame.event()).pdu().signals()) {
            Signal signal = compiled.events().signals().get(at.signal());
            if (Database.includes(signal.variants(), variant)) {
                for (String name : signal.receivers()) {
                    int receiver = ecus.getOrDefault(name, sent.sender());
                    if (receiver != sent.sender() && network.reads(receiver, place, assignment, variant)) {
                        readers.set(receiver);
                    }
                }
            }
        }
        EventFrame image = images.get(frame.event());
        if (frame.original() < 0 && image != null && image.variants().contains(variant)) {
            readers.set(network.gatewayNode());
        }
        return readers.stream().mapToObj(network::senderName).toList();
    }
}
