package org.flexslot.coordinator;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Fault;
import org.flexslot.model.GatewayPart;
import org.flexslot.model.Packing;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.SlotCheck;
import org.flexslot.protocol.Result;
import org.flexslot.protocol.Task;
import org.flexslot.solver.Instance;

/** Checks a worker's result against its task before the plan sees it. Bounds cannot be checked, only schedules. */
final class ResultCheck {
    private final Instance instance;
    private final Network network;

    ResultCheck(Instance instance) {
        this.instance = instance;
        this.network = instance.network();
    }

    /** What is wrong with the result, if anything. */
    Optional<String> objection(Task task, Result result) {
        if (!answers(task, result)) {
            return Optional.of("it does not answer the task");
        }
        try {
            return faults(task, result).findFirst();
        } catch (IndexOutOfBoundsException e) {
            return Optional.of("it names signals or ECUs that do not exist");
        }
    }

    private static boolean answers(Task task, Result result) {
        if (task instanceof Task.FirstSchedule || task instanceof Task.BetaSchedule || task instanceof Task.Build) {
            return result instanceof Result.Scheduled
                    || (result instanceof Result.Outdone && !(task instanceof Task.FirstSchedule));
        } else if (task instanceof Task.Enumerate || task instanceof Task.Tabu) {
            return result instanceof Result.Found;
        } else if (task instanceof Task.Flatten || task instanceof Task.Relax) {
            return result instanceof Result.Counted;
        } else if (task instanceof Task.PackEcus pack) {
            return result instanceof Result.Packed packed
                    && packed.packings().stream().map(Packing::ecu).toList().equals(pack.ecus());
        } else if (task instanceof Task.Proof) {
            return result instanceof Result.Proved || result instanceof Result.Unavailable;
        }
        return (task instanceof Task.Survey && result instanceof Result.Surveyed)
                || (task instanceof Task.CahBatch && result instanceof Result.Assigned)
                || (task instanceof Task.Repack && result instanceof Result.Repacked);
    }

    private Stream<String> faults(Task task, Result result) {
        if (result instanceof Result.Scheduled scheduled) {
            return scheduleFaults(scheduled.schedule());
        } else if (result instanceof Result.Packed packed) {
            return packed.packings().stream().flatMap(this::packingFaults);
        } else if (result instanceof Result.Repacked repacked) {
            return imageFaults(((Task.Repack) task).part(), repacked.images());
        } else if (result instanceof Result.Assigned assigned) {
            return wiringFaults(assigned.assignment());
        } else if (result instanceof Result.Found found) {
            return found.candidates().stream().flatMap(candidate -> wiringFaults(candidate.assignment()));
        } else if (result instanceof Result.Proved proved) {
            return Stream.concat(
                    proved.packings().stream().flatMap(this::packingFaults),
                    proved.candidates().stream().flatMap(candidate -> wiringFaults(candidate.assignment())));
        }
        return Stream.empty();
    }

    private Stream<String> scheduleFaults(Schedule schedule) {
        Problem problem = instance.problem();
        if (problem.hasBaseline()
                && !(schedule.keySlots().containsAll(problem.keptKeySlots())
                        && new HashSet<>(schedule.placements()).containsAll(problem.kept()))) {
            return Stream.of("it moves what the baseline keeps");
        }
        return ScheduleCheck.checkAnyLength(network, schedule).stream().map(Fault::toString);
    }

    private Stream<String> wiringFaults(Assignment assignment) {
        return IntStream.range(0, network.ecus().size())
                .filter(ecu -> !network.ecu(ecu).role().allows(assignment.of(ecu)))
                .mapToObj(ecu -> "it wires " + network.ecu(ecu).name() + " to " + assignment.of(ecu));
    }

    private Stream<String> packingFaults(Packing packing) {
        int[] transmissions = packing.placements().stream()
                .filter(p -> p.sender() == packing.ecu() && p.channel() == Channel.A)
                .mapToInt(Placement::transmission)
                .toArray();
        if (transmissions.length != packing.placements().size()
                || !Arrays.equals(transmissions, instance.transmissionsOf(packing.ecu()))) {
            return Stream.of("it does not pack the signals of "
                    + network.ecu(packing.ecu()).name());
        }
        return frameFaults(instance.assignment(new BitSet()), packing.placements());
    }

    private Stream<String> imageFaults(GatewayPart part, List<Placement> images) {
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
                    || !ImageOrder.holds(part.originals().get(i), image)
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
