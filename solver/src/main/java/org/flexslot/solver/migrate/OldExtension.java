package org.flexslot.solver.migrate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.Profile;
import org.flexslot.model.Segment;
import org.flexslot.model.database.Database;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.search.HeadStart;

/**
 * A checkpoint of version 2 for an existing bus holds only part of the schedule: the gaps were filled before its search,
 * and its problem had {@link StandIns} for the old frames. Both are done again here, and the hash says if they came out alike.
 */
public final class OldExtension {
    private final Compiled compiled;
    private final Problem problem;
    private final StandIns standIns;
    private final BufferLimits statedBuffers;

    /** The PDUs for today's problem: those that went into gaps, and then those of the search. */
    private final List<Grouping.Group> groups = new ArrayList<>();

    private final List<Placement> placements = new ArrayList<>();

    private OldExtension(Compiled compiled, Database old) {
        statedBuffers = old.cluster().profile().buffers();
        this.compiled = compiled;
        problem = OldCheckpoints.asKnownThen(compiled.problem());
        standIns = new StandIns(old, problem.network());
    }

    /** Takes the bus under the input's profile. Empty if the checkpoint is of other input. Its bound knew nothing of gaps, and is not taken over. */
    public static Optional<HeadStart> match(Compiled compiled, Database old, String hash, Schedule stored) {
        OldExtension extension = new OldExtension(compiled, old);
        List<Integer> searched = extension.fillGaps(new GreedyGaps(compiled.problem(), old));
        Problem then = extension.asStatedThen(searched);
        Grouping grouping = FrozenPdus.of(then);
        if (!grouping.applyTo(then).contentHash().equals(hash)) {
            return Optional.empty();
        }
        extension.addSearched(searched, grouping, stored);
        Schedule schedule = new Schedule(stored.assignment(), stored.keySlots(), extension.placements).sorted();
        return Optional.of(new HeadStart(
                compiled.network().bus().payloadBits(),
                schedule.withGrouping(new Grouping(extension.groups)),
                LowerBound.NONE));
    }

    /** The stand-ins, followed by these transmissions of today's problem. */
    private Problem asStatedThen(List<Integer> some) {
        Network network = problem.network();
        Profile profile = network.bus().profile();
        Segment.Existing segment = (Segment.Existing) profile.segment();
        Bus bus = network.bus()
                .withProfile(profile.withSegment(new Segment.Existing(
                                segment.slots(), standIns.reserved, segment.slotMicros(), segment.cycleCount()))
                        .withBuffers(statedBuffers));
        List<Transmission> all = Stream.concat(
                        standIns.transmissions.stream(), some.stream().map(network::transmission))
                .toList();
        int loose = (int) some.stream().filter(t -> t >= problem.wholeCount()).count();
        return new Problem(network.withBus(bus).withTransmissions(all), List.of(), standIns.placements)
                .withLoose(new Loose(loose, problem.loose().takenNames()));
    }

    private Grouping.Group today(Grouping.Group group, List<Integer> some) {
        return new Grouping.Group(
                group.bytes(),
                group.members().stream()
                        .map(t -> some.get(t - standIns.transmissions.size()))
                        .toList(),
                group.positions());
    }

    /** Returns the transmissions that were left for the search. */
    private List<Integer> fillGaps(GreedyGaps gaps) {
        List<Integer> all = IntStream.range(0, problem.network().transmissions().size())
                .boxed()
                .toList();
        List<Grouping.Group> formed = FrozenPdus.of(asStatedThen(all)).groups().stream()
                .map(group -> today(group, all))
                .toList();
        Network grouped = new Grouping(formed).applyTo(problem).network();
        List<Grouping.Group> byTransmission = formed.stream()
                .flatMap(group ->
                        Collections.nCopies(
                                problem.network()
                                        .transmission(group.members().get(0))
                                        .copies(),
                                group)
                                .stream())
                .toList();
        Set<Integer> placed = new HashSet<>();
        List<Integer> order = IntStream.range(0, grouped.transmissions().size())
                .boxed()
                .filter(t -> mayTakeAGap(grouped.transmission(t), t))
                .sorted(Comparator.<Integer>comparingInt(
                                t -> grouped.transmission(t).period())
                        .thenComparingInt(t -> -grouped.transmission(t).bits()))
                .toList();
        for (int t : order) {
            List<Placement> found = gaps.place(grouped.transmission(t));
            if (!found.isEmpty() && t < problem.wholeCount()) {
                placed.add(t);
                add(found, t);
            } else if (!found.isEmpty()) {
                add(found, problem.wholeCount() + groups.size());
                groups.add(byTransmission.get(t - problem.wholeCount()));
                placed.addAll(byTransmission.get(t - problem.wholeCount()).members());
            }
        }
        return all.stream().filter(t -> !placed.contains(t)).toList();
    }

    private boolean mayTakeAGap(Transmission sent, int index) {
        boolean hasWindow = problem.network().bus().profile().hasPdus()
                ? !sent.mayWrap()
                : compiled.signals().get(index).timing().hasWindow();
        return !sent.faultTolerant() && sent.copies() == 1 && !hasWindow;
    }

    private void addSearched(List<Integer> searched, Grouping grouping, Schedule stored) {
        List<Integer> whole =
                searched.stream().filter(t -> t < problem.wholeCount()).toList();
        int firstFormed = problem.wholeCount() + groups.size();
        grouping.groups().forEach(group -> groups.add(today(group, searched)));
        for (Placement p : stored.placements()) {
            int index = p.transmission() - standIns.transmissions.size();
            if (index >= 0) {
                add(List.of(p), index < whole.size() ? whole.get(index) : firstFormed + index - whole.size());
            }
        }
    }

    private void add(List<Placement> places, int transmission) {
        places.forEach(p -> placements.add(p.of(transmission)));
    }
}
