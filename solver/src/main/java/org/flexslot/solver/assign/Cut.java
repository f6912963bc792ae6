package org.flexslot.solver.assign;

import org.flexslot.model.problem.Assignment;

/** An assignment with the payloads P_A and P_B that it puts on the channels. */
public record Cut(Assignment assignment, long payloadA, long payloadB) {}
