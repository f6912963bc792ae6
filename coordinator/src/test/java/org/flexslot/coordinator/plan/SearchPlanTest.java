package org.flexslot.coordinator.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalInt;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Bus;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;
import org.junit.jupiter.api.Test;

class SearchPlanTest {
    @Property(seed = "2", tries = 3000)
    void theOptimumLiesBetweenTheBoundAndAValidSchedule(@ForAll long seed) {
        Network network = Networks.tiny(seed);
        Incumbent best = new PlanDriver(network, PlanDriver.effort(0, (seed & 1) == 0), seed)
                .finish()
                .incumbent();
        assertThat(ScheduleCheck.check(network, best.schedule().orElseThrow())).isEmpty();
        assertThat(BruteForce.optimum(network)).isBetween(best.bound().slots(), best.slots());
    }

    @Property(seed = "1", tries = 6)
    void neitherTheOrderOfResultsNorRestoringChangesTheOutcome(@ForAll long seed) {
        Network network = Networks.random(new SplittableRandom(seed), seed % 2 == 0 ? 9 : 40, 150, 32, 5);
        PlanSettings settings = new PlanSettings(seed % 3 == 0, seed, OptionalInt.of(1), false);
        Incumbent straight = new PlanDriver(network, settings, 1).finish().incumbent();
        Incumbent restored = new PlanDriver(network, settings, 2)
                .run(4)
                .saveAndRestore()
                .run(14)
                .saveAndRestore()
                .finish()
                .incumbent();
        assertThat(restored.schedule()).isEqualTo(straight.schedule());
        assertThat(restored.bound()).isEqualTo(straight.bound());
    }

    @Test
    void aLongEnumerationWaitsForTheFirstBuilds() {
        Network network = Generator.generate(new Recipe(Family.SAE3, Bus.of(5000, 32), 2000, 34, 2, 8, 0, 0, 1, 1));
        PlanDriver driver = new PlanDriver(network, PlanDriver.effort(0, true), 1).run(10);
        assertThat(driver.kindsRun).contains("relax", "build").doesNotContain("enumerate");
        assertThat(driver.run(3).kindsRun).contains("enumerate");
    }

    @Test
    void stopsAsSoonAsScheduleAndBoundMeet() {
        SearchPlan plan = new PlanDriver(
                        new Networks(16, 4).signal(2, 8, 1, 3).build(), PlanDriver.effort(1000, false), 1)
                .finish();
        assertThat(plan.stopReason()).contains(StopReason.OPTIMAL);
        assertThat(plan.position()).isLessThan(SearchPlan.TASKS_PER_ROUND);
    }

    @Test
    void aBoundAboveAValidScheduleIsNeverReported() {
        Incumbent best = new PlanDriver(Networks.tiny(1), PlanDriver.effort(0, false), 1)
                .finish()
                .incumbent();
        assertThatThrownBy(() -> best.raise(new LowerBound(best.slots() + 1, LowerBound.Source.ILP)))
                .hasMessageContaining("exceeds a valid schedule");
        assertThat(best.isOptimal()).isFalse();
    }
}
