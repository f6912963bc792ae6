package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Cars;
import org.flexslot.model.Limits;
import org.flexslot.model.Networks;
import org.flexslot.model.Segment;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.result.Result;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Solves;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.compile.PayloadRules;
import org.flexslot.solver.ilp.IlpSolver;
import org.junit.jupiter.api.Test;

class RaceTest {
    @Property(seed = "1", tries = 150)
    void noPayloadsBoundExceedsItsOptimum(@ForAll long seed) {
        Network network = seed % 2 == 0 ? Networks.tinyPdus(seed) : Networks.tiny(seed);
        int stated = network.bus().payloadBits();
        int longer = stated + (network.bus().profile().hasPdus() ? 16 : 1);
        List<LowerBound> bounds = SenderBounds.byPayload(Instance.of(network), List.of(stated, longer));
        Network other = network.withBus(network.bus().withPayloadBits(longer));
        assertThat(bounds.get(0).slots())
                .isBetween(1, BruteForce.optimum(network, 100_000).orElse(Limits.SLOTS));
        assertThat(bounds.get(1).slots())
                .isBetween(1, BruteForce.optimum(other, 100_000).orElse(Limits.SLOTS));
    }

    /** One PDU of 20 bytes from each ECU: 22 bytes hold it with its update bit, and any more only lengthen the slots. */
    @Test
    void theShortestSegmentWinsAndBoundsRuleOutTheRest() {
        Database car = new Cars(2).cyclic(0, 160, 5, 1).cyclic(1, 160, 5, 0).build(Cluster.AUTO_PAYLOAD);
        Designs designs = designs(car);
        assertThat(designs.payloads()).startsWith(8 * 22).endsWith(Limits.PAYLOAD_BITS);
        Standings standings = SearchPlan.solve(designs, Solves.effort(1), IlpSolver.NONE);
        assertThat(standings.winner().orElseThrow().design()).isEqualTo(Design.of(8 * 22));
        assertThat(standings.designs()).hasSizeLessThanOrEqualTo(6);
        assertThat(standings.unsolved()).isZero();
    }

    @Test
    void aLongerPayloadIsTakenWhereOnlyThatHasEnoughBuffers() {
        Cars car = new Cars(2);
        IntStream.range(0, 24).forEach(n -> car.cyclic(n % 2, 64, 5, 1 - n % 2));
        Result free = Solves.solve(car.build(Cluster.AUTO_PAYLOAD), 0);
        int needed = free.verdict().buffers().stream()
                .mapToInt(BufferUse::withReuse)
                .max()
                .orElseThrow();
        Result limited = Solves.solve(
                car.buffers(new BufferLimits(needed - 1, List.of(), true)).build(Cluster.AUTO_PAYLOAD), 0);
        assertThat(limited.fits()).isTrue();
        assertThat(limited.network().bus().payloadBits())
                .isGreaterThan(free.network().bus().payloadBits());
    }

    /** Whatever stops the promising payloads, one that works when it is stated must not be missed. */
    @Property(seed = "1", tries = 12)
    void aFixedSegmentIsMetIfAnyPayloadMeetsIt(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Cars car = new Cars(5);
        IntStream.range(0, 60)
                .forEach(n -> car.cyclic(n % 5, random.nextInt(32, 200), 5 << random.nextInt(2), random.nextInt(5)));
        int slots = Solves.solve(car.build(8 * 160), 0).slots();
        Database open = car.build(Cluster.AUTO_PAYLOAD);
        Cluster c = open.cluster();
        Database fixed =
                open.withCluster(c.withProfile(c.profile().withSegment(new Segment.ToDesign(slots, List.of()))));
        Result result = Solves.solve(fixed, 0);
        assertThat(result.fits()).isTrue();
        assertThat(result.network().bus().payloadBits()).isLessThanOrEqualTo(8 * 160);
    }

    @Property(seed = "1", tries = 5)
    void adviceSolvesEveryPortAndEveryPayloadThatCouldWin(@ForAll long seed) {
        Cars car = new Cars(5);
        SplittableRandom random = new SplittableRandom(seed);
        IntStream.range(0, 30)
                .forEach(n -> car.cyclic(n % 5, random.nextInt(8, 64), 5 << random.nextInt(2), random.nextInt(5)));
        Problem problem = designs(car.build(128)).problem();
        List<Integer> payloads = PayloadRules.suitable(problem.network());
        Standings standings = SearchPlan.solve(
                new Designs(problem, payloads, false, Designs.Purpose.ADVICE), Solves.effort(0), IlpSolver.NONE);
        List<Design> solved =
                standings.designs().stream().map(BestSchedule::design).toList();
        assertThat(solved)
                .contains(
                        Design.of(128),
                        new Design(128, 2, List.of()),
                        new Design(128, 3, List.of()),
                        new Design(128, 4, List.of()));
        BestSchedule winner = standings.winner().orElseThrow();
        assertThat(winner.design().isPayloadOnly()).isTrue();
        List<LowerBound> bounds = SenderBounds.byPayload(Instance.of(problem), payloads);
        for (int p = 0; p < payloads.size(); p++) {
            if (!solved.contains(Design.of(payloads.get(p)))) {
                assertThat(micros(problem, payloads.get(p), bounds.get(p).slots()))
                        .isGreaterThanOrEqualTo(micros(problem, winner.design().payloadBits(), winner.slots()));
            }
        }
    }

    @Test
    void aPlanThatIsCutShortWithdrawsItsJobsAndPolishesTheLeader() {
        SearchPlan plan =
                new SearchPlan(designs(Cars.random(3, Cluster.AUTO_PAYLOAD)), Solves.effort(5), Optional.empty());
        Deque<Job> open = new ArrayDeque<>(plan.takeNewJobs());
        assertThat(plan.takeNews()).hasSize(1);
        while (plan.leader().isEmpty()) {
            run(plan, open.remove());
            open.addAll(plan.takeNewJobs());
        }
        Score before = plan.incumbent().score();
        plan.cutShort(StopReason.TIME_LIMIT);
        assertThat(plan.takeWithdrawnJobs())
                .containsExactlyInAnyOrderElementsOf(open.stream().map(Job::id).toList())
                .isNotEmpty();
        assertThat(plan.stopReason()).isEmpty();
        assertThat(plan.standings().winner())
                .as("there is a result even if the polish never comes")
                .isPresent();
        List<Job> last = plan.takeNewJobs();
        assertThat(last).extracting(job -> job.task().kind()).containsExactly("polish");
        run(plan, last.get(0));
        assertThat(plan.stopReason()).contains(StopReason.TIME_LIMIT);
        assertThat(before.beats(plan.standings().winner().orElseThrow().scored().score()))
                .isFalse();
    }

    private static void run(SearchPlan plan, Job job) {
        plan.complete(job.id(), job.task().run(Workspace.of(plan.problem(job.problem()))));
    }

    private static long micros(Problem problem, int payloadBits, int slots) {
        return new BusTiming(problem.network().bus().withPayloadBits(payloadBits), slots).staticSegmentMicros();
    }

    private static Designs designs(Database database) {
        return NetworkCompiler.compile(database, "", new Findings()).designs();
    }
}
