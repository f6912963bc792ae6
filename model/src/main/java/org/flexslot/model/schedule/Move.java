package org.flexslot.model.schedule;

import org.flexslot.model.problem.Placement;

/** A position of the baseline that could not stay, and why. */
public record Move(Placement from, String reason) {}
