package org.flexslot.solver.search;

import java.util.stream.Stream;
import org.flexslot.model.schedule.Score;

/**
 * A piece of work. Its result depends on the task and the problem alone, so it may run anywhere and any number of
 * times. Tasks and their results are records, nested in the {@link Subsolver} that offers them.
 */
public interface Task<R> {
    /** The label in metrics and logs. */
    String kind();

    /** Runs on a worker. */
    R run(Workspace workspace);

    /** What is wrong with a result. Runs on any thread of the coordinator. */
    Stream<String> faults(ResultCheck check, R result);

    /** Takes a checked result. Runs on the plan's thread; with an effort, in the order in which the tasks were made. */
    void merge(SearchState state, R result);

    /** Takes what is worth keeping from a result whose turn will not come, because the search is cut short. */
    default void salvage(SearchState state, R result) {}

    /**
     * The score that a schedule must beat to change anything. It may only ever get stricter, so that the course is the
     * same whenever it is asked for.
     */
    default Score cutoff(SearchState state) {
        return Score.WORST;
    }
}
