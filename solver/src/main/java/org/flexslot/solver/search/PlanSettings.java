package org.flexslot.solver.search;

import java.util.OptionalInt;

/**
 * What decides the course of a search.
 *
 * @param effort search rounds; if given, the result is the same on any number of workers
 * @param isBrief whether it ends soon after its gains do
 */
public record PlanSettings(boolean paperOnly, long seed, OptionalInt effort, boolean prove, boolean isBrief) {
    public PlanSettings(boolean paperOnly, long seed, OptionalInt effort, boolean prove) {
        this(paperOnly, seed, effort, prove, false);
    }

    /** The same for a user who has set no time limit: brief, unless an effort or a proof is asked for. */
    public PlanSettings withoutStatedLimit() {
        return new PlanSettings(paperOnly, seed, effort, prove, effort.isEmpty() && !prove);
    }
}
