package org.flexslot.solver.ilp;

/**
 * How far HiGHS came.
 *
 * @param solution the best one found, at worst the start
 * @param dualBound no solution is below this; infinite if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // Outcomes are never compared.
public record IlpOutcome(double[] solution, double dualBound, boolean optimal) {}
