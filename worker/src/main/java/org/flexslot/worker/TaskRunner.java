package org.flexslot.worker;

import org.flexslot.protocol.Result;
import org.flexslot.protocol.Task;

/** Does the work of a task. Actors get one from outside, so that tests and benchmarks can replace it. */
@FunctionalInterface
public interface TaskRunner {
    TaskRunner STANDARD = (workspace, task, millisLeft) -> task instanceof Task.Proof proof
            ? ProofTasks.run(workspace, proof, millisLeft)
            : SearchTasks.run(workspace, task);

    Result run(Workspace workspace, Task task, long millisLeft);
}
