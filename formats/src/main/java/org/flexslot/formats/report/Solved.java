package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.BusChange;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Latency;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Move;
import org.flexslot.model.schedule.Schedule;

/**
 * A schedule with everything that is reported about it.
 *
 * @param moves present if there was a baseline
 * @param singleChannelBound the fewest slots that one channel could do with; 0 if unknown
 * @param slotsWithoutVariants the length found for one schedule of all signals; 0 if not compared
 * @param unmet the limits of cold-start nodes, buffers and events' deadlines that no schedule was found to meet
 * @param existing present if the schedule only adds to a bus that exists, all of which is in the deployment
 * @param changedParameters those that differ from the baseline's, with their old and new values
 * @param latencies the tightest first
 * @param movedEvents the event PDUs that left their place in the baseline
 */
public record Solved(
        Compiled input,
        Schedule schedule,
        Deployment deployment,
        LowerBound bound,
        Optional<List<Move>> moves,
        int singleChannelBound,
        int slotsWithoutVariants,
        List<Step> history,
        List<Fault> unmet,
        List<BufferUse> buffers,
        Optional<BusChange> existing,
        List<String> changedParameters,
        List<Latency> latencies,
        List<Moved> movedEvents) {
    /** The schedule's length and the bound from this time on. */
    public record Step(double seconds, int slots, int lowerBound) {}

    /** A signal or image that left its position in the baseline. */
    public record Moved(String signal, boolean image, String from, String to, String reason) {}

    public Network network() {
        return input.network();
    }

    /** The highest slot id in use. */
    public int slots() {
        return Math.max(
                schedule.slots(), existing.map(bus -> bus.before().slots()).orElse(0));
    }

    public int signalCount() {
        return input.events().signals().size()
                + (existing.isEmpty()
                        ? input.signals().size()
                        : (int) deployment.places().stream()
                                .mapToInt(SignalPlace::signal)
                                .distinct()
                                .count());
    }

    public boolean isOptimal() {
        return bound.slots() == slots();
    }

    /** Whether it is within every limit. */
    public boolean fits() {
        return timing().fits() && unmet.isEmpty();
    }

    public String status() {
        return isOptimal() ? "optimal" : "feasible";
    }

    public BusTiming timing() {
        return new BusTiming(network().bus(), slots());
    }

    /** The baseline's positions that are really different now. */
    public List<Moved> moved() {
        Map<Integer, List<Placement>> now = new HashMap<>();
        moves.orElse(List.of()).forEach(move -> now.put(move.from().transmission(), new ArrayList<>()));
        if (!now.isEmpty()) {
            for (Placement placement : schedule.placements()) {
                Optional.ofNullable(now.get(placement.transmission())).ifPresent(list -> list.add(placement));
            }
        }
        List<Moved> moved = new ArrayList<>();
        existing.ifPresent(bus -> bus.resent()
                .forEach(name -> moved.add(new Moved(
                        name,
                        false,
                        place(FramePlaces.of(bus.before(), ""), name),
                        place(deployment, name),
                        "its place no longer meets what the input asks of it or its message"))));
        for (Move move : moves.orElse(List.of())) {
            Placement from = move.from();
            List<Placement> places = now.getOrDefault(from.transmission(), List.of());
            if (!places.contains(from)) {
                String to = places.stream()
                        .filter(p -> p.isImage() == from.isImage())
                        .min(Comparator.comparing(p -> p.channel() != from.channel()))
                        .map(Placement::position)
                        .orElse("not sent");
                moved.add(new Moved(
                        network().transmission(from.transmission()).name(),
                        from.isImage(),
                        from.position(),
                        to,
                        move.reason()));
            }
        }
        moved.addAll(movedEvents);
        return moved;
    }

    /** Takes a baseline's dynamic places by PDU and channel. A PDU that is gone, or no longer needed there, has not moved. */
    public static List<Moved> movedEvents(Map<String, Map<Channel, FrameTiming>> before, Deployment now) {
        List<Moved> moved = new ArrayList<>();
        if (!before.isEmpty()) {
            for (PduPlace place :
                    FramePlaces.dynamic(now.database(), now.gateway()).pduPlaces()) {
                FrameTiming is = new FrameTiming(place.slot(), place.baseCycle(), place.repetition());
                FrameTiming was =
                        before.getOrDefault(place.pdu().name(), Map.of()).getOrDefault(place.channel(), is);
                Function<FrameTiming, String> text = at ->
                        place.channel().name() + at.slot() + ", cycle " + at.baseCycle() + " of " + at.repetition();
                if (!was.equals(is)) {
                    moved.add(new Moved(
                            place.pdu().name(),
                            place.sender().equals(now.gateway()),
                            text.apply(was),
                            text.apply(is),
                            was.slot() <= now.database().cluster().staticSlots()
                                    ? "the static segment has grown over its id"
                                    : "another frame has its id and cycles"));
                }
            }
        }
        return moved;
    }

    private static String place(Deployment bus, String signal) {
        return bus.places().stream()
                .filter(p -> bus.database().signal(p.signal()).name().equals(signal))
                .findFirst()
                .map(p -> new Placement(0, 0, false, p.channel(), p.slot(), p.baseCycle(), p.offset()).position())
                .orElse("the dynamic segment");
    }
}
