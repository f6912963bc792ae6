package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.worker.highs.Highs;
import org.junit.jupiter.api.Test;

/** Every bound against brute force. {@code -Dcases=100000}, {@code -DpduCases} and {@code -DlooseCases} run more than the quick share. */
class SoundnessTest {
    private static final int CASES = Integer.getInteger("cases", 900);
    private static final int PDU_CASES = Integer.getInteger("pduCases", 100);
    private static final int LOOSE_CASES = Integer.getInteger("looseCases", 100);
    private static final PlanSettings PROVING = new PlanSettings(false, 1, OptionalInt.of(0), true);

    @Test
    void theOptimumLiesBetweenEveryBoundAndAValidSchedule() {
        holdAgainstBruteForce(
                CASES, 0, seed -> Problem.of(seed % 3 == 0 ? Networks.tinyPdus(seed) : Networks.tiny(seed)));
    }

    /** Starts far from the seeds above, so that no case comes twice. */
    @Test
    void soItDoesWithPdus() {
        holdAgainstBruteForce(PDU_CASES, 1_000_000, seed -> Problem.of(Networks.tinyPdus(seed)));
    }

    @Test
    void andOverAllGroupingsOfLooseSignals() {
        holdAgainstBruteForce(LOOSE_CASES, 2_000_000, Networks::tinyLoose);
    }

    private static void holdAgainstBruteForce(int cases, long firstSeed, LongFunction<Problem> problems) {
        int settled = 0;
        int proven = 0;
        int reached = 0;
        long seed = firstSeed + Long.getLong("firstSeed", 0);
        for (int tried = 0; settled < cases; tried++, seed++) {
            assertThat(tried).as("too many cases are beyond brute force").isLessThan(2 * cases);
            Problem problem = problems.apply(seed);
            Network network = problem.network();
            OptionalInt optimum = BruteForce.optimum(problem, 100_000);
            if (optimum.isPresent()) {
                settled++;
                Incumbent best = SearchPlan.solve(problem, PROVING, Highs.within(600_000, () -> false));
                assertThat(ScheduleCheck.checkAnyLength(problem, best.schedule().orElseThrow()))
                        .as("seed " + seed)
                        .isEmpty();
                assertThat(optimum.getAsInt())
                        .as("seed " + seed)
                        .isBetween(best.bound().slots(), best.slots());
                reached += best.slots() == optimum.getAsInt() ? 1 : 0;
                proven += best.isOptimal() ? 1 : 0;
                if (seed % 10 == 0) {
                    assertThat(flowBound(network, best.schedule().orElseThrow()))
                            .as("seed " + seed)
                            .isBetween(1, best.slots());
                }
            }
        }
        System.out.println(
                proven + " of " + settled + " proven, " + reached + " at the optimum; the next seed is " + seed);
        assertThat(proven).isGreaterThan(cases * 3 / 4);
    }

    /** The search seldom needs this model on tiny networks, so it is also held against schedules of larger ones. */
    @Property(seed = "1", tries = 40)
    void theFlowModelAdmitsEveryValidSchedule(@ForAll long seed) {
        Network network = Networks.random(new SplittableRandom(seed), 5, 16, 16, 3);
        Incumbent best = SearchPlan.solve(
                Problem.of(network), new PlanSettings(false, 1, OptionalInt.of(1), false), IlpSolver.NONE);

        assertThat(flowBound(network, best.schedule().orElseThrow())).isBetween(best.slots() - 1, best.slots());
    }

    /** The higher of the coarse and the fine model, as a slot id. */
    private static int flowBound(Network network, Schedule schedule) {
        Workspace workspace =
                Workspace.of(Problem.of(network)).forTask(Highs.within(600_000, () -> false), Score.WORST);
        List<Integer> demand = Arrays.stream(workspace.leastDemand()).boxed().toList();
        return IntStream.of(1, 4)
                .map(resolution -> new SmallNetwork.ProveAssignment(
                                0,
                                new Candidate(schedule.assignment(), 0, 0),
                                demand,
                                resolution,
                                99,
                                1,
                                Integer.MAX_VALUE)
                        .run(workspace))
                .map(network.bus()::idOfSlot)
                .max()
                .orElseThrow();
    }
}
