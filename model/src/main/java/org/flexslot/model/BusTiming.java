package org.flexslot.model;

/**
 * The timing of a cycle that holds a number of static slots, after the constraints of FlexRay 2.1, for a passive bus
 * and the worst precision that they allow. Lengths are in macroticks unless their name says otherwise.
 */
public record BusTiming(Bus bus, int staticSlots) {
    public static final int LONGEST_CYCLE_MICROS = 16_000;

    static final int TRANSMISSION_START_BITS = 9;
    static final int SAMPLES_PER_BIT = 8;
    static final int DRIFT_DAMPING = 2;
    static final int DYNAMIC_SLOT_IDLE_PHASE = 1;
    static final double CLOCK_DEVIATION = 0.0015;

    private static final int FRAME_OVERHEAD_BITS = 83;
    private static final int IDLE_DELIMITER_BITS = 11;
    private static final double PROPAGATION_MICROS = 0.4;
    private static final int MOST_MACROTICKS = 16_000;

    /** A macrotick has at least 40 microticks, and may be shortened to 20 while the clock is corrected. */
    private static final int MICROTICKS_PER_MACROTICK = 40;

    private static final int SHORTEST_MACROTICK = 20;

    /** The microticks that a controller may take to compute its offset and its rate correction. */
    private static final int OFFSET_CALCULATION = 1350;

    private static final int RATE_CALCULATION = 1500;

    /** FlexRay needs two static slots even if the schedule fills fewer, and the profile may ask for more. */
    public BusTiming {
        staticSlots = Math.max(
                Math.max(2, staticSlots),
                Math.max(
                        bus.profile().segment().slots(), bus.profile().segment().lastReserved()));
    }

    /** The length of a static slot for any macrotick and action point. */
    static int slotLength(int payloadWords, double bitMicros, double macrotickMicros, int actionPointOffset) {
        double micros = (frameBits(payloadWords) + IDLE_DELIMITER_BITS) * bitMicros * (1 + CLOCK_DEVIATION);
        return 2 * actionPointOffset + up((micros + PROPAGATION_MICROS) / (macrotickMicros * (1 - CLOCK_DEVIATION)));
    }

    public int slotLength() {
        return slotLength(bus.payloadWords(), bitMicros(), macrotickMicros(), actionPointOffset());
    }

    public double slotMicros() {
        return bus.profile().segment() instanceof Segment.Existing existing
                ? existing.slotMicros()
                : slotLength() * macrotickMicros();
    }

    public long staticSegmentMicros() {
        return Math.round(staticSlots * slotMicros());
    }

    public double shareOfCycle() {
        return (double) staticSegmentMicros() / bus.cycleMicros();
    }

    /** How many static slots there is room for: in the cycle, and in a segment of fixed length. */
    public int slotCapacity() {
        return bus.profile().segment().slots() == 0
                ? cycleCapacity()
                : Math.min(bus.profile().segment().slots(), cycleCapacity());
    }

    public int cycleCapacity() {
        if (bus.profile().isExistingBus()) {
            return Math.max(bus.profile().segment().slots(), (int)
                    Math.min(Limits.SLOTS, (bus.cycleMicros() - leastIdleTime() * macrotickMicros()) / slotMicros()));
        }
        return Math.min(Limits.SLOTS, Math.max(0, cycleLength() - leastIdleTime()) / slotLength());
    }

    public boolean fits() {
        return staticSlots <= slotCapacity();
    }

    double bitMicros() {
        return 1e6 / bus.bitRate();
    }

    int samplesPerMicrotick() {
        return bus.bitRate() == Bus.DEFAULT_BIT_RATE ? 2 : 1;
    }

    double microtickMicros() {
        return bitMicros() / SAMPLES_PER_BIT * samplesPerMicrotick();
    }

    /** As many macroticks as the bit rate allows, since a finer one wastes less of each slot. */
    int cycleLength() {
        int shortestMicros = (int) Math.round(MICROTICKS_PER_MACROTICK * microtickMicros());
        return Math.min(MOST_MACROTICKS, bus.cycleMicros() / shortestMicros);
    }

    /** The macroticks make up the cycle exactly, so one need not be a whole number of microseconds. */
    double macrotickMicros() {
        return (double) bus.cycleMicros() / cycleLength();
    }

    int microticksPerMacrotick() {
        return (int) Math.round(macrotickMicros() / microtickMicros());
    }

    /** How far the clocks of two nodes can differ. */
    double precisionMicros() {
        return (34 + 20 * DRIFT_DAMPING) * microtickMicros() + 2 * PROPAGATION_MICROS;
    }

    /** A sender waits this long, so that its slot has begun for every other node. */
    int actionPointOffset() {
        return macroticks(precisionMicros());
    }

    int minislotLength() {
        return actionPointOffset() + macroticks(PROPAGATION_MICROS + precisionMicros());
    }

    /** The dynamic segment takes what the static one leaves, if a frame fits into that. */
    int minislots() {
        int minislots = Math.max(0, cycleLength() - leastIdleTime() - staticSlots * slotLength()) / minislotLength();
        return minislots < minislotsOfFrame(1) ? 0 : minislots;
    }

    /** The minislots that a dynamic frame takes. */
    int minislotsOfFrame(int payloadWords) {
        return minislotsOfFrame(
                payloadWords,
                TRANSMISSION_START_BITS,
                bitMicros(),
                minislotLength() * macrotickMicros(),
                DYNAMIC_SLOT_IDLE_PHASE);
    }

    /** The same on any bus. */
    public static int minislotsOfFrame(
            int payloadWords, int startBits, double bitMicros, double minislotMicros, int idlePhase) {
        double micros =
                (frameBits(payloadWords) - TRANSMISSION_START_BITS + startBits + 1) * bitMicros * (1 + CLOCK_DEVIATION);
        return 1 + up(micros / (minislotMicros * (1 - CLOCK_DEVIATION))) + idlePhase;
    }

    int networkIdleTime() {
        return Math.max(leastIdleTime(), cycleLength() - staticSlots * slotLength() - minislots() * minislotLength());
    }

    /** The largest offset correction, in microticks. */
    int offsetCorrectionLimit() {
        return up((precisionMicros() + PROPAGATION_MICROS) / (microtickMicros() * (1 - CLOCK_DEVIATION)));
    }

    /** The end of the idle time, over which that correction is spread. */
    int offsetCorrectionPhase() {
        return up((double) offsetCorrectionLimit() / (microticksPerMacrotick() - SHORTEST_MACROTICK));
    }

    /** Time to compute and apply the clock correction, even if the cycle has no dynamic segment. */
    private int leastIdleTime() {
        double perMicrotick = microtickMicros() / macrotickMicros();
        return Math.max(
                up(OFFSET_CALCULATION * perMicrotick) + offsetCorrectionPhase(), up(RATE_CALCULATION * perMicrotick));
    }

    /** The macroticks that last this long even on the fastest clock. */
    private int macroticks(double micros) {
        return up(micros / (macrotickMicros() * (1 - CLOCK_DEVIATION)));
    }

    private static int frameBits(int payloadWords) {
        return TRANSMISSION_START_BITS + FRAME_OVERHEAD_BITS + 20 * payloadWords;
    }

    /** Rounds up, but not for the error of a division. */
    static int up(double value) {
        return (int) Math.ceil(value - 1e-9);
    }
}
