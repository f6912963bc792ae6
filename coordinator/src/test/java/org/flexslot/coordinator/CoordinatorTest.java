package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.protocol.Release;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.StopReason;
import org.flexslot.worker.NodeSettings;
import org.flexslot.worker.TaskRunner;
import org.flexslot.worker.WorkerNode;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class CoordinatorTest {
    private static final ActorTestKit KIT = ActorTestKit.create();
    private static final Network NETWORK = Networks.random(new SplittableRandom(5), 9, 150, 32, 5);
    private static final PlanSettings SETTINGS = PlanDriver.effort(0, false);

    private final CompletableFuture<RunOutcome> outcome = new CompletableFuture<>();

    @AfterAll
    static void stop() {
        KIT.shutdownTestKit();
    }

    @Test
    void aWorkerThatThrowsIsRestartedAndItsTaskRedone() {
        AtomicInteger calls = new AtomicInteger();
        RunOutcome result = run(SETTINGS, (workspace, task) -> {
            if (calls.incrementAndGet() <= 2) {
                throw new OutOfMemoryError("staged");
            }
            return task.run(workspace);
        });
        assertThat(result.best().schedule()).isEqualTo(undisturbed());
        assertThat(result.status().nodes().get(0).actors().stream()
                        .mapToLong(RunStatus.Actor::restarts)
                        .sum())
                .isEqualTo(2);
    }

    @Test
    void aFailureNeverLooksLikeNoSolution() {
        RunOutcome result = run(SETTINGS, (workspace, task) -> {
            throw new IllegalStateException("staged");
        });
        assertThat(result.reason()).isEqualTo(StopReason.FAILED);
        assertThat(result.failure()).contains("staged");
    }

    @Test
    void anInvalidScheduleIsLoggedAndIgnored() {
        AtomicBoolean lied = new AtomicBoolean();
        RunOutcome result = run(SETTINGS, (workspace, task) -> {
            Object honest = task.run(workspace);
            return honest instanceof Schedule s && !lied.getAndSet(true)
                    ? new Schedule(s.assignment(), s.keySlots(), List.of())
                    : honest;
        });
        assertThat(result.best().schedule()).isEqualTo(undisturbed());
        assertThat(result.status().events()).anyMatch(event -> event.text().contains("invalid result"));
    }

    @Test
    void aWorkerOfAnotherVersionIsRefused() {
        ActorRef<ToCoordinator> coordinator =
                KIT.spawn(Coordinator.create(RunRequest.quiet(Problem.of(NETWORK), SETTINGS), outcome));
        TestProbe<ToNode> node = KIT.createTestProbe();
        coordinator.tell(new ToCoordinator.Hello(node.ref(), "old", "0.0.1", 1, true));
        assertThat(node.expectMessageClass(ToNode.Refused.class, Duration.ofSeconds(30))
                        .reason())
                .contains("0.0.1", Release.VERSION);
        KIT.stop(coordinator);
    }

    @Test
    void withoutWorkersItWaitsUntilTheTimeLimit() {
        KIT.spawn(Coordinator.create(
                new RunRequest(
                        Problem.of(NETWORK),
                        SETTINGS,
                        Optional.of(Duration.ofMillis(200)),
                        System.nanoTime(),
                        new RunRequest.Staffing(false, 0, Duration.ofMinutes(1)),
                        Optional.empty(),
                        Optional.empty(),
                        RunListener.SILENT),
                outcome));
        assertThat(outcome.join().reason()).isEqualTo(StopReason.TIME_LIMIT);
        assertThat(outcome.join().best().schedule()).isEmpty();
    }

    private RunOutcome run(PlanSettings settings, TaskRunner runner) {
        ActorRef<ToCoordinator> coordinator =
                KIT.spawn(Coordinator.create(RunRequest.quiet(Problem.of(NETWORK), settings), outcome));
        KIT.spawn(WorkerNode.create(NodeSettings.local(2, runner))).tell(new WorkerNode.Connect(coordinator));
        return outcome.join();
    }

    private static Optional<Schedule> undisturbed() {
        return SearchPlan.solve(Problem.of(NETWORK), SETTINGS, IlpSolver.NONE).schedule();
    }
}
