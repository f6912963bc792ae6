package org.flexslot.engine;

import com.typesafe.config.Config;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.flexslot.coordinator.Coordinator;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;
import org.flexslot.worker.NodeSettings;
import org.flexslot.worker.TaskRunner;
import org.flexslot.worker.WorkerNode;
import org.jspecify.annotations.Nullable;

/** An actor system with a node of worker actors, on which searches run one after the other. */
public final class Engine implements AutoCloseable {
    static final String SYSTEM_NAME = "flexslot";
    static final String NODE_NAME = "node";

    private static final String COORDINATOR_PREFIX = "coordinator-";

    private record Running(ActorSystem<Void> system, Optional<ActorRef<ToNode>> node) {}

    private final CompletableFuture<Running> running;
    private final boolean clustered;
    private final int workers;
    private int runs;
    private boolean interrupted;
    private @Nullable ActorRef<ToCoordinator> coordinator;

    /** The system starts in the background, so that input can be read meanwhile. */
    private Engine(int workers, TaskRunner runner, Optional<ClusterAddress> listen, Consumer<String> warn) {
        this.workers = workers;
        this.clustered = listen.isPresent();
        running = CompletableFuture.supplyAsync(
                () -> {
                    Config config = ActorConfig.base(workers);
                    ActorSystem<Void> system = listen.map(
                                    address -> CoordinatorRole.start(config, address, workers > 0, warn))
                            .orElseGet(() ->
                                    ActorSystem.create(Behaviors.empty(), SYSTEM_NAME, ActorConfig.local(config)));
                    return new Running(
                            system,
                            workers == 0
                                    ? Optional.empty()
                                    : Optional.of(system.systemActorOf(
                                            WorkerNode.create(NodeSettings.local(workers, runner)),
                                            NODE_NAME,
                                            Props.empty())));
                },
                task -> new Thread(task, "flexslot-start").start());
    }

    /** One JVM, no remoting, no open port. */
    public static Engine local(int workers) {
        return local(workers, TaskRunner.STANDARD);
    }

    public static Engine local(int workers, TaskRunner runner) {
        return new Engine(workers, runner, Optional.empty(), warning -> {});
    }

    /** The seed of a cluster that worker processes can join. */
    public static Engine cluster(int workers, ClusterAddress listen, Consumer<String> warn) {
        listen.tls().flatMap(TlsIdentity::outOfDate).ifPresent(why -> warn.accept("no worker can join. " + why));
        return new Engine(workers, TaskRunner.STANDARD, Optional.of(listen), warn);
    }

    /** Tells the newest of several coordinators that a receptionist lists. */
    static int runNumber(ActorRef<ToCoordinator> coordinator) {
        return Integer.parseInt(coordinator.path().name().substring(COORDINATOR_PREFIX.length()));
    }

    public int localWorkers() {
        return workers;
    }

    /** Runs a search to its end. Interrupting the calling thread ends it early, with the best schedule so far. */
    public RunOutcome run(RunRequest request) {
        Running started = await(running);
        CompletableFuture<RunOutcome> outcome = new CompletableFuture<>();
        ActorRef<ToCoordinator> actor = started.system()
                .systemActorOf(Coordinator.create(request, outcome), COORDINATOR_PREFIX + ++runs, Props.empty());
        started.node().ifPresent(node -> node.tell(new WorkerNode.Connect(actor)));
        if (clustered) {
            CoordinatorRole.announce(started.system(), actor);
        }
        synchronized (this) {
            coordinator = actor;
            if (interrupted) {
                interrupt();
            }
        }
        return await(outcome);
    }

    /** Ends the present search, and any later one, as soon as it has a schedule. */
    public synchronized void interrupt() {
        interrupted = true;
        if (coordinator != null) {
            coordinator.tell(Coordinator.Interrupt.INSTANCE);
        }
    }

    private <T> T await(CompletableFuture<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            interrupt();
            T value = await(future);
            Thread.currentThread().interrupt();
            return value;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        }
    }

    /** For a process that is about to end: only other processes need to hear of that. */
    public void abandon() {
        if (clustered) {
            close();
        }
    }

    /** Its threads are daemons, so nobody has to wait for them. */
    @Override
    public void close() {
        CompletableFuture<Void> closing = running.thenAccept(started -> {
                    if (clustered) {
                        CoordinatorRole.dismissWorkers(started.system());
                    }
                    started.system().terminate();
                })
                .exceptionally(neverStarted -> null);
        if (clustered) {
            closing.join();
        }
    }
}
