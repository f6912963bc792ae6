package org.flexslot.solver.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.check.Fault;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.model.schedule.SlotCheck;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.GatewayPart;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.slots.Candidate;

/** Checks a worker's result against its task before the plan sees it. Bounds cannot be checked, only schedules. */
public final class ResultCheck {
    private final Instance instance;
    private final Network network;

    public ResultCheck(Instance instance) {
        this.instance = instance;
        this.network = instance.network();
    }

    /** What is wrong with the result, if anything. */
    @SuppressWarnings("unchecked") // A result of another type fails the cast in the task's own method.
    public Optional<String> objection(Task<?> task, Object result) {
        try {
            return ((Task<Object>) task).faults(this, result).findFirst();
        } catch (ClassCastException e) {
            return Optional.of("it does not answer the task");
        } catch (IndexOutOfBoundsException e) {
            return Optional.of("it names signals or ECUs that do not exist");
        }
    }

    static Stream<String> countFaults(int slots) {
        return slots < 0 ? Stream.of("it counts " + slots + " slots") : Stream.empty();
    }

    Stream<String> demandFaults(List<Integer> demand) {
        return demand.size() == network.ecus().size()
                ? demand.stream().flatMap(ResultCheck::countFaults)
                : Stream.of("it has the demands of other ECUs");
    }

    Stream<String> candidateFaults(List<Candidate> candidates) {
        return candidates.stream().flatMap(candidate -> wiringFaults(candidate.assignment()));
    }

    Stream<String> scheduleFaults(Scored scored) {
        Schedule schedule = scored.schedule();
        Problem problem = instance.problem();
        if (problem.hasBaseline()
                && !(schedule.keySlots().containsAll(problem.keptKeySlots())
                        && new HashSet<>(schedule.placements()).containsAll(problem.kept()))) {
            return Stream.of("it moves what the baseline keeps");
        }
        List<Fault> faults = ScheduleCheck.checkAnyLength(problem, schedule);
        return faults.isEmpty() && !Score.of(problem, schedule).equals(scored.score())
                ? Stream.of("it misstates its score")
                : faults.stream().map(Fault::toString);
    }

    Stream<String> wiringFaults(Assignment assignment) {
        return IntStream.range(0, network.ecus().size())
                .filter(ecu -> !network.ecu(ecu).role().allows(assignment.of(ecu)))
                .mapToObj(ecu -> "it wires " + network.ecu(ecu).name() + " to " + assignment.of(ecu));
    }

    Stream<String> packingFaults(Packing packing) {
        int[] transmissions = packing.placements().stream()
                .filter(p -> p.sender() == packing.ecu() && p.channel() == Channel.A)
                .mapToInt(Placement::transmission)
                .toArray();
        if (transmissions.length != packing.placements().size()
                || !Arrays.equals(transmissions, instance.wholeOf(packing.ecu()))) {
            return Stream.of("it does not pack the signals of "
                    + network.ecu(packing.ecu()).name());
        }
        return frameFaults(instance.assignment(new BitSet()), packing.placements());
    }

    Stream<String> imageFaults(GatewayPart part, List<Placement> images) {
        if (images.size() != part.images().size()) {
            return Stream.of("it has other images than its part");
        }
        for (int i = 0; i < images.size(); i++) {
            Placement image = images.get(i);
            Placement before = part.images().get(i);
            int bin = part.slots().indexOf(image.slot());
            if (image.transmission() != before.transmission()
                    || !image.isImage()
                    || image.channel() != before.channel()
                    || bin < 0
                    || !instance.imageOrder()
                            .holds(
                                    network.transmission(image.transmission()),
                                    part.originals().get(i),
                                    image)
                    || (Cycles.of(network.transmission(image.transmission()).period(), image.cycle())
                                    & ~part.cycles().get(bin))
                            != 0) {
                return Stream.of("it misplaces the image of "
                        + network.transmission(before.transmission()).name());
            }
        }
        return frameFaults(part.assignment(), images);
    }

    private Stream<String> frameFaults(Assignment assignment, List<Placement> placements) {
        return SlotCheck.check(network, new Schedule(assignment, List.of(), placements)).stream()
                .map(Fault::toString);
    }
}
