package org.flexslot.model.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.dynamic.DynamicLoad;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.dynamic.ResponseTimes;
import org.flexslot.model.problem.Event;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Route;
import org.jspecify.annotations.Nullable;

/** Rule P9 in the solver's terms: the minislots that a static segment leaves, and which events are late in them. */
public final class DynamicSegment {
    /** Stands in for the overrun of a frame that may never be sent. */
    private static final double NEVER = 1000;

    /**
     * What misses its deadline.
     *
     * @param displaced how many PDUs of an existing bus were in time, and no longer are
     * @param overrun the sum of what all these take, each as a multiple of its limit
     */
    public record Lateness(List<Integer> events, int displaced, double overrun) {
        public int count() {
            return events.size() + displaced;
        }
    }

    private final Network network;
    private final List<Route> routes;
    private final DynamicLoad existing;
    private final Minislots minislots;
    private final int[] longestFrame;
    private final int[] latestTx;

    /** The existing ones, and then two for each event: on A and on B. */
    private final List<ResponseTimes.Hop> hops;

    private final List<ResponseTimes.Slot> existingSlots = new ArrayList<>();

    /** By hop of an event, the route that may use it. */
    private final @Nullable Route[] routeByHop;

    /** One of each set of variants that have the same events. */
    private final List<Integer> distinctVariants;

    public DynamicSegment(Problem problem, Schedule schedule) {
        network = problem.network();
        routes = Route.ofEvents(network, schedule.assignment());
        BusTiming timing = new BusTiming(network.bus(), schedule.slots());
        existing = problem.occupancy().dynamic().orElseGet(() -> DynamicLoad.empty(Minislots.of(timing)));
        minislots = existing.minislots().after(schedule.slots(), timing.slotMicros());
        longestFrame = new int[network.senders().size()];
        routeByHop = new Route[2 * network.events().size()];
        for (Route route : routes) {
            longestFrame[nodeOf(route)] =
                    Math.max(longestFrame[nodeOf(route)], eventOf(route).frameBytes());
            for (Channel channel : route.possibleChannels()) {
                routeByHop[2 * route.transmission() + channel.index()] = route;
            }
        }
        latestTx = IntStream.range(0, longestFrame.length)
                .map(this::chooseLatestTx)
                .toArray();
        hops = new ArrayList<>(existing.hops());
        for (int event = 0; event < network.events().size(); event++) {
            for (Channel channel : Channel.BOTH) {
                Route route = routeByHop[2 * event + channel.index()];
                boolean isImage = route != null && route.sender() == network.gateway();
                hops.add(new ResponseTimes.Hop(
                        network.events().get(event).timing().gap(), isImage ? hop(event, channel.other()) : -1));
            }
        }
        IntStream.range(0, existing.slots().size()).forEach(this::addExisting);
        Set<List<Boolean>> seen = new HashSet<>();
        distinctVariants = Arrays.stream(network.allVariants().toArray())
                .filter(variant -> seen.add(routes.stream()
                        .map(route -> route.variants().contains(variant))
                        .toList()))
                .boxed()
                .toList();
    }

    private int lostMinislots() {
        return existing.minislots().count() - minislots.count();
    }

    /** As late as its longest frame allows, but no later than it may on the bus that exists. */
    private int chooseLatestTx(int node) {
        return existing.latestTx().stream()
                .filter(known -> known.node().equals(network.senderName(node)))
                .mapToInt(known -> Math.max(0, known.minislot() - lostMinislots()))
                .reduce(minislots.latestStart(longestFrame[node]), Math::min);
    }

    private void addExisting(int index) {
        ResponseTimes.Slot slot = existing.slots().get(index);
        int latest = IntStream.range(0, latestTx.length)
                .filter(node -> longestFrame[node] > 0
                        && network.senderName(node).equals(existing.senders().get(index)))
                .map(node -> latestTx[node])
                .findFirst()
                .orElse(slot.latestTx() - lostMinislots());
        // A bus with one channel may call it B.
        Channel channel = network.bus().singleChannel() ? Channel.A : slot.channel();
        existingSlots.add(
                new ResponseTimes.Slot(channel, slot.index(), slot.cycles(), slot.minislots(), latest, slot.hops()));
    }

    private int hop(int event, Channel channel) {
        return existing.hops().size() + 2 * event + channel.index();
    }

    public Minislots minislots() {
        return minislots;
    }

    /** Each image comes right after its original. */
    public List<Route> routes() {
        return routes;
    }

    public List<ResponseTimes.Slot> existingSlots() {
        return existingSlots;
    }

    public Event eventOf(Route route) {
        return network.events().get(route.transmission());
    }

    /** Null if the event has no business on that channel. */
    public @Nullable Route routeOf(EventPlace place) {
        return routeByHop[2 * place.event() + place.channel().index()];
    }

    /** The sender whose controller sends it. */
    public int nodeOf(Route route) {
        return route.sender() == network.gateway() ? network.gatewayNode() : route.sender();
    }

    /** In bytes; 0 if the node sends no event. */
    public int longestFrame(int node) {
        return longestFrame[node];
    }

    public int latestTx(int node) {
        return latestTx[node];
    }

    /** About the pairs of frames that {@link #lateness} looks at. */
    public long work() {
        long frames = (long) routes.size() + existingSlots.size();
        return frames * (frames + 100) * distinctVariants.size();
    }

    /** An event without a place on a channel that needs it is late. */
    public Lateness lateness(List<EventPlace> places) {
        Bus bus = network.bus();
        ResponseTimes.Clock clock = new ResponseTimes.Clock(
                bus.cycleMicros(),
                Limits.CYCLES,
                minislots.micros(),
                bus.profile().gatewayDelayMicros());
        double[] shares = new double[network.events().size()];
        double[] existingShares = new double[existing.hops().size()];
        for (int variant : distinctVariants) {
            double[] responses = ResponseTimes.of(clock, hops, slots(places, variant));
            Arrays.setAll(responses, hop -> responses[hop] + bus.profile().ecuDelayMicros());
            for (Route route : routes) {
                if (route.variants().contains(variant)) {
                    shares[route.transmission()] = Math.max(
                            shares[route.transmission()],
                            response(route, responses) / eventOf(route).timing().limit());
                }
            }
            Arrays.setAll(
                    existingShares,
                    hop -> existing.limits().get(hop) == DynamicLoad.NO_LIMIT
                            ? 0
                            : Math.max(
                                    existingShares[hop],
                                    responses[hop] / existing.limits().get(hop)));
        }
        return new Lateness(
                IntStream.range(0, shares.length)
                        .filter(event -> shares[event] > 1)
                        .boxed()
                        .toList(),
                (int) Arrays.stream(existingShares).filter(share -> share > 1).count(),
                overrun(shares) + overrun(existingShares));
    }

    private static double overrun(double[] shares) {
        return Arrays.stream(shares)
                .filter(share -> share > 1)
                .map(share -> Math.min(NEVER, share))
                .sum();
    }

    private double response(Route route, double[] responses) {
        double first =
                responses[hop(route.transmission(), route.possibleChannels().get(0))];
        double second = route.possibleChannels().size() == 1 ? first : responses[hop(route.transmission(), Channel.B)];
        return route.floats() ? Math.min(first, second) : Math.max(first, second);
    }

    private List<ResponseTimes.Slot> slots(List<EventPlace> places, int variant) {
        List<ResponseTimes.Slot> slots = new ArrayList<>(existingSlots);
        for (EventPlace place : places) {
            Route route = requireNonNull(routeOf(place));
            if (route.variants().contains(variant)) {
                slots.add(new ResponseTimes.Slot(
                        place.channel(),
                        place.id() - minislots.staticSlots(),
                        place.cycles(),
                        minislots.ofFrame(eventOf(route).frameBytes()),
                        latestTx[nodeOf(route)],
                        List.of(hop(place.event(), place.channel()))));
            }
        }
        return slots;
    }
}
