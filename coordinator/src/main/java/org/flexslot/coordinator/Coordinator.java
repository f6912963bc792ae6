package org.flexslot.coordinator;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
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
import org.flexslot.protocol.MessageSender;
import org.flexslot.protocol.OutOfMemory;
import org.flexslot.protocol.ToCoordinator;
import org.flexslot.protocol.ToNode;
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
        DEADLINE,
        /** The polish has had its time. */
        LAST_CALL
    }

    private record Checked(Member member, Job job, Object result, Optional<String> objection)
            implements ToCoordinator {}

    private static final Duration TICK = Duration.ofMillis(250);
    /** How long a search that is cut short waits for its polish. */
    private static final Duration POLISH_TIME = Duration.ofMillis(600);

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
    private final Shipping shipping;
    private final Checkpointer checkpointer;
    private final SearchPlan plan;
    private final Map<Long, Integer> failures = new HashMap<>();
    private boolean started;
    private long staffedAt = Roster.now();
    private @Nullable StopReason stopAtFirstSchedule;

    /** Why the polish is waited for no longer than {@link #POLISH_TIME}. */
    private @Nullable StopReason cutBy;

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
        messages = new MessageSender(context.getSystem());
        log = new RunLog(request.listener(), request.startNanos());
        roster = new Roster(log);
        leases = roster.leases();
        checkpointer = new Checkpointer(request, log, checkers);
        plan = checkpointer.openPlan();
        shipping = new Shipping(plan::problem, messages);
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
            finish(StopReason.FAILED, OutOfMemory.describe(e));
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
                            .tell(new ToNode.Welcome(
                                    getContext().getSelf(), member.ticket, shipping.hashFor(member, Job.STATED))));
        } else if (message instanceof ToCoordinator.WantProblem want) {
            roster.heard(want.node()).ifPresent(member -> shipping.send(member, want.hash()));
        } else if (message == Timer.TICK) {
            onTick();
        } else if (message == Timer.LAST_CALL) {
            finishUnpolished(requireNonNull(cutBy));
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

    private void onDone(Member member, ToCoordinator.Done done) {
        leases.finish(done.node(), done.job(), Roster.now()).ifPresent(job -> {
            member.countTask(done.actor(), job.task().kind(), done.micros());
            ResultCheck check = plan.checkOf(job);
            getContext()
                    .pipeToSelf(
                            CompletableFuture.supplyAsync(() -> check.objection(job.task(), done.result()), checkers),
                            (objection, error) -> new Checked(
                                    member,
                                    job,
                                    done.result(),
                                    error == null ? objection : Optional.of(OutOfMemory.describe(error))));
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
    }

    /** Passes on what the plan has begun and what it has given up. */
    private void followPlan() {
        plan.takeNews().forEach(line -> log.tell(RunStatus.Level.PROGRESS, line));
        plan.takeNewJobs().forEach(leases::add);
        leases.withdraw(plan.takeWithdrawnJobs())
                .forEach((node, jobs) -> node.tell(new ToNode.Withdrawn(roster.memberAt(node).ticket, jobs)));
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
            followPlan();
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
            cutShort(reason);
        }
    }

    private void cutShort(StopReason reason) {
        plan.cutShort(reason);
        if (leases.searchers() == 0 || !started) {
            finishUnpolished(reason);
        } else if (cutBy == null) {
            cutBy = reason;
            timers.startSingleTimer(Timer.LAST_CALL, POLISH_TIME);
        }
    }

    /** Even a search that was over does not end for its own reason then, since a resumed run would write another schedule. */
    private void finishUnpolished(StopReason reason) {
        if (plan.stopReason().isEmpty()) {
            log.tell(RunStatus.Level.NOTICE, "the schedule is written without its last polish");
        }
        finish(reason, "");
    }

    private void observe() {
        log.observe(
                plan.incumbent(),
                () -> request.designs().payloads().size() == 1
                        ? ""
                        : plan.leader()
                                .map(best -> " of " + best.design().payloadBits() / 8 + " B")
                                .orElse(""));
    }

    private void advance() {
        if (stopAtFirstSchedule != null && plan.incumbent().schedule().isPresent()) {
            cutShort(stopAtFirstSchedule);
        }
        if (outcome.isDone()) {
            return;
        }
        observe();
        followPlan();
        skipUnprovable();
        if (!started && roster.readyRemoteNodes() >= request.staffing().minNodes()) {
            startClock();
        }
        if (plan.stopReason().isPresent()) {
            // HiGHS ends just before the deadline, which leaves the plan with nothing to do.
            boolean outOfTime = plan.stopReason().get() == StopReason.NO_PROGRESS && millisLeft() < 1000;
            finish(outOfTime ? StopReason.TIME_LIMIT : plan.stopReason().get(), "");

        } else if (started) {
            for (Leases.Grant<ActorRef<ToNode>> grant : leases.grant(Roster.now())) {
                Member member = roster.memberAt(grant.node());
                messages.send(
                        grant.node(),
                        new ToNode.Lease(
                                member.ticket,
                                grant.job(),
                                shipping.hashFor(member, grant.job().problem()),
                                millisLeft(),
                                plan.cutoff(grant.job())),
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
            observe();
            CompletableFuture<String> saving = checkpointer.saveLast(plan, reason);
            outcome.complete(
                    new RunOutcome(plan.standings(), reason, failure, publish(RunStatus.State.FINISHED), saving));
        }
    }

    private RunStatus publish(RunStatus.State state) {
        return log.publish(state, plan.position(), leases.waiting(), roster.status());
    }
}
