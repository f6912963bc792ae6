package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Route;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.repair.Repair;
import org.flexslot.solver.repair.Send;

/** Fits a small network into a given number of slots, with everything free to move but the assignment. */
public final class ScheduleSqueezer {
    private ScheduleSqueezer() {}

    /** Each seed also draws other ECUs for the key slots. Empty if this much work finds no schedule. */
    public static Optional<Schedule> squeeze(
            Instance instance, Assignment assignment, int slots, long work, long seed) {
        Network network = instance.network();
        SplittableRandom random = new SplittableRandom(seed);
        Function<List<Channel>, IntStream> free = channels -> IntStream.rangeClosed(1, slots)
                .filter(slot -> channels.stream()
                        .noneMatch(channel -> network.bus().profile().isReserved(channel, slot)));
        List<Send> sends = new ArrayList<>();
        for (int holder : KeySlots.draw(new PartialSchedule(instance, assignment), random)) {
            sends.add(Send.of(
                    new Route(
                            Send.KEY_SLOT,
                            holder,
                            network.ecu(holder).variants(),
                            network.bus().channels()),
                    free));
        }
        int keySlots = sends.size();
        Route.all(network, assignment).forEach(route -> sends.add(Send.of(route, free)));
        if (free.apply(network.bus().channels()).count() < keySlots
                || sends.stream().anyMatch(send -> send.sites().isEmpty())) {
            return Optional.empty();
        }
        Repair repair = new Repair(instance, sends, random);
        return repair.run(work).map(placements -> new Schedule(assignment, repair.keySlots(), placements));
    }
}
