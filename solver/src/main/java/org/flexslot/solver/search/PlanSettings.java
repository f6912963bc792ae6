package org.flexslot.solver.search;

import java.util.OptionalInt;

/**
 * What decides the course of a search.
 *
 * @param effort search rounds; if given, the result is the same on any number of workers
 */
public record PlanSettings(boolean paperOnly, long seed, OptionalInt effort, boolean prove) {}
