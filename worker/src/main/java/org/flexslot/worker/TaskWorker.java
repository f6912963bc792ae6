package org.flexslot.worker;

import java.util.concurrent.CancellationException;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.flexslot.model.Channel;
import org.flexslot.model.schedule.Score;
import org.flexslot.protocol.Job;
import org.flexslot.protocol.Result;
import org.flexslot.protocol.ToNode;
import org.jspecify.annotations.Nullable;

/** Runs one task at a time, on a dispatcher made for long work. If a task throws, the actor reports it and restarts. */
final class TaskWorker {
    record Run(long run, Job job, Workspace workspace, long millisLeft, Score cutoff) {}

    /** The end of a task: a result, or why there is none. */
    record Ended(
            ActorRef<Run> worker,
            long run,
            long job,
            long micros,
            @Nullable Result result,
            String failure) implements ToNode {}

    private TaskWorker() {}

    static Behavior<Run> create(TaskRunner runner, ActorRef<ToNode> node) {
        Behavior<Run> working = Behaviors.receive((context, run) -> {
            long started = System.nanoTime();
            long id = run.job().id();
            try {
                Result result =
                        screen(run, runner.run(run.workspace(), run.job().task(), run.millisLeft()));
                node.tell(
                        new Ended(context.getSelf(), run.run(), id, (System.nanoTime() - started) / 1000, result, ""));
            } catch (CancellationException e) {
                node.tell(new Ended(context.getSelf(), run.run(), id, 0, null, "cancelled"));
            } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
                node.tell(new Ended(context.getSelf(), run.run(), id, 0, null, e.toString()));
                // Wrapped, because Pekko would end the whole process on an Error.
                throw new IllegalStateException("task " + run.job().task().kind() + " failed", e);
            }
            return Behaviors.same();
        });
        return Behaviors.supervise(working).onFailure(SupervisorStrategy.restart());
    }

    private static Result screen(Run run, Result result) {
        if (result instanceof Result.Scheduled scheduled
                && !Score.of(run.workspace().instance().network(), scheduled.schedule())
                        .beats(run.cutoff())) {
            return new Result.Outdone(
                    scheduled.schedule().length(Channel.A), scheduled.schedule().length(Channel.B));
        }
        return result;
    }
}
