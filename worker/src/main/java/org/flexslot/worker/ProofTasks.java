package org.flexslot.worker;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.flexslot.protocol.Result;
import org.flexslot.protocol.Task;
import org.flexslot.solver.Arithmetic;
import org.flexslot.solver.ilp.PackingModel;
import org.flexslot.solver.ilp.SlotModel;
import org.flexslot.worker.highs.Highs;
import org.flexslot.worker.highs.HighsUnavailableException;
import org.flexslot.worker.highs.IlpOutcome;

/** Maps the ILP tasks to HiGHS. */
final class ProofTasks {
    /** HiGHS stops this long before the run does, so that its bound still arrives. */
    private static final long MARGIN_MILLIS = 700;

    private ProofTasks() {}

    static Result run(Workspace workspace, Task.Proof task, long millisLeft) {
        long started = System.nanoTime();
        DoubleSupplier secondsLeft = () -> (millisLeft - MARGIN_MILLIS) / 1e3 - (System.nanoTime() - started) / 1e9;
        try {
            return task instanceof Task.ProvePacking packing
                    ? provePacking(workspace, packing, secondsLeft)
                    : proveAssignment(workspace, (Task.ProveAssignment) task, secondsLeft);
        } catch (HighsUnavailableException e) {
            return new Result.Unavailable(String.valueOf(e.getMessage()));
        }
    }

    private static Result proveAssignment(Workspace workspace, Task.ProveAssignment task, DoubleSupplier secondsLeft) {
        SlotModel model = new SlotModel(
                workspace.instance(),
                workspace.loadModel(),
                SearchTasks.array(task.demand()),
                task.start(),
                task.knownBound());
        IlpOutcome outcome = Highs.solve(model.model(), secondsLeft, task.nodeLimit(), workspace::isCancelled);
        return new Result.Proved(
                Arithmetic.ceilBound(outcome.dualBound()), List.of(model.decode(outcome.solution())), List.of());
    }

    private static Result provePacking(Workspace workspace, Task.ProvePacking task, DoubleSupplier secondsLeft) {
        Optional<PackingModel> model = PackingModel.of(workspace.instance(), task.start(), task.leastDemand());
        if (model.isEmpty()) {
            return new Result.Proved(0, List.of(), List.of());
        }
        IlpOutcome outcome = Highs.solve(
                model.get().model(),
                () -> secondsLeft.getAsDouble() * task.timeShare(),
                task.nodeLimit(),
                workspace::isCancelled);
        return new Result.Proved(
                Arithmetic.ceilBound(outcome.dualBound()),
                List.of(),
                model.get().decode(outcome.solution()).stream().toList());
    }
}
