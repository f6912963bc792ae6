package org.flexslot.solver.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.search.Incumbent;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.slots.LoadModel;

class KeySlotsTest {
    @Property(seed = "1", tries = 400)
    void everyVariantThatCanStartDoes(@ForAll long seed) {
        Network network = Networks.tiny(seed);
        Instance instance = Instance.of(network);
        Schedule quick = QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), 1, seed);
        Schedule stored = new Schedule(
                quick.assignment(),
                network.bus().singleChannel() ? List.of() : quick.keySlots().subList(0, 2),
                quick.placements());
        for (Schedule schedule : List.of(
                quick, PaperScheduler.schedule(instance, quick.assignment()), KeySlots.complete(instance, stored))) {
            assertThat(ScheduleCheck.check(network, schedule)).isEmpty();
            for (int variant : network.allVariants().toArray()) {
                long able = network.ecus().stream()
                        .filter(ecu -> ecu.variants().contains(variant)
                                && (ecu.isCommon() || network.bus().singleChannel()))
                        .count();
                assertThat(schedule.keySlots().stream()
                                .filter(key -> network.ecu(key.ecu()).variants().contains(variant))
                                .count())
                        .isGreaterThanOrEqualTo(
                                able < 2 ? 0 : Math.min(able, network.bus().singleChannel() ? 3 : 2));
            }
        }
    }

    @Property(seed = "1", tries = 150)
    void onOneChannelTheBoundCountsThemAndNoMore(@ForAll long seed) {
        Network network = LongStream.iterate(seed, next -> next * 31 + 7)
                .mapToObj(Networks::tiny)
                .filter(drawn -> drawn.bus().singleChannel())
                .findFirst()
                .orElseThrow();
        Incumbent best = SearchPlan.solve(
                Problem.of(network), new PlanSettings(false, 1, OptionalInt.of(1), false), IlpSolver.NONE);
        assertThat(BruteForce.optimum(network))
                .isBetween(best.bound().slots(), best.schedule().orElseThrow().slots());
    }
}
