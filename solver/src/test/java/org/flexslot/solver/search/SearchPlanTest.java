package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Bus;
import org.flexslot.model.Networks;
import org.flexslot.model.Protocol;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;
import org.flexslot.solver.ilp.IlpSolver;
import org.junit.jupiter.api.Test;

class SearchPlanTest {
    @Property(seed = "2", tries = 1500)
    void theOptimumLiesBetweenTheBoundAndAValidSchedule(@ForAll long seed) {
        Network network = Networks.tiny(seed);
        Incumbent best = SearchPlan.solve(Problem.of(network), effort(0, false), IlpSolver.NONE);
        assertThat(ScheduleCheck.check(network, best.schedule().orElseThrow())).isEmpty();
        assertThat(BruteForce.optimum(network)).isBetween(best.bound().slots(), best.slots());
    }

    @Test
    void aLongEnumerationWaitsForTheFirstBuilds() {
        Network network = Generator.generate(new Recipe(Family.SAE3, Bus.of(5000, 32), 2000, 34, 2, 8, 0, 0, 1, 1));
        List<String> kinds = kindsRun(network, effort(0, true), 13);
        assertThat(kinds.subList(0, kinds.indexOf("enumerate"))).contains("relax", "build");
    }

    @Test
    void stopsAsSoonAsScheduleAndBoundMeet() {
        assertThat(kindsRun(new Networks(16, 4).signal(2, 8, 1, 3).build(), effort(1000, false), 1000))
                .hasSizeLessThan(SearchPlan.TASKS_PER_ROUND);
    }

    @Test
    void aBoundAboveAValidScheduleIsNeverReported() {
        Incumbent best = SearchPlan.solve(Problem.of(Networks.tiny(1)), effort(0, false), IlpSolver.NONE);
        assertThatThrownBy(() -> best.raise(new LowerBound(best.slots() + 1, LowerBound.Source.ILP)))
                .hasMessageContaining("exceeds a valid schedule");
        assertThat(best.isOptimal()).isFalse();
    }

    private static PlanSettings effort(int rounds, boolean prove) {
        return new PlanSettings(false, 1, OptionalInt.of(rounds), prove);
    }

    private static List<String> kindsRun(Network network, PlanSettings settings, int most) {
        Workspace workspace = Workspace.of(Problem.of(network));
        SearchPlan plan = plan(workspace, settings);
        Deque<Job> jobs = new ArrayDeque<>(plan.takeNewJobs());
        List<String> kinds = new ArrayList<>();
        while (kinds.size() < most && plan.stopReason().isEmpty()) {
            Job job = jobs.remove();
            kinds.add(job.task().kind());
            plan.complete(job.id(), job.task().run(workspace));
            jobs.addAll(plan.takeNewJobs());
        }
        return kinds;
    }

    @Test
    void withoutAnEffortASlowTaskHoldsUpNoOther() {
        Workspace workspace = Workspace.of(Problem.of(Networks.medium(1)));
        for (OptionalInt effort : List.of(OptionalInt.empty(), OptionalInt.of(1))) {
            SearchPlan plan = plan(workspace, new PlanSettings(false, 1, effort, false));
            Job second = plan.takeNewJobs().get(1);
            plan.complete(second.id(), second.task().run(workspace));
            assertThat(plan.position()).isEqualTo(effort.isEmpty() ? 1 : 0);
        }
    }

    @Property(seed = "1", tries = 40)
    void theOrderOfArrivalChangesNeitherThePapersStrategyNorAFixedEffort(@ForAll long seed, @ForAll boolean paper) {
        Problem problem = Problem.of(Networks.medium(seed));
        PlanSettings settings = paper ? new PlanSettings(true, 1, OptionalInt.empty(), false) : effort(0, false);
        Workspace workspace = Workspace.of(problem);
        SearchPlan plan = plan(workspace, settings);
        Deque<Job> jobs = new ArrayDeque<>(plan.takeNewJobs());
        while (plan.stopReason().isEmpty()) {
            Job newest = jobs.removeLast();
            plan.complete(newest.id(), newest.task().run(workspace));
            jobs.addAll(plan.takeNewJobs());
        }
        assertThat(plan.incumbent().schedule())
                .isEqualTo(SearchPlan.solve(problem, settings, IlpSolver.NONE).schedule());
    }

    @Property(seed = "1", tries = 60)
    void protocol3IsNeverLongerThan21(@ForAll long seed) {
        Network network = Networks.random(new SplittableRandom(seed), 5, 25, 16, 4);
        int[] slots = Stream.of(Protocol.V2_1, Protocol.V3_0)
                .map(protocol -> Problem.of(network.withBus(network.bus().withProtocol(protocol))))
                .mapToInt(problem -> SearchPlan.solve(problem, effort(0, false), IlpSolver.NONE)
                        .slots())
                .toArray();
        assertThat(slots[1]).isLessThanOrEqualTo(slots[0]);
    }

    private static SearchPlan plan(Workspace workspace, PlanSettings settings) {
        return new SearchPlan(
                Designs.of(workspace.instance().problem(), Designs.Purpose.MEASURE), settings, Optional.empty());
    }
}
