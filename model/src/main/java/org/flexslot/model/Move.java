package org.flexslot.model;

/** A position of the baseline that could not stay, and why. */
public record Move(Placement from, String reason) {}
