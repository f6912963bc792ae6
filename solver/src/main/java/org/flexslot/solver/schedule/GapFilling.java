package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Route;
import org.flexslot.model.problem.Transmission;

/**
 * Fills the gaps in the frames of an existing bus, before any new frame is made. The fastest and longest go first, each
 * into the slowest frame that serves it and there into the tightest run. Further tries shuffle that order, and the
 * one that leaves the least for new frames stays.
 */
final class GapFilling {
    /** The work of all tries for one sender, in pairs of a transmission and a gap. */
    private static final int WORK = 200_000;

    private static final int MOST_TRIES = 40;

    /** A place that is free: the frame's offset and update bit, and how many bits it leaves unused in its run. */
    private record Find(Gap gap, int offset, int updateBit, int slack) {}

    private final PartialSchedule partial;
    private final Network network;
    private final List<Gap> gaps;
    private final IdentityHashMap<Gap, BitSet> free = new IdentityHashMap<>();

    /** By transmission, where a frame of both channels has it already. */
    private final Map<Integer, Find> found = new HashMap<>();

    private final List<Placement> placements = new ArrayList<>();
    private long placedVolume;

    private GapFilling(PartialSchedule partial, List<Gap> gaps) {
        this.partial = partial;
        this.network = partial.instance().network();
        this.gaps = gaps;
        for (Gap gap : gaps) {
            BitSet bits = new BitSet();
            gap.runs().forEach(run -> bits.set(run.offset(), run.offset() + run.bits()));
            free.put(gap, bits);
        }
    }

    static void placeOriginals(PartialSchedule partial, int effort, SplittableRandom random) {
        fill(partial, sender -> sender != partial.instance().network().gateway(), effort, random);
    }

    /** All originals must have their places. */
    static void placeImages(PartialSchedule partial, int effort, SplittableRandom random) {
        fill(partial, sender -> sender == partial.instance().network().gateway(), effort, random);
    }

    private static void fill(PartialSchedule partial, IntPredicate isDue, int effort, SplittableRandom random) {
        Map<Integer, List<Gap>> bySender = partial.instance().problem().occupancy().gaps().stream()
                .filter(gap -> isDue.test(gap.sender()))
                .collect(Collectors.groupingBy(Gap::sender, TreeMap::new, Collectors.toList()));
        if (!bySender.isEmpty()) {
            Map<Integer, List<Route>> routes = Route.all(partial.instance().network(), partial.assignment()).stream()
                    .filter(route -> !partial.instance().problem().isLoose(route.transmission()))
                    .collect(Collectors.groupingBy(Route::sender));
            bySender.forEach(
                    (sender, own) -> fill(partial, own, routes.getOrDefault(sender, List.of()), effort, random));
        }
    }

    private static void fill(
            PartialSchedule partial, List<Gap> gaps, List<Route> routes, int effort, SplittableRandom random) {
        int tries = effort == 0 ? 1 : (int) Math.min(MOST_TRIES, 2 + WORK / (1 + (long) gaps.size() * routes.size()));
        // The least volume is not always the fewest slots, so some builds never see the plain order.
        boolean startsPlain = effort == 0 || random.nextBoolean();
        GapFilling best = new GapFilling(partial, gaps);
        for (int tried = 0; tried < tries; tried++) {
            partial.instance().checkCancelled();
            GapFilling filling = new GapFilling(partial, gaps);
            filling.order(routes, tried == 0 && startsPlain ? 0 : 2 * random.nextDouble(), random)
                    .forEach(filling::place);
            best = filling.placedVolume > best.placedVolume ? filling : best;
        }
        best.placements.forEach(partial::addToFrame);
    }

    private List<Route> order(List<Route> routes, double noise, SplittableRandom random) {
        double[] keys = routes.stream()
                .map(route -> network.transmission(route.transmission()))
                .mapToDouble(sent ->
                        8 * Math.log(sent.period()) - Math.log(sent.bits()) + 4 * noise * noise * random.nextDouble())
                .toArray();
        return IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> keys[r]))
                .map(routes::get)
                .toList();
    }

    private void place(Route route) {
        Transmission sent = network.transmission(route.transmission());
        Find earlier = found.get(route.transmission());
        Optional<Find> choice =
                earlier != null && !channelsIn(earlier.gap(), route).isEmpty()
                        ? Optional.of(earlier)
                        : gaps.stream()
                                .filter(gap -> !channelsIn(gap, route).isEmpty())
                                .flatMap(gap -> find(gap, sent).stream())
                                .min(Comparator.<Find>comparingInt(find ->
                                                -find.gap().sites().get(0).repetition())
                                        .thenComparingInt(Find::slack));
        choice.ifPresent(find -> {
            BitSet bits = requireNonNull(free.get(find.gap()));
            bits.clear(find.offset(), find.offset() + sent.paddedBits());
            if (find.updateBit() >= 0) {
                bits.clear(find.updateBit());
            }
            found.put(route.transmission(), find);
            for (Channel channel : channelsIn(find.gap(), route)) {
                Gap.Site site = find.gap().on(channel).orElseThrow();
                placements.add(network.placement(
                                route.transmission(),
                                route.sender(),
                                channel,
                                site.slot(),
                                cycleIn(site, route),
                                find.offset())
                        .withUpdateBit(find.updateBit()));
                placedVolume += sent.volume();
            }
        });
    }

    /** Those on which the frame would carry the route; none if it cannot. */
    private List<Channel> channelsIn(Gap gap, Route route) {
        Transmission sent = network.transmission(route.transmission());
        if (!gap.isPlain()
                && (sent.faultTolerant()
                        || !network.forwardedIn(sent, partial.assignment()).isEmpty())) {
            return List.of();
        }
        List<Channel> served = route.possibleChannels().stream()
                .filter(channel -> gap.on(channel)
                        .filter(site -> gap.couldHold(sent, site) && cycleIn(site, route) >= 0)
                        .isPresent())
                .toList();
        if (route.floats()) {
            return served.stream().limit(1).toList();
        }
        return served.equals(route.channels()) ? served : List.of();
    }

    /** The first base cycle that suits, or -1. */
    private int cycleIn(Gap.Site site, Route route) {
        Transmission sent = network.transmission(route.transmission());
        int first = site.cycleFor(sent);
        if (route.sender() != network.gateway() || first < 0) {
            return first;
        }
        Placement original = requireNonNull(
                partial.placement(route.transmission(), site.channel().other()));
        return IntStream.iterate(first, cycle -> cycle < sent.endCycle(), cycle -> cycle + site.repetition())
                .filter(cycle -> partial.instance().imageOrder().holdsInFrame(sent, original, site, cycle))
                .findFirst()
                .orElse(-1);
    }

    private Optional<Find> find(Gap gap, Transmission sent) {
        BitSet bits = requireNonNull(free.get(gap));
        Find best = null;
        for (Gap.Run run : gap.runs()) {
            int end = run.offset() + run.bits();
            for (int from = bits.nextSetBit(run.offset());
                    from >= 0 && from < end;
                    from = bits.nextSetBit(bits.nextClearBit(from))) {
                int to = Math.min(end, bits.nextClearBit(from));
                int offset = sent.mayStartAt(from) ? from : (from + 7) & ~7;
                int slack = to - from - sent.paddedBits();
                if (offset + sent.paddedBits() <= to && (best == null || slack < best.slack())) {
                    int updateBit = updateBit(bits, offset, sent);
                    best = updateBit < 0 && network.bus().profile().updateBits()
                            ? best
                            : new Find(gap, offset, updateBit, slack);
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** The last free bit outside the PDU, and if possible one of a byte that no PDU could use any more. */
    private int updateBit(BitSet bits, int offset, Transmission sent) {
        if (!network.bus().profile().updateBits()) {
            return Placement.NO_UPDATE_BIT;
        }
        IntPredicate isInFreeByte = bit -> bits.nextClearBit(bit & ~7) > (bit | 7);
        return bits.stream()
                .filter(bit -> bit < offset || bit >= offset + sent.bits())
                .boxed()
                .max(Comparator.<Integer, Boolean>comparing(bit -> !isInFreeByte.test(bit))
                        .thenComparing(bit -> bit))
                .orElse(Placement.NO_UPDATE_BIT);
    }
}
