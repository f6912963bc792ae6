package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.BusTiming;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.Fault;
import org.flexslot.model.database.Deployment;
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
 * @param unmet the limits of cold-start nodes and buffers that no schedule was found to meet
 *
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
        List<BufferUse> buffers) {
    /** The schedule's length and the bound from this time on. */
    public record Step(double seconds, int slots, int lowerBound) {}

    /** A signal or image that left its position in the baseline. */
    public record Moved(String signal, boolean image, String from, String to, String reason) {}

    public Network network() {
        return input.network();
    }

    public boolean isOptimal() {
        return bound.slots() == schedule.slots();
    }

    /** Whether it is within every limit. */
    public boolean fits() {
        return timing().fits() && unmet.isEmpty();
    }

    public String status() {
        return isOptimal() ? "optimal" : "feasible";
    }

    public BusTiming timing() {
        return new BusTiming(network().bus(), schedule.slots());
    }

    /** The baseline's positions that are really different now. */
    public List<Moved> moved() {
        Map<Integer, List<Placement>> now = new HashMap<>();
        moves.orElse(List.of()).forEach(move -> now.put(move.from().transmission(), new ArrayList<>()));
        for (Placement placement : now.isEmpty() ? List.<Placement>of() : schedule.placements()) {
            Optional.ofNullable(now.get(placement.transmission())).ifPresent(list -> list.add(placement));
        }
        List<Moved> moved = new ArrayList<>();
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
        return moved;
    }
}
