package org.flexslot.model.database;

/** A signal, a message or a frame of the input that is not scheduled, and why. */
public record Skipped(String name, String reason) {}
