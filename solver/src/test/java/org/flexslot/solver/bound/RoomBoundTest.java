package org.flexslot.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Networks;
import org.flexslot.model.Profile;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Occupancy;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Route;
import org.flexslot.model.problem.TakenSlot;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Solves;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.search.Incumbent;
import org.flexslot.solver.search.SearchPlan;

class RoomBoundTest {
    private static final int PAYLOAD = 3;

    @Property(seed = "1", tries = 300)
    void theOptimumLiesBetweenTheBoundAndTheSearch(@ForAll long seed) {
        Problem problem = problem(new SplittableRandom(seed));
        int bound = RoomBound.of(Instance.of(problem)).slots();
        Incumbent best = SearchPlan.solve(problem, Solves.effort(0), IlpSolver.NONE);
        assertThat(best.bound().slots()).isEqualTo(bound);
        assertThat(fits(problem, best.slots()))
                .as("brute force finds what the search does")
                .isTrue();
        assertThat(bound == problem.occupancy().highestSlot() || !fits(problem, bound - 1))
                .isTrue();
        Statistics.collect(bound > problem.occupancy().highestSlot() && bound == best.slots());
        Statistics.coverage(provenByRoom -> provenByRoom.check(true).count(count -> count > 50));
    }

    /** E0 is common, E1 and E2 are on A and B, and E3 is new. */
    private static Problem problem(SplittableRandom random) {
        Protocol protocol = Protocol.values()[random.nextInt(2)];
        Bus bus = new Bus(
                5000,
                PAYLOAD,
                Bus.DEFAULT_BIT_RATE,
                protocol,
                false,
                false,
                Profile.SIGNALS.withSegment(new Segment.Existing(50, List.of(), 40, Limits.CYCLES)));
        List<Role> roles = List.of(Role.COMMON, Role.PINNED_A, Role.PINNED_B, Role.FREE);
        List<Transmission> signals = new ArrayList<>();
        while (signals.size() < 3) {
            int sender = random.nextInt(4);
            int period = 1 << random.nextInt(2);
            signals.add(new Transmission(
                    "s" + signals.size(),
                    sender,
                    random.ints(random.nextInt(2), 0, 4)
                            .filter(ecu -> ecu != sender)
                            .boxed()
                            .toList(),
                    random.nextInt(1, PAYLOAD + 1),
                    Cadence.of(period, random.nextInt(4) == 0 ? period - 1 : 0, period),
                    sender == 0 && random.nextInt(4) == 0,
                    VariantSet.of(0),
                    Transmission.Alignment.ANY));
        }
        List<TakenSlot> taken = new ArrayList<>();
        List<Gap> gaps = new ArrayList<>();
        int highest = random.nextInt(1, 3);
        for (Channel channel : Channel.BOTH) {
            for (int slot = random.nextInt(1, highest + 1); slot <= highest; slot++) {
                int owner = List.of(0, 1 + channel.index(), 4).get(random.nextInt(3));
                int repetition = 1 << random.nextInt(2);
                int cycle = random.nextInt(repetition);
                taken.add(new TakenSlot(
                        channel,
                        slot,
                        Cycles.of(repetition, cycle),
                        protocol.sharesSlotsByCycle() ? TakenSlot.ANYBODY : owner,
                        List.of()));
                int used = random.nextInt(1, PAYLOAD + 1);
                if (used < PAYLOAD) {
                    gaps.add(new Gap(
                            owner,
                            List.of(new Gap.Site(channel, slot, cycle, repetition)),
                            true,
                            List.of(new Gap.Run(used, PAYLOAD - used)),
                            List.of()));
                }
            }
        }
        List<Ecu> ecus = IntStream.range(0, 4)
                .mapToObj(e -> new Ecu("E" + e, roles.get(e), VariantSet.of(0)))
                .toList();
        return Problem.of(Network.of(bus, "GW", List.of(VariantSet.SOLE_NAME), ecus, signals))
                .around(new Occupancy(highest, taken, gaps, List.of(), Optional.empty(), Occupancy.Listeners.NONE));
    }

    /** Tries every place for every transmission, and asks the check alone. */
    private static boolean fits(Problem problem, int slots) {
        return Networks.assignments(problem.network()).stream()
                .anyMatch(wiring -> place(problem, new Schedule(wiring, List.of(), List.of()), 0, slots));
    }

    private static boolean place(Problem problem, Schedule sofar, int next, int slots) {
        Network network = problem.network();
        if (next == network.transmissions().size()) {
            return true;
        }
        List<List<Placement>> ways = List.of(sofar.placements());
        for (Route route : Route.of(network, sofar.assignment(), next)) {
            List<List<Placement>> options = options(network, route, slots);
            ways = ways.stream()
                    .flatMap(head -> options.stream()
                            .map(option -> Stream.concat(head.stream(), option.stream())
                                    .toList()))
                    .toList();
        }
        Problem upToHere = problem.withNetwork(
                network.withTransmissions(network.transmissions().subList(0, next + 1)));
        return ways.stream()
                .map(sofar::withPlacements)
                .anyMatch(more -> ScheduleCheck.checkAnyLength(upToHere, more).isEmpty()
                        && place(problem, more, next + 1, slots));
    }

    private static List<List<Placement>> options(Network network, Route route, int slots) {
        Transmission sent = network.transmission(route.transmission());
        List<List<Placement>> options = new ArrayList<>();
        for (List<Channel> channels :
                route.floats() ? List.of(List.of(Channel.A), List.of(Channel.B)) : List.of(route.channels())) {
            for (int cell = 0; cell < slots * sent.period() * (PAYLOAD + 1 - sent.bits()); cell++) {
                int at = cell;
                options.add(channels.stream()
                        .map(channel -> network.placement(
                                route.transmission(),
                                route.sender(),
                                channel,
                                1 + at % slots,
                                at / slots % sent.period(),
                                at / slots / sent.period()))
                        .toList());
            }
        }
        return options;
    }
}
