package org.flexslot.solver.search;

import org.flexslot.model.schedule.Score;

/** A task of a {@link Subsolver}, whose result goes into the search of one design. */
interface StrategyTask<R> extends Task<R> {
    /** Takes a checked result. Runs on the plan's thread; with an effort, in the order in which the tasks were made. */
    void merge(SearchState state, R result);

    /** Takes what is worth keeping from a result whose turn will not come, because the search is cut short. */
    default void salvage(SearchState state, R result) {}

    /**
     * The score that a schedule must beat to change anything. It may only ever get stricter, so that the course is the same
     * whenever it is asked for.
     */
    default Score cutoff(SearchState state) {
        return Score.WORST;
    }
}
