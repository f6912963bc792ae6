package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.flexslot.model.Cars;
import org.flexslot.model.Networks;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Scored;
import org.flexslot.protocol.Release;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.Built;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.StopReason;
import org.flexslot.solver.slots.Costs;
import org.flexslot.worker.NodeSettings;
import org.flexslot.worker.TaskRunner;
import org.flexslot.worker.WorkerNode;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
        assertThat(result.standings().winner().map(BestSchedule::schedule)).isEqualTo(undisturbed());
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
            return honest instanceof Built built && built.scored() != null && !lied.getAndSet(true)
                    ? new Built(
                            new Scored(
                                    built.scored().schedule().withPlacements(List.of()),
                                    built.scored().score()),
                            0,
                            0,
                            true,
                            Costs.UNKNOWN)
                    : honest;
        });
        assertThat(result.standings().winner().map(BestSchedule::schedule)).isEqualTo(undisturbed());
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
                        Designs.of(Problem.of(NETWORK), Designs.Purpose.MEASURE),
                        SETTINGS,
                        Optional.of(Duration.ofMillis(200)),
                        System.nanoTime(),
                        new RunRequest.Staffing(false, 0, Duration.ofMinutes(1)),
                        Optional.empty(),
                        Optional.empty(),
                        RunListener.SILENT),
                outcome));
        assertThat(outcome.join().reason()).isEqualTo(StopReason.TIME_LIMIT);
        assertThat(outcome.join().standings().winner()).isEmpty();
    }

    @Test
    void aRaceGivesTheSameOnActorsAndAllOfItIsTasks() {
        Designs designs = NetworkCompiler.compile(Cars.random(3, Cluster.AUTO_PAYLOAD), "", new Findings())
                .designs();
        connect(designs, TaskRunner.STANDARD);
        assertThat(outcome.join().standings()).isEqualTo(SearchPlan.solve(designs, SETTINGS, IlpSolver.NONE));
        assertThat(outcome.join().status().tasksByKind()).containsKeys("bound-payloads", "first-schedule", "polish");
    }

    /** Every task but the opening and the polish waits until it is called off, so only an interrupt can end this run. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInterruptCancelsRunningTasksAndDoesNotWaitForeverForThePolish(boolean polishHangs)
            throws InterruptedException {
        CountDownLatch hanging = new CountDownLatch(2);
        Set<String> quick = polishHangs
                ? Set.of("first-schedule", "survey", "flatten")
                : Set.of("first-schedule", "survey", "flatten", "polish");
        CountDownLatch polishStarted = new CountDownLatch(1);
        ActorRef<ToCoordinator> coordinator =
                connect(Designs.of(Problem.of(NETWORK), Designs.Purpose.BUILD), (workspace, task) -> {
                    if (task.kind().equals("polish")) {
                        polishStarted.countDown();
                    }
                    if (!quick.contains(task.kind())) {
                        hanging.countDown();
                        while (!workspace.instance().isCancelled()) {
                            LockSupport.parkNanos(1_000_000);
                        }
                        throw new CancellationException();
                    }
                    return task.run(workspace);
                });
        hanging.await();
        coordinator.tell(Coordinator.Interrupt.INSTANCE);
        assertThat(outcome.join().reason()).isEqualTo(StopReason.INTERRUPTED);
        assertThat(outcome.join().standings().winner()).isPresent();
        assertThat(polishStarted.await(60, TimeUnit.SECONDS))
                .as("both workers were freed for it")
                .isTrue();
    }

    @Test
    void anInterruptThatCostsAFinishedSearchItsPolishIsReportedAsOne() throws InterruptedException {
        CountDownLatch polishing = new CountDownLatch(1);
        ActorRef<ToCoordinator> coordinator =
                connect(Designs.of(Problem.of(NETWORK), Designs.Purpose.BUILD), (workspace, task) -> {
                    while (task.kind().equals("polish") && !workspace.instance().isCancelled()) {
                        polishing.countDown();
                        LockSupport.parkNanos(1_000_000);
                    }
                    return task.run(workspace);
                });
        polishing.await();
        coordinator.tell(Coordinator.Interrupt.INSTANCE);
        assertThat(outcome.join().reason()).isEqualTo(StopReason.INTERRUPTED);
        assertThat(outcome.join().status().events().toString()).contains("without its last polish");
    }

    @Test
    void aLackOfMemoryIsNamedWithItsRemedy() {
        assertThat(run(SETTINGS, (workspace, task) -> {
                            throw new OutOfMemoryError("staged");
                        })
                        .failure())
                .contains("-Xmx");
    }

    private ActorRef<ToCoordinator> connect(Designs designs, TaskRunner runner) {
        ActorRef<ToCoordinator> coordinator = KIT.spawn(Coordinator.create(
                new RunRequest(
                        designs,
                        SETTINGS,
                        Optional.empty(),
                        System.nanoTime(),
                        RunRequest.Staffing.LOCAL,
                        Optional.empty(),
                        Optional.empty(),
                        RunListener.SILENT),
                outcome));
        KIT.spawn(WorkerNode.create(NodeSettings.local(2, runner))).tell(new WorkerNode.Connect(coordinator));
        return coordinator;
    }

    private RunOutcome run(PlanSettings settings, TaskRunner runner) {
        ActorRef<ToCoordinator> coordinator =
                KIT.spawn(Coordinator.create(RunRequest.quiet(Problem.of(NETWORK), settings), outcome));
        KIT.spawn(WorkerNode.create(NodeSettings.local(2, runner))).tell(new WorkerNode.Connect(coordinator));
        return outcome.join();
    }

    private static Optional<Schedule> undisturbed() {
        return SearchPlan.solve(Problem.of(NETWORK), SETTINGS, IlpSolver.NONE)
                .schedule()
                .map(Schedule::sorted);
    }
}
