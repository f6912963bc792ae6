package org.flexslot.model.problem;

/** The slot id that a common ECU owns on both channels in every cycle, for its sync frames. */
public record KeySlot(int ecu, int slot) {}
