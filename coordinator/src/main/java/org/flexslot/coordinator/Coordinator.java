package org.flexslot.coordinator;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.flexslot.protocol.Chunk;
import org.flexslot.protocol.MessageSender;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.ResultCheck;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.StopReason;
import org.jspecify.annotations.Nullable;

/** Runs one search: leases the plan's jobs to the nodes, checks every result, and stops when the plan or the clock says. */
public final class Coordinator extends AbstractBehavior<ToCoordinator> {
    /** Ends the run with the best schedule so far. */
    public enum Interrupt implements ToCoordinator {
        INSTANCE
    }

    private enum Timer implements ToCoordinator {
        TICK,
        DEADLINE
    }

    private record Checked(Member member, Job job, Object result, Optional<String> objection)
            implements ToCoordinator {}

    private static final Duration TICK = Duration.ofMillis(250);
    /** A job that fails this often is a fault of flexslot, not of a machine. */
    private static final int MOST_FAILURES = 5;

    private static final int MOST_RESTARTS_PER_NODE = 3;

    private final RunRequest request;
    private final CompletableFuture<RunOutcome> outcome;
    private final TimerScheduler<ToCoordinator> timers;
    private final Executor checkers;
    private final MessageSender messages;
    private final RunLog log;
    private final Roster roster;
    private final Leases<ActorRef<ToNode>> leases;
    private final ResultCheck check;
    private final Lazy<String> hash;
    private final Lazy<List<Chunk>> problemChunks;
    private final Checkpointer checkpointer;
    private final SearchPlan plan;
    private final Map<Long, Integer> failures = new HashMap<>();
    private boolean started;
    private long staffedAt = Roster.now();
    private @Nullable StopReason stopAtFirstSchedule;

    private Coordinator(
            ActorContext<ToCoordinator> context,
            TimerScheduler<ToCoordinator> timers,
            RunRequest request,
            CompletableFuture<RunOutcome> outcome) {
        super(context);
        this.request = request;
        this.outcome = outcome;
        this.timers = timers;
        checkers = context.getSystem().dispatchers().lookup(DispatcherSelector.fromConfig("flexslot.check-dispatcher"));
        MessageSender sender = new MessageSender(context.getSystem());
        Lazy<String> contentHash = new Lazy<>(request.problem()::contentHash);
        messages = sender;
        hash = contentHash;
        problemChunks = new Lazy<>(() -> sender.chunks(new ToNode.Deliver(contentHash.get(), request.problem())));
        log = new RunLog(request.listener(), request.startNanos());
        roster = new Roster(log);
        leases = roster.leases();
        Instance instance = new Instance(request.problem(), () -> false);
        check = new ResultCheck(instance);
        checkpointer = new Checkpointer(request, instance, hash, log, checkers);
        plan = checkpointer.openPlan();
    }

    /** The actor stops when it has completed the outcome. */
    public static Behavior<ToCoordinator> create(RunRequest request, CompletableFuture<RunOutcome> outcome) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            try {
                return new Coordinator(context, timers, request, outcome).begin();
            } catch (RuntimeException | VirtualMachineError e) {
                outcome.completeExceptionally(e);
                return Behaviors.stopped();
            }
        }));
    }

    private Behavior<ToCoordinator> begin() {
        timers.startTimerWithFixedDelay(Timer.TICK, TICK);
        plan.reopenJobs().forEach(leases::add);
        if (request.staffing().minNodes() > 0) {
            log.tell(RunStatus.Level.NOTICE, "waiting for " + request.staffing().minNodes() + " worker process(es)");
        }
        return onMessage(Timer.TICK);
    }

    @Override
    public Receive<ToCoordinator> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(this::onMessage)
                .onSignal(PostStop.class, signal -> {
                    outcome.completeExceptionally(new IllegalStateException("the coordinator was stopped"));
                    return this;
                })
                .build();
    }

    private Behavior<ToCoordinator> onMessage(ToCoordinator message) {
        try {
            handle(message);
            advance();
        } catch (RuntimeException | VirtualMachineError e) {
            getContext().getLog().error("the coordinator failed", e);
            finish(StopReason.FAILED, e.toString());
        }
        return outcome.isDone() ? Behaviors.stopped() : this;
    }

    private void handle(Object message) {
        if (message instanceof ToCoordinator.Part part) {
            roster.heard(part.node())
                    .flatMap(member -> member.reassembly.add(part.chunk()))
                    .map(messages::decode)
                    .ifPresent(this::handle);
        } else if (message instanceof ToCoordinator.Done done) {
            member(done.node(), done.run()).ifPresent(member -> onDone(member, done));
        } else if (message instanceof Checked checked) {
            onChecked(checked);
        } else if (message instanceof ToCoordinator.Beat beat) {
            member(beat.node(), beat.run()).ifPresent(member -> roster.onBeat(member, beat));
            plan.expectSearchers(leases.searchers());
        } else if (message instanceof ToCoordinator.Failed failed) {
            member(failed.node(), failed.run()).ifPresent(member -> onFailed(member, failed));
        } else if (message instanceof ToCoordinator.Declined declined) {
            member(declined.node(), declined.run()).ifPresent(member -> onDeclined(member, declined));
        } else if (message instanceof ToCoordinator.Hello hello) {
            roster.admit(hello)
                    .ifPresent(member -> hello.node()
                            .tell(new ToNode.Welcome(getContext().getSelf(), member.ticket, hashFor(member))));
        } else if (message instanceof ToCoordinator.WantProblem want) {
            roster.heard(want.node()).ifPresent(this::sendProblem);
        } else if (message == Timer.TICK) {
            onTick();
        } else if (message == Timer.DEADLINE || message instanceof Interrupt) {
            stopEarly(message == Timer.DEADLINE ? StopReason.TIME_LIMIT : StopReason.INTERRUPTED);
        }
    }

    /** A node that speaks for a stay which has ended is told so, and will say hello again. */
    private Optional<Member> member(ActorRef<ToNode> node, long ticket) {
        Optional<Member> member = roster.heard(node).filter(known -> known.ticket == ticket);
        if (member.isEmpty()) {
            node.tell(new ToNode.Dismissed(ticket));
        }
        return member;
    }

    /** Within one process the problem is passed by reference, so hashing it would be wasted time. */
    private String hashFor(Member member) {
        return member.isLocal() ? "local-" + member.ticket : hash.get();
    }

    private void sendProblem(Member member) {
        if (member.isLocal()) {
            member.hello.node().tell(new ToNode.Deliver(hashFor(member), request.problem()));
        } else {
            problemChunks.get().forEach(chunk -> member.hello.node().tell(new ToNode.Part(chunk)));
        }
    }

    private void onDone(Member member, ToCoordinator.Done done) {
        leases.finish(done.node(), done.job(), Roster.now()).ifPresent(job -> {
            member.countTask(done.actor(), job.task().kind(), done.micros());
            getContext()
                    .pipeToSelf(
                            CompletableFuture.supplyAsync(() -> check.objection(job.task(), done.result()), checkers),
                            (objection, error) -> new Checked(
                                    member,
                                    job,
                                    done.result(),
                                    error == null ? objection : Optional.of(error.toString())));
        });
    }

    private void onChecked(Checked checked) {
        if (checked.objection().isPresent()) {
            String why =
                    "returned an invalid result for a " + checked.job().task().kind() + " task ("
                            + checked.objection().get() + ")";
            retry(checked.member(), checked.job(), why, true);
            return;
        }
        plan.complete(checked.job().id(), checked.result());
        plan.takeNewJobs().forEach(leases::add);
    }

    private void onDeclined(Member member, ToCoordinator.Declined declined) {
        leases.decline(declined.node(), declined.job());
        log.tell(
                RunStatus.Level.WARNING,
                "on worker " + member.name() + ", " + declined.reason()
                        + (leases.canProve()
                                ? " Another worker takes its ILP tasks."
                                : " The search goes on without it."));
    }

    /** The search must not wait for a solver that no worker has. */
    private void skipUnprovable() {
        for (Optional<Job> job = leases.takeUnprovable(); job.isPresent(); job = leases.takeUnprovable()) {
            plan.skip(job.get());
            plan.takeNewJobs().forEach(leases::add);
        }
    }

    private void onFailed(Member member, ToCoordinator.Failed failed) {
        member.countRestart(failed.actor());
        leases.finish(failed.node(), failed.job(), Roster.now())
                .ifPresent(job -> retry(
                        member,
                        job,
                        "failed in a " + job.task().kind() + " task (" + failed.reason() + ")",
                        member.restarts() >= MOST_RESTARTS_PER_NODE));
    }

    private void retry(Member member, Job job, String why, boolean distrust) {
        member.retries++;
        leases.add(job);
        int failed = failures.merge(job.id(), 1, Integer::sum);
        boolean banned = distrust && !member.isLocal();
        if (banned) {
            roster.ban(member, why);
        }
        if (failed >= MOST_FAILURES) {
            finish(StopReason.FAILED, "the workers " + why + " " + MOST_FAILURES + " times");
        } else if (banned && roster.isEmpty()) {
            finish(StopReason.FAILED, "the last worker, " + member.name() + ", " + why + ", and is shut out");
        } else if (!banned) {
            log.tell(RunStatus.Level.WARNING, "worker " + member.name() + " " + why + "; the task is done again");
        }
    }

    private void onTick() {
        roster.dropSilent();
        checkStaffing();
        leases.doubleOverdue(Roster.now());
        if (!outcome.isDone()) {
            checkpointer.saveIfDue(plan);
            publish(started ? RunStatus.State.SEARCHING : RunStatus.State.WAITING);
        }
    }

    private void checkStaffing() {
        RunRequest.Staffing staffing = request.staffing();
        if (started && !roster.isEmpty()) {
            staffedAt = Roster.now();
        } else if (Roster.now() - staffedAt > staffing.patience().toMillis()) {
            finish(
                    StopReason.FAILED,
                    "for " + staffing.patience().toSeconds() + " s there were " + roster.readyRemoteNodes() + " of the "
                            + (started ? 1 : staffing.minNodes())
                            + " worker process(es) needed. Start them with 'flexslot worker --join', or give a longer --worker-wait.");
        }
    }

    /** A schedule is what the user came for: a local run that has none yet ends with its first. */
    private void stopEarly(StopReason reason) {
        boolean isComing =
                started && stopAtFirstSchedule == null && request.staffing().awaitsFirstSchedule();
        plan.salvage();
        if (plan.incumbent().schedule().isEmpty() && isComing) {
            stopAtFirstSchedule = reason;
        } else {
            finish(reason, "");
        }
    }

    private void advance() {
        if (outcome.isDone()) {
            return;
        }
        skipUnprovable();
        log.observe(plan.incumbent());
        if (!started && roster.readyRemoteNodes() >= request.staffing().minNodes()) {
            startClock();
        }
        if (plan.stopReason().isPresent()) {
            // HiGHS ends just before the deadline, which leaves the plan with nothing to do.
            boolean outOfTime = plan.stopReason().get() == StopReason.NO_PROGRESS && millisLeft() < 1000;
            finish(outOfTime ? StopReason.TIME_LIMIT : plan.stopReason().get(), "");
        } else if (stopAtFirstSchedule != null && plan.incumbent().schedule().isPresent()) {
            finish(stopAtFirstSchedule, "");
        } else if (started) {
            for (Leases.Grant<ActorRef<ToNode>> grant : leases.grant(Roster.now())) {
                Member member = roster.memberAt(grant.node());
                messages.send(
                        grant.node(),
                        new ToNode.Lease(
                                member.ticket,
                                grant.job(),
                                millisLeft(),
                                plan.cutoff(grant.job().task())),
                        member.packings,
                        ToNode.Part::new);
            }
        }
    }

    private void startClock() {
        started = true;
        staffedAt = Roster.now();
        if (request.staffing().minNodes() > 0) {
            log.restartClock();
        }
        if (request.timeLimit().isPresent()) {
            timers.startSingleTimer(Timer.DEADLINE, Duration.ofMillis(Math.max(1, millisLeft())));
        }
    }

    private long millisLeft() {
        return request.timeLimit().map(limit -> limit.toMillis() - log.millis()).orElse(Long.MAX_VALUE / 2);
    }

    private void finish(StopReason reason, String failure) {
        if (!outcome.isDone()) {
            roster.dismissAll();
            log.observe(plan.incumbent());
            CompletableFuture<String> saving = checkpointer.saveLast(plan, reason);
            outcome.complete(
                    new RunOutcome(plan.incumbent(), reason, failure, publish(RunStatus.State.FINISHED), saving));
        }
    }

    private RunStatus publish(RunStatus.State state) {
        return log.publish(state, plan.position(), leases.waiting(), roster.status());
    }
}
