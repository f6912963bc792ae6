package org.flexslot.model;

/** The sizes that flexslot accepts. */
public final class Limits {
    public static final int SIGNALS = 500_000;
    public static final int ECUS = 512;
    public static final int VARIANTS = 256;
    /** The FlexRay cycle counter wraps here, so it is also the longest period. */
    public static final int CYCLES = 64;

    public static final int SLOTS = 1023;

    /** Of both segments together. */
    public static final int FRAME_IDS = 2047;

    public static final int EVENT_PDUS = 5000;

    /** The longest transmission start sequence in bits, and the longest idle phase of a dynamic slot in minislots. */
    public static final int START_BITS = 15;

    public static final int IDLE_PHASE = 2;
    public static final int SYNC_NODES = 15;
    public static final int PAYLOAD_BITS = 254 * 8;
    /** A network whose volume alone fills more slots than this is refused unsolved. */
    public static final int HOPELESS_SLOTS = 8 * SLOTS;

    private Limits() {}
}
