package org.flexslot.solver.ilp;

/** Solves integer programs. Whoever provides it keeps the clock. */
@FunctionalInterface
public interface IlpSolver {
    /** For a workspace in which no ILP task may run. */
    IlpSolver NONE = (model, timeShare, nodeLimit) -> {
        throw new IlpUnavailableException("there is no ILP solver here.", null);
    };

    /**
     * Solves to a gap of zero, or until a limit; either way it returns a solution and a true bound.
     *
     * @param timeShare the part of the run's remaining time that it may take
     * @throws IlpUnavailableException if it cannot run on this machine
     */
    IlpOutcome solve(LinearModel model, double timeShare, int nodeLimit);
}
