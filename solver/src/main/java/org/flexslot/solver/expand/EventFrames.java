package org.flexslot.solver.expand;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Route;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.DynamicSegment;
import org.flexslot.model.schedule.Schedule;

/** Adds the event PDUs to a bus that has its static segment: their signals, their frames, and the senders' parameters. */
public final class EventFrames {
    private final Compiled compiled;
    private final Network network;
    private final Schedule schedule;
    private final Database bus;
    private final DynamicSegment segment;
    private final Map<String, Integer> senders = new HashMap<>();
    private final Set<String> oldNames;

    private EventFrames(Compiled compiled, Schedule schedule, Database bus) {
        this.compiled = compiled;
        this.schedule = schedule;
        this.bus = bus;
        network = compiled.network();
        segment = new DynamicSegment(compiled.problem(), schedule);
        network.senders().forEach(sender -> senders.put(sender.name(), senders.size()));
        oldNames = bus.frames().stream().map(Frame::name).collect(Collectors.toSet());
    }

    /** A PDU without a place gets no frame. */
    public static Deployment add(Compiled compiled, Schedule schedule, Deployment deployment) {
        if (compiled.events().pdus().isEmpty()) {
            return deployment;
        }
        return new Deployment(
                new EventFrames(compiled, schedule, deployment.database()).whole(),
                deployment.places(),
                deployment.pduPlaces(),
                deployment.gateway());
    }

    private Database whole() {
        // An existing bus lists the signals that are to come already.
        List<Signal> signals = new ArrayList<>(bus.signals());
        Map<String, Integer> indices = new HashMap<>();
        signals.forEach(signal -> indices.put(signal.name(), indices.size()));
        compiled.events().signals().stream()
                .filter(signal -> indices.putIfAbsent(signal.name(), signals.size()) == null)
                .forEachOrdered(signals::add);
        List<Pdu> pdus = compiled.events().pdus().stream()
                .map(pdu -> pdu.renumbered(signal -> requireNonNull(
                        indices.get(compiled.events().signals().get(signal).name()))))
                .toList();
        List<Frame> frames = new ArrayList<>(bus.frames());
        for (int variant : network.allVariants().toArray()) {
            for (EventPlace place : schedule.events()) {
                Route route = requireNonNull(segment.routeOf(place));
                if (route.variants().contains(variant)) {
                    frames.add(frame(place, route, pdus.get(place.event()), variant));
                }
            }
        }
        return new Database(
                bus.cluster(),
                bus.variants(),
                bus.nodes().stream().map(this::withDynamicParameters).toList(),
                signals,
                Stream.concat(bus.messages().stream(), pdus.stream()).toList(),
                frames);
    }

    /** On an existing bus, a node keeps values that suit its new frames. */
    private Node withDynamicParameters(Node node) {
        Integer sender = senders.get(node.name());
        if (sender == null || segment.longestFrame(sender) == 0) {
            return node;
        }
        int words = segment.longestFrame(sender) / 2;
        if (compiled.problem().extendsABus()) {
            int ofOldFrames = bus.frames().stream()
                    .filter(frame -> frame.sender().equals(node.name())
                            && frame.timings().stream()
                                    .anyMatch(at -> at.slot() > bus.cluster().staticSlots()))
                    .mapToInt(frame -> (frame.bytes() + 1) / 2)
                    .max()
                    .orElse(0);
            words = Math.max(
                    words, node.parameter(ProtocolParameters.DYNAMIC_PAYLOAD).orElse(ofOldFrames));
        }
        Map<String, String> parameters = new LinkedHashMap<>(node.parameters());
        parameters.put(ProtocolParameters.DYNAMIC_PAYLOAD, Integer.toString(words));
        parameters.put(ProtocolParameters.LATEST_TX, Integer.toString(segment.latestTx(sender)));
        return node.withParameters(parameters);
    }

    private Frame frame(EventPlace place, Route route, Pdu pdu, int variant) {
        // An existing bus with one channel may call it B.
        Channel channel = network.bus().singleChannel()
                ? bus.nodes().get(0).wiring().orElseThrow().home()
                : place.channel();
        FrameTiming timing = new FrameTiming(place.id(), place.cycle(), place.repetition());
        return new Frame(
                Names.unused("Frame_" + timing.label(place.channel()), oldNames),
                segment.eventOf(route).frameBytes(),
                Pdu.APPLICATION,
                channel,
                List.of(timing),
                network.senderName(segment.nodeOf(route)),
                readers(place, route, variant),
                List.of(new Frame.PduInstance(pdu, 0, SignalInstance.NONE)),
                network.hasVariants() ? VariantSet.of(variant) : VariantSet.NONE);
    }

    /** A PDU may hold signals that a variant lacks. */
    private List<String> readers(EventPlace place, Route route, int variant) {
        Transmission sent = segment.eventOf(route).pdu();
        Placement placement = network.placement(place.event(), route.sender(), place.channel(), 0, 0, 0);
        BitSet readers = new BitSet();
        compiled.events().pdus().get(place.event()).signals().stream()
                .map(at -> compiled.events().signals().get(at.signal()))
                .filter(signal -> Database.includes(signal.variants(), variant))
                .flatMap(signal -> signal.receivers().stream())
                .map(name -> senders.getOrDefault(name, sent.sender()))
                .filter(receiver -> sent.receivers().contains(receiver)
                        && network.reads(receiver, placement, schedule.assignment(), variant))
                .forEach(readers::set);
        if (!placement.isImage()
                && network.forwardedIn(sent, schedule.assignment()).contains(variant)) {
            readers.set(network.gatewayNode());
        }
        return readers.stream().mapToObj(network::senderName).toList();
    }
}
