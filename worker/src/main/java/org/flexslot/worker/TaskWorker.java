package org.flexslot.worker;

import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.flexslot.model.schedule.Score;
import org.flexslot.protocol.OutOfMemory;
import org.flexslot.protocol.ToNode;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.ilp.IlpUnavailableException;
import org.flexslot.solver.search.Job;
import org.flexslot.solver.search.Workspace;
import org.flexslot.worker.highs.Highs;

/** Runs one task at a time, on a dispatcher made for long work. If a task throws, the actor reports it and restarts. */
final class TaskWorker {
    record Run(long run, Job job, Workspace workspace, long millisLeft, Score cutoff) {}

    sealed interface Outcome {}

    record Finished(Object result, long micros) implements Outcome {}

    record Threw(String reason) implements Outcome {}

    /** The ILP solver does not run on this machine. */
    record Unable(String reason) implements Outcome {}

    record Ended(ActorRef<Run> worker, long run, long job, Outcome outcome) implements ToNode {}

    private TaskWorker() {}

    static Behavior<Run> create(TaskRunner runner, ActorRef<ToNode> node) {
        Behavior<Run> working = Behaviors.receive((context, run) -> {
            Consumer<Outcome> report = outcome ->
                    node.tell(new Ended(context.getSelf(), run.run(), run.job().id(), outcome));
            long started = System.nanoTime();
            try {
                IlpSolver ilp = Highs.within(run.millisLeft(), run.workspace().instance()::isCancelled);
                Object result = runner.run(
                        run.workspace().forTask(ilp, run.cutoff()), run.job().task());
                report.accept(new Finished(result, (System.nanoTime() - started) / 1000));
            } catch (CancellationException e) {
                report.accept(new Threw("cancelled"));
            } catch (IlpUnavailableException e) {
                report.accept(new Unable(String.valueOf(e.getMessage())));
            } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
                report.accept(new Threw(OutOfMemory.describe(e)));
                // Wrapped, because Pekko would end the whole process on an Error.
                throw new IllegalStateException("task " + run.job().task().kind() + " failed", e);
            }
            return Behaviors.same();
        });
        return Behaviors.supervise(working).onFailure(SupervisorStrategy.restart());
    }
}
