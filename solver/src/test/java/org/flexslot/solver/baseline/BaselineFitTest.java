package org.flexslot.solver.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.Protocol;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.QuickSchedule;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.SlotEnumeration;
import org.junit.jupiter.api.Test;

class BaselineFitTest {
    @Property(seed = "1", tries = 200)
    void anUnchangedNetworkMovesNothing(@ForAll long seed) {
        Network network = Networks.medium(seed);
        Schedule old = solve(Problem.of(network), seed);
        BaselineFit fit = BaselineFit.of(network, baseline(old, Set.of()));
        assertThat(fit.moves()).isEmpty();
        assertThat(solve(fit.problem(), seed + 1).sorted()).isEqualTo(old.sorted());
    }

    /** Another random network with the same bus changes every sender, length, window, variant and role at once. */
    @Property(seed = "1", tries = 400)
    void afterAnyChangeEachPositionStaysOrIsListed(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network before = Networks.random(random, 7, 60, 32, 4);
        Network other = Networks.random(random, 7, 70, 32, 4);
        Network after = random.nextBoolean()
                ? other
                : random.nextBoolean()
                        ? before.withoutVariants()
                        : before.withBus(before.bus().withProtocol(Protocol.V2_1));
        Schedule old = solve(Problem.of(before), seed);
        BaselineFit fit = BaselineFit.of(after, baseline(old, Set.of()));
        Schedule next = solve(fit.problem(), seed);
        assertThat(ScheduleCheck.check(after, next)).isEmpty();
        Set<Placement> accounted = new HashSet<>(next.placements());
        fit.moves().forEach(move -> accounted.add(move.from()));
        assertThat(accounted).containsAll(old.placements());
        Instance instance = new Instance(fit.problem(), () -> false);
        assertThat(new SlotEnumeration(instance, new LoadModel(instance), SenderBounds.demand(instance))
                        .search(0, 1, 9999)
                        .get(0)
                        .slots())
                .isLessThanOrEqualTo(next.slots());
    }

    /** The optimum around a baseline of one sender, by trying every position for the one new signal. */
    @Property(seed = "1", tries = 500)
    void aSendersBoundKnowsWhetherANewSignalFits(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Networks signals = new Networks(4, 3);
        IntStream.range(0, 5).forEach(n -> signals.signal(2, random.nextInt(1, 5), 1 << random.nextInt(3)));
        Schedule old = solve(Problem.of(signals.build()), seed);
        Network next =
                signals.signal(2, random.nextInt(1, 5), 1 << random.nextInt(3)).build();
        Channel home = old.assignment().of(2).home();
        boolean fits = old.placements().stream()
                .flatMap(p ->
                        IntStream.range(0, 16).mapToObj(at -> next.placement(5, 2, home, p.slot(), at / 4, at % 4)))
                .anyMatch(added -> ScheduleCheck.check(
                                next,
                                new Schedule(
                                        old.assignment(),
                                        old.keySlots(),
                                        Stream.concat(old.placements().stream(), Stream.of(added))
                                                .toList()))
                        .isEmpty());
        Instance instance =
                new Instance(BaselineFit.of(next, baseline(old, Set.of())).problem(), () -> false);
        assertThat(SenderBounds.demand(instance)[2]).isEqualTo(old.slotsOf(2, home) + (fits ? 0 : 1));
    }

    @Test
    void aGrownSignalMovesAndItsNeighboursStay() {
        Schedule old = solve(
                Problem.of(new Networks(32, 3)
                        .signal(2, 8, 1)
                        .signal(2, 8, 1)
                        .signal(2, 8, 1)
                        .build()),
                1);
        Network grown = new Networks(32, 3)
                .signal(2, 20, 1)
                .signal(2, 8, 1)
                .signal(2, 8, 1)
                .build();
        assertThat(BaselineFit.of(grown, baseline(old, Set.of(0))).moves())
                .singleElement()
                .satisfies(move -> {
                    assertThat(move.from().transmission()).isZero();
                    assertThat(move.reason()).contains("share bits with s1");
                });
    }

    @Test
    void aNewVariantMovesTheOneSignalThatMeetsTwo() {
        Schedule old = solve(
                Problem.of(new Networks(16, 3)
                        .signal(2, 8, 1)
                        .signal(2, 8, 1)
                        .signal(2, 16, 1)
                        .in(1)
                        .build()),
                1);
        Network joined = new Networks(16, 3)
                .signal(2, 8, 1)
                .in(0, 2)
                .signal(2, 8, 1)
                .in(0, 2)
                .signal(2, 16, 1)
                .in(1, 2)
                .build();
        assertThat(BaselineFit.of(joined, baseline(old, Set.of())).moves())
                .extracting(move -> move.from().transmission())
                .containsExactly(2);
    }

    private static Schedule solve(Problem problem, long seed) {
        Instance instance = new Instance(problem, () -> false);
        return QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), 20, seed);
    }

    private static OldPositions baseline(Schedule schedule, Set<Integer> changed) {
        Map<Integer, Wiring> wirings = new TreeMap<>();
        schedule.assignment().wirings().forEach(wiring -> wirings.put(wirings.size(), wiring));
        return new OldPositions(wirings, schedule.keySlots(), schedule.placements(), changed);
    }
}
