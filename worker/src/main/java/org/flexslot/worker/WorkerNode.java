package org.flexslot.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.flexslot.protocol.KnownPackings;
import org.flexslot.protocol.MessageSender;
import org.flexslot.protocol.Reassembly;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.search.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Speaks for the worker actors of one process. It fetches each problem once, queues leases, and beats. It never
 * computes, so it stays responsive while every core is busy.
 */
public final class WorkerNode extends AbstractBehavior<ToNode> {
    /** Tells the node where the coordinator is. */
    public record Connect(ActorRef<ToCoordinator> coordinator) implements ToNode {}

    private enum Tick implements ToNode {
        INSTANCE
    }

    private static final Duration BEAT = Duration.ofMillis(500);
    /** Beats without a chunk, after which a problem is asked for again. */
    private static final int FETCH_PATIENCE = 20;

    private final NodeSettings settings;
    private final MessageSender messages;
    private final Reassembly reassembly = new Reassembly();
    private final KnownPackings packings = new KnownPackings();
    private final WorkerPool searchers;
    private final WorkerPool provers;
    private final ProblemShelf problems = new ProblemShelf();

    /** By job, the flag that cancels it. */
    private final Map<Long, AtomicBoolean> held = new LinkedHashMap<>();

    private @Nullable ActorRef<ToCoordinator> coordinator;
    private ToNode.@Nullable Welcome run;
    private boolean isReady;
    private int quietBeats;
    private int tasksDone;
    private boolean hasIlp = true;

    private WorkerNode(ActorContext<ToNode> context, NodeSettings settings) {
        super(context);
        this.settings = settings;
        messages = new MessageSender(context.getSystem());
        searchers = spawnPool(context, settings.runner(), "search", settings.searchers());
        provers = spawnPool(context, settings.runner(), "ilp", 1);
    }

    public static Behavior<ToNode> create(NodeSettings settings) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(Tick.INSTANCE, BEAT);
            return new WorkerNode(context, settings);
        }));
    }

    private static WorkerPool spawnPool(ActorContext<ToNode> context, TaskRunner runner, String kind, int count) {
        Props dispatcher = DispatcherSelector.fromConfig("flexslot." + kind + "-dispatcher");
        return new WorkerPool(IntStream.rangeClosed(1, count)
                .mapToObj(n -> context.spawn(TaskWorker.create(runner, context.getSelf()), kind + "-" + n, dispatcher))
                .toList());
    }

    @Override
    public Receive<ToNode> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(message -> {
                    handle(message);
                    return this;
                })
                .onSignal(PostStop.class, signal -> {
                    leaveRun();
                    return this;
                })
                .build();
    }

    private void handle(Object message) {
        if (message instanceof ToNode.Lease lease) {
            onLease(lease);
        } else if (message instanceof TaskWorker.Ended ended) {
            onEnded(ended);
        } else if (message instanceof ToNode.Part part) {
            quietBeats = 0;
            settings.listener().onContact();
            reassembly
                    .add(part.chunk())
                    .flatMap(bytes -> messages.decode(bytes, packings))
                    .ifPresent(this::handle);
        } else if (message instanceof Tick) {
            beat();
        } else if (message instanceof Connect connect && !connect.coordinator().equals(coordinator)) {
            leaveRun();
            coordinator = connect.coordinator();
            beat();
        } else if (message instanceof ToNode.Welcome welcome) {
            onWelcome(welcome);
        } else if (message instanceof ToNode.Deliver delivery) {
            onDelivery(delivery);
        } else if (message instanceof ToNode.Withdrawn withdrawn && isCurrent(withdrawn.run())) {
            cancel(withdrawn.jobs());
        } else if (message instanceof ToNode.Dismissed dismissed && isCurrent(dismissed.run())) {
            leaveRun();
        } else if (message instanceof ToNode.Refused refused) {
            leaveRun();
            coordinator = null;
            settings.listener().onRefused(refused.reason());
        } else if (message instanceof ToNode.Alive) {
            settings.listener().onContact();
        } else if (message instanceof ToNode.Closing) {
            settings.listener().onCoordinatorGone();
        }
    }

    private void onWelcome(ToNode.Welcome welcome) {
        if (welcome.coordinator().equals(coordinator) && !isCurrent(welcome.run())) {
            leaveRun();
            run = welcome;
            settings.listener().onNews("joined a run");
            isReady = problems.find(welcome.problemHash()).isPresent();
            if (isReady) {
                beat();
            } else {
                problems.await(welcome.problemHash(), List.of());
                fetch(welcome.problemHash());
            }
        }
    }

    private void fetch(String hash) {
        quietBeats = 0;
        requireNonNull(run)
                .coordinator()
                .tell(new ToCoordinator.WantProblem(getContext().getSelf(), hash));
    }

    private void onDelivery(ToNode.Deliver delivery) {
        problems.put(delivery.hash(), delivery.problem()).forEach(this::start);
        if (!isReady && run != null && delivery.hash().equals(run.problemHash())) {
            isReady = true;
            beat();
        }
    }

    private void beat() {
        ActorRef<ToNode> self = getContext().getSelf();
        if (run != null) {
            run.coordinator().tell(new ToCoordinator.Beat(self, run.run(), isReady, List.copyOf(held.keySet())));
            if (++quietBeats > FETCH_PATIENCE) {
                problems.awaited().forEach(this::fetch);
            }
        } else if (coordinator != null) {
            coordinator.tell(
                    new ToCoordinator.Hello(self, settings.name(), settings.version(), settings.searchers(), hasIlp));
        }
    }

    private void onLease(ToNode.Lease lease) {
        if (isCurrent(lease.run()) && held.putIfAbsent(lease.job().id(), new AtomicBoolean()) == null) {
            start(lease);
        }
    }

    private void start(ToNode.Lease lease) {
        AtomicBoolean cancelled = held.get(lease.job().id());
        if (cancelled == null) {
            return;
        }
        Optional<Workspace> workspace = problems.find(lease.problemHash());
        if (workspace.isPresent()) {
            (lease.job().needsIlp() ? provers : searchers)
                    .add(lease, workspace.get().cancelledBy(cancelled::get));
        } else if (problems.await(lease.problemHash(), List.of(lease))) {
            fetch(lease.problemHash());
        }
    }

    private void cancel(List<Long> jobs) {
        jobs.stream().map(held::remove).filter(Objects::nonNull).forEach(flag -> flag.set(true));
        searchers.dropCancelled();
        provers.dropCancelled();
    }

    private void onEnded(TaskWorker.Ended ended) {
        searchers.release(ended.worker());
        provers.release(ended.worker());
        if (run == null || !isCurrent(ended.run()) || held.remove(ended.job()) == null) {
            return;
        }
        ActorRef<ToNode> self = getContext().getSelf();
        String actor = ended.worker().path().name();
        if (ended.outcome() instanceof TaskWorker.Finished finished) {
            tasksDone++;
            messages.send(
                    run.coordinator(),
                    new ToCoordinator.Done(self, ended.run(), ended.job(), actor, finished.micros(), finished.result()),
                    new KnownPackings(),
                    chunk -> new ToCoordinator.Part(self, chunk));
        } else if (ended.outcome() instanceof TaskWorker.Unable unable) {
            hasIlp = false;
            settings.listener().onNews(unable.reason());
            run.coordinator().tell(new ToCoordinator.Declined(self, ended.run(), ended.job(), unable.reason()));
        } else if (ended.outcome() instanceof TaskWorker.Threw threw) {
            settings.listener().onNews(actor + " failed and was restarted: " + threw.reason());
            run.coordinator().tell(new ToCoordinator.Failed(self, ended.run(), ended.job(), actor, threw.reason()));
        }
    }

    private boolean isCurrent(long id) {
        return run != null && run.run() == id;
    }

    private void leaveRun() {
        if (run != null) {
            settings.listener().onNews("left the run after " + tasksDone + " tasks; waiting for the next");
        }
        cancel(List.copyOf(held.keySet()));
        problems.stopWaiting();
        run = null;
        isReady = false;
        tasksDone = 0;
    }
}
