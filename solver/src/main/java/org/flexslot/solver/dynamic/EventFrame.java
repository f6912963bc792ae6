package org.flexslot.solver.dynamic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Event;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Route;
import org.flexslot.model.schedule.DynamicSegment;

/**
 * An event PDU on one channel, or under one id on both.
 *
 * @param node whose controller sends it
 * @param budget the microseconds that it may take: half of what the gateway leaves, if it is one of two hops
 * @param kept where a baseline has it
 */
record EventFrame(Route route, int node, List<Channel> channels, int bytes, double budget, Optional<EventPlace> kept) {
    /** Each image comes right after its original. One that may take either channel stays where it was, or takes the lighter. */
    static List<EventFrame> all(Problem problem, DynamicSegment segment, Assignment assignment) {
        Network network = problem.network();
        Map<Integer, EventPlace> kept = new HashMap<>();
        problem.keptEvents()
                .forEach(place -> kept.put(2 * place.event() + place.channel().index(), place));
        long[] bytesOn = new long[2];
        List<EventFrame> frames = new ArrayList<>();
        for (Route route : segment.routes()) {
            Event event = segment.eventOf(route);
            Function<Channel, Optional<EventPlace>> before =
                    channel -> Optional.ofNullable(kept.get(2 * route.transmission() + channel.index()));
            Channel lighter = bytesOn[0] <= bytesOn[1] ? Channel.A : Channel.B;
            List<Channel> channels = route.floats()
                    ? List.of(before.apply(lighter)
                            .or(() -> before.apply(lighter.other()))
                            .map(EventPlace::channel)
                            .orElse(lighter))
                    : route.channels();
            channels.forEach(channel -> bytesOn[channel.index()] += event.frameBytes());
            long limit = event.timing().limit() - network.bus().profile().ecuDelayMicros();
            double budget = network.forwardedIn(event.pdu(), assignment).isEmpty()
                    ? limit
                    : (limit - network.bus().profile().gatewayDelayMicros()) / 2.0;
            frames.add(new EventFrame(
                    route, segment.nodeOf(route), channels, event.frameBytes(), budget, before.apply(channels.get(0))));
        }
        return frames;
    }

    int event() {
        return route.transmission();
    }
}
