package org.flexslot.solver.dynamic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Compiled;

/** Adds the event PDUs to a bus whose static segment is settled: their signals, their frames, and the senders' parameters. */
public final class DynamicSegment {
    private final Compiled compiled;
    private final Deployment deployment;
    private final Database bus;
    private final Minislots minislots;
    private final EventFrames events;

    private DynamicSegment(
            Compiled compiled,
            Assignment assignment,
            Deployment deployment,
            Map<String, Map<Channel, FrameTiming>> kept) {
        this.compiled = compiled;
        this.deployment = deployment;
        bus = deployment.database();
        minislots = Minislots.of(bus.cluster()).orElseThrow();
        events = new EventFrames(compiled, assignment, kept);
    }

    /**
     * Searches their places. The seed is fixed, so equal static segments get equal dynamic ones.
     *
     * @param kept by PDU and channel; each stays if its id is still a dynamic one, and free
     */
    public static Deployment plan(
            Compiled compiled,
            Assignment assignment,
            Deployment deployment,
            Map<String, Map<Channel, FrameTiming>> kept) {
        return compiled.events().pdus().isEmpty()
                ? deployment
                : new DynamicSegment(compiled, assignment, deployment, kept).plan();
    }

    /** Takes the places as they are, valid or not. A PDU without one gets no frame. */
    public static Deployment expand(
            Compiled compiled,
            Assignment assignment,
            Deployment deployment,
            Map<String, Map<Channel, FrameTiming>> stored) {
        if (compiled.events().pdus().isEmpty()) {
            return deployment;
        }
        DynamicSegment segment = new DynamicSegment(compiled, assignment, deployment, stored);
        return segment.deploy(segment.events.all().stream()
                .map(frame -> frame.kept()
                        .filter(at -> at.slot() > segment.bus.cluster().staticSlots()
                                && at.repetition() > 0
                                && at.baseCycle() >= 0))
                .toList());
    }

    private Deployment plan() {

        Map<String, Integer> latestTx = new HashMap<>();
        nodes().forEach(node ->
                node.parameter(ProtocolParameters.LATEST_TX).ifPresent(latest -> latestTx.put(node.name(), latest)));
        PlaceJudge judge = new PlaceJudge(events, bus, minislots, latestTx);
        List<Frame> fixed = bus.frames().stream()
                .filter(frame -> frame.timings().stream().anyMatch(at -> at.slot() > minislots.staticSlots()))
                .toList();
        Supplier<IdTable> table = () -> {
            IdTable ids =
                    new IdTable(minislots.staticSlots() + 1, compiled.network().allVariants());
            fixed.forEach(frame -> frame.timings()
                    .forEach(at ->
                            ids.block(compiled.network().bus().singleChannel() ? Channel.A : frame.channel(), at)));
            return ids;
        };
        return deploy(new IdSearch(compiled.network().bus(), events, table, judge::judge).search(judge.work()));
    }

    /** Each sender may start as late as its longest frame allows. On an existing bus it keeps values that suit its new frames. */
    private List<Node> nodes() {
        Map<String, Integer> longest = new HashMap<>();
        events.all().forEach(frame -> longest.merge(frame.node(), frame.bytes(), Math::max));

        return bus.nodes().stream()
                .map(node -> {
                    int bytes = longest.getOrDefault(node.name(), 0);
                    if (bytes == 0) {
                        return node;
                    }
                    int latest = minislots.latestStart(bytes);
                    if (bus.cluster().profile().isExistingBus()) {
                        bytes = Math.max(
                                bytes,
                                2
                                        * node.parameter(ProtocolParameters.DYNAMIC_PAYLOAD)
                                                .orElse(0));
                        latest = Math.min(
                                latest,
                                node.parameter(ProtocolParameters.LATEST_TX)
                                        .filter(stated -> stated > 0)
                                        .orElse(latest));
                    }
                    Map<String, String> parameters = new LinkedHashMap<>(node.parameters());
                    parameters.put(ProtocolParameters.DYNAMIC_PAYLOAD, Integer.toString(bytes / 2));
                    parameters.put(ProtocolParameters.LATEST_TX, Integer.toString(latest));
                    return node.withParameters(parameters);
                })
                .toList();
    }

    private Deployment deploy(List<Optional<FrameTiming>> places) {
        List<Pdu> pdus = compiled.events().pdus().stream()
                .map(event -> event.pdu().renumbered(signal -> bus.signals().size() + signal))
                .toList();
        Set<String> oldNames = bus.frames().stream().map(Frame::name).collect(Collectors.toSet());
        List<Frame> frames = new ArrayList<>(bus.frames());
        for (int variant : compiled.network().allVariants().toArray()) {
            for (int f = 0; f < places.size(); f++) {
                EventFrame frame = events.all().get(f);
                places.get(f)
                        .filter(at -> frame.variants().contains(variant))
                        .ifPresent(at -> frame.channels()
                                .forEach(channel -> frames.add(
                                        frame(frame, channel, at, pdus.get(frame.event()), variant, oldNames))));
            }
        }
        return new Deployment(
                new Database(
                        bus.cluster(),
                        bus.variants(),
                        nodes(),
                        Stream.concat(bus.signals().stream(), compiled.events().signals().stream())
                                .toList(),
                        Stream.concat(bus.messages().stream(), pdus.stream()).toList(),
                        frames),
                deployment.places(),
                deployment.pduPlaces(),
                deployment.gateway());
    }

    private Frame frame(EventFrame frame, Channel channel, FrameTiming at, Pdu pdu, int variant, Set<String> oldNames) {
        // An existing bus with one channel may call it B.
        Channel onBus = compiled.network().bus().singleChannel()
                ? bus.nodes().get(0).wiring().orElseThrow().home()
                : channel;
        String name = "Frame_" + at.label(channel);
        return new Frame(
                oldNames.contains(name) ? name + "_New" : name,
                frame.bytes(),
                Pdu.APPLICATION,
                onBus,
                List.of(at),
                frame.node(),
                events.readers(frame, channel, variant),
                List.of(new Frame.PduInstance(pdu, 0, SignalInstance.NONE)),
                compiled.network().hasVariants() ? VariantSet.of(variant) : VariantSet.NONE);
    }
}
