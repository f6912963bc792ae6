package org.flexslot.model.schedule;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Cycles;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.PlacementTable;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.TakenCells;
import org.flexslot.model.problem.Transmission;

/** Whether a schedule takes only what a bus that exists leaves free. */
final class OccupancyCheck {
    private final Network network;
    private final TakenCells cells;
    private final ImageOrder imageOrder;
    private final PlacementTable placements;
    private final IdentityHashMap<Gap, List<Placement>> byGap = new IdentityHashMap<>();

    private OccupancyCheck(Problem problem, Schedule schedule) {
        network = problem.network();
        cells = new TakenCells(problem.occupancy());
        imageOrder = new ImageOrder(network.bus());
        placements = new PlacementTable(network);
        schedule.placements().forEach(placements::put);
    }

    static List<Fault> check(Problem problem, Schedule schedule) {
        if (problem.occupancy().slots().isEmpty()) {
            return List.of();
        }
        OccupancyCheck check = new OccupancyCheck(problem, schedule);
        return schedule.placements().stream()
                .flatMap(p -> check.fault(p).stream())
                .toList();
    }

    private Optional<Fault> fault(Placement p) {
        Transmission sent = network.transmission(p.transmission());
        Gap gap = cells.gapOf(p);
        if (gap == null) {
            return (Cycles.of(sent.period(), p.cycle()) & ~cells.freeFor(p.sender(), p.channel(), p.slot())) == 0
                    ? Optional.empty()
                    : Optional.of(Fault.of(Rule.R8, sent.name(), "is in a slot that is taken (" + p.position() + ")"));
        }
        List<Placement> neighbours = byGap.computeIfAbsent(gap, key -> new ArrayList<>());
        boolean isApart = neighbours.stream().allMatch(other -> areApart(p, other));
        neighbours.add(p);
        if (!isApart || !isWithin(p, gap)) {
            return Optional.of(
                    Fault.of(Rule.R7, sent.name(), "takes bits that its frame has in use (" + p.position() + ")"));
        }
        return isTimely(p, gap)
                ? Optional.empty()
                : Optional.of(
                        Fault.of(Rule.R2, sent.name(), "is in a frame that cannot carry it (" + p.position() + ")"));
    }

    private boolean isWithin(Placement p, Gap gap) {
        return gap.runs().stream().anyMatch(run -> run.holds(p.offset(), bits(p)))
                && (p.updateBit() < 0 || gap.runs().stream().anyMatch(run -> run.holds(p.updateBit(), 1)));
    }

    /** A frame of both channels holds a transmission once for both. */
    private boolean areApart(Placement a, Placement b) {
        if (a.transmission() == b.transmission()) {
            return a.offset() == b.offset() && a.updateBit() == b.updateBit();
        }
        return Collections.disjoint(takenBy(a), takenBy(b));
    }

    private Set<Integer> takenBy(Placement p) {
        return IntStream.concat(
                        IntStream.range(p.offset(), p.offset() + bits(p)),
                        IntStream.of(p.updateBit()).filter(bit -> bit >= 0))
                .boxed()
                .collect(Collectors.toSet());
    }

    private int bits(Placement p) {
        return network.transmission(p.transmission()).paddedBits();
    }

    private boolean isTimely(Placement p, Gap gap) {
        Transmission sent = network.transmission(p.transmission());
        Gap.Site site = gap.on(p.channel()).orElseThrow();
        Placement opposite = placements.opposite(p);
        if (gap.sender() != p.sender() || !gap.couldHold(sent, site)) {
            return false;
        } else if (opposite == null) {
            return true;
        } else if (p.isImage()) {
            return gap.isPlain() && imageOrder.holdsInFrame(sent, opposite, site, p.cycle());
        }
        return sent.faultTolerant() ? gap.isPlain() && gap.sites().size() == 2 : gap.isPlain() || !opposite.isImage();
    }
}
