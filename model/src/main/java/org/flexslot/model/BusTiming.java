package org.flexslot.model;

/**
 * The timing of a cycle that holds a number of static slots, after the FlexRay 2.1 constraints. Lengths are in
 * macroticks unless their name says otherwise.
 */
public record BusTiming(Bus bus, int staticSlots) {
    public static final int TRANSMISSION_START_BITS = 9;
    public static final int ACTION_POINT_OFFSET = 2;
    public static final int MINISLOT = 5;
    public static final int LONGEST_CYCLE_MICROS = 16_000;
    public static final double CLOCK_DEVIATION = 0.0015;

    private static final int FRAME_OVERHEAD_BITS = 83;
    private static final int IDLE_DELIMITER_BITS = 11;
    private static final double PROPAGATION_MICROS = 0.4;
    private static final int MOST_MINISLOTS = 7986;

    /** FlexRay needs two static slots even if the schedule fills fewer. */
    public BusTiming {
        staticSlots = Math.max(2, staticSlots);
    }

    /** The length of a static slot for any macrotick. */
    public static int slotLength(int payloadWords, double bitMicros, double macrotickMicros) {
        int bits = TRANSMISSION_START_BITS + FRAME_OVERHEAD_BITS + 20 * payloadWords + IDLE_DELIMITER_BITS;
        double micros = bits * bitMicros * (1 + CLOCK_DEVIATION) + PROPAGATION_MICROS;
        return 2 * ACTION_POINT_OFFSET + (int) Math.ceil(micros / (macrotickMicros * (1 - CLOCK_DEVIATION)));
    }

    public int slotLength() {
        return slotLength(bus.payloadWords(), bitMicros(), macrotickMicros());
    }

    public double bitMicros() {
        return 1e6 / bus.bitRate();
    }

    /** The finest macrotick that the bit rate and the 16,000 macroticks of a cycle allow. */
    public int macrotickMicros() {
        int forBitRate = bus.bitRate() < 5_000_000 ? 2 : 1;
        return Math.max(forBitRate, (bus.cycleMicros() + LONGEST_CYCLE_MICROS - 1) / LONGEST_CYCLE_MICROS);
    }

    public int cycleLength() {
        return bus.cycleMicros() / macrotickMicros();
    }

    public long staticSegmentMicros() {
        return (long) staticSlots * slotLength() * macrotickMicros();
    }

    public double shareOfCycle() {
        return (double) staticSegmentMicros() / bus.cycleMicros();
    }

    /** How many static slots the cycle has room for. */
    public int slotCapacity() {
        return Math.min(Limits.SLOTS, Math.max(0, cycleLength() - leastIdleTime()) / slotLength());
    }

    public boolean fits() {
        return staticSlots <= slotCapacity();
    }

    /** The dynamic segment takes what the static one leaves. */
    public int minislots() {
        int rest = cycleLength() - leastIdleTime() - staticSlots * slotLength();
        return Math.min(MOST_MINISLOTS, Math.max(0, rest) / MINISLOT);
    }

    public int networkIdleTime() {
        return Math.max(leastIdleTime(), cycleLength() - staticSlots * slotLength() - minislots() * MINISLOT);
    }

    /** Time to compute and apply the clock correction, which grows with the drift over a cycle. */
    private int leastIdleTime() {
        return 6 + (int) Math.ceil(cycleLength() * 2 * CLOCK_DEVIATION);
    }
}
