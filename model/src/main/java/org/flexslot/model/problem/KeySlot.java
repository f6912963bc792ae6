package org.flexslot.model.problem;

/** The slot id that an ECU owns on all channels in every cycle, for its sync frames. */
public record KeySlot(int ecu, int slot) {}
