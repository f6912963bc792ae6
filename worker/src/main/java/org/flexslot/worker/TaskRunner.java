package org.flexslot.worker;

import org.flexslot.solver.search.Task;
import org.flexslot.solver.search.Workspace;

/** Does the work of a task. Actors get one from outside, so that tests and benchmarks can replace it. */
@FunctionalInterface
public interface TaskRunner {
    TaskRunner STANDARD = (workspace, task) -> task.run(workspace);

    Object run(Workspace workspace, Task<?> task);
}
