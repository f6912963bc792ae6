package org.flexslot.solver.search;

import java.util.stream.Stream;

/**
 * A piece of work. Its result depends on the task and the problem alone, so it may run anywhere and any number of times.
 * Tasks and their results are records, nested in the class that offers them.
 */
public interface Task<R> {
    /** The label in metrics and logs. */
    String kind();

    /** Runs on a worker. */
    R run(Workspace workspace);

    /** What is wrong with a result. Runs on any thread of the coordinator. */
    Stream<String> faults(ResultCheck check, R result);
}
