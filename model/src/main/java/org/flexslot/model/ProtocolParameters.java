package org.flexslot.model;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The FlexRay parameters of a cluster and its controllers, under their FIBEX names and in that order. Those that the
 * constraints leave free have usual values, which the network designer may want to review.
 */
public final class ProtocolParameters {
    public static final String STATIC_SLOTS = "NUMBER-OF-STATIC-SLOTS";
    public static final String STATIC_SLOT = "STATIC-SLOT";
    public static final String MACROTICK = "MACROTICK";
    public static final String CYCLE = "CYCLE";
    public static final String PAYLOAD = "PAYLOAD-LENGTH-STATIC";
    public static final String MINISLOTS = "NUMBER-OF-MINISLOTS";
    public static final String MINISLOT = "MINISLOT";
    public static final String IDLE_TIME = "N-I-T";
    public static final String IDLE_PHASE = "DYNAMIC-SLOT-IDLE-PHASE";
    public static final String START_BITS = "T-S-S-TRANSMITTER";
    public static final String LATEST_TX = "LATEST-TX";
    public static final String DYNAMIC_PAYLOAD = "MAX-DYNAMIC-PAYLOAD-LENGTH";

    public static final String NM_VECTOR = "NETWORK-MANAGEMENT-VECTOR-LENGTH";
    public static final String KEY_SLOT_ONLY = "SINGLE-SLOT-ENABLED";

    /** A, B or AB, and only for a node that can wake the bus. Both formats state it on the node's connectors. */
    public static final String WAKE_UP_CHANNEL = "WAKE-UP-CHANNEL";

    /** Starts the name of a parameter that FIBEX does not have. */
    public static final String AUTOSAR_ONLY = "autosar:";

    /** The key slot of a node that sends no sync frame in it. */
    public static final String PLAIN_KEY_SLOT = AUTOSAR_ONLY + "KEY-SLOT-ID";

    public static final String SECOND_KEY_SLOT = AUTOSAR_ONLY + "SECOND-KEY-SLOT-ID";
    public static final String TWO_KEY_SLOTS = AUTOSAR_ONLY + "TWO-KEY-SLOT-MODE";

    private static final int DELAY_COMPENSATION = 1;
    private static final int INITIALIZATION_ERROR_MICROS = 1;

    private final Map<String, String> values = new LinkedHashMap<>();

    private ProtocolParameters() {}

    /** Files state parameters as text, and keep it for export. Empty unless this one is there, and is a number. */
    public static OptionalDouble number(Map<String, String> parameters, String name) {
        String text = parameters.get(name);
        try {
            double value = text == null ? Double.NaN : Double.parseDouble(text);
            return Double.isFinite(value) && value >= 0 ? OptionalDouble.of(value) : OptionalDouble.empty();
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    public static Map<String, String> ofCluster(BusTiming timing) {
        // Wake-up symbols last the same time at every bit rate, so their bit counts shrink with it.
        int slowdown = Bus.DEFAULT_BIT_RATE / timing.bus().bitRate();
        return new ProtocolParameters()
                .set("COLD-START-ATTEMPTS", 8)
                .set("ACTION-POINT-OFFSET", timing.actionPointOffset())
                .set(IDLE_PHASE, BusTiming.DYNAMIC_SLOT_IDLE_PHASE)
                .set(MINISLOT, timing.minislotLength())
                .set("MINISLOT-ACTION-POINT-OFFSET", timing.actionPointOffset())
                .set(IDLE_TIME, timing.networkIdleTime())
                .set("SAMPLE-CLOCK-PERIOD", timing.bitMicros() / BusTiming.SAMPLES_PER_BIT)
                .set(STATIC_SLOT, timing.slotLength())
                .set("SYMBOL-WINDOW", 0)
                .set(START_BITS, BusTiming.TRANSMISSION_START_BITS)
                .set("WAKE-UP-SYMBOL-RX-IDLE", 59 / slowdown)
                .set("WAKE-UP-SYMBOL-RX-LOW", 50 / slowdown)
                .set("WAKE-UP-SYMBOL-RX-WINDOW", 300 / slowdown + 1)
                .set("WAKE-UP-SYMBOL-TX-IDLE", 180 / slowdown)
                .set("WAKE-UP-SYMBOL-TX-LOW", 60 / slowdown)
                .set("LISTEN-NOISE", 2)
                .set("MACRO-PER-CYCLE", timing.cycleLength())
                .set(MACROTICK, timing.macrotickMicros())
                .set("MAX-INITIALIZATION-ERROR", INITIALIZATION_ERROR_MICROS)
                .set("MAX-WITHOUT-CLOCK-CORRECTION-FATAL", 2)
                .set("MAX-WITHOUT-CLOCK-CORRECTION-PASSIVE", 2)
                .set(NM_VECTOR, 0)
                .set(MINISLOTS, timing.minislots())
                .set(STATIC_SLOTS, timing.staticSlots())
                .set("OFFSET-CORRECTION-START", timing.cycleLength() - timing.offsetCorrectionPhase())
                .set(PAYLOAD, timing.bus().payloadWords())
                .set("SYNC-NODE-MAX", Limits.SYNC_NODES)
                .set("CAS-RX-LOW-MAX", 79)
                .set("BIT", timing.bitMicros())
                .set(CYCLE, timing.bus().cycleMicros())
                .set("CLUSTER-DRIFT-DAMPING", BusTiming.DRIFT_DAMPING)
                .values;
    }

    public static Map<String, String> ofController(BusTiming timing) {
        double microtick = timing.microtickMicros();
        double deviation = BusTiming.CLOCK_DEVIATION;
        int perCycle = (int) Math.round(timing.bus().cycleMicros() / microtick);
        int drift = BusTiming.up(perCycle * 2 * deviation / (1 - deviation));
        // From the action point to the strobe of the first byte's start sequence, with the voting delay.
        int decodingSamples = (BusTiming.TRANSMISSION_START_BITS + 2) * BusTiming.SAMPLES_PER_BIT + 5 + 2;
        int decoding = Math.round((float) decodingSamples / timing.samplesPerMicrotick());
        int delay = decoding + DELAY_COMPENSATION;
        int macroOffset = timing.actionPointOffset() + BusTiming.up((double) delay / timing.microticksPerMacrotick());
        int microOffset = Math.floorMod(-delay, timing.microticksPerMacrotick());
        int dynamicWords = timing.bus().payloadWords();
        while (dynamicWords > 0 && timing.minislotsOfFrame(dynamicWords) > timing.minislots()) {
            dynamicWords--;
        }
        return new ProtocolParameters()
                .set(DYNAMIC_PAYLOAD, dynamicWords)
                .set("CLUSTER-DRIFT-DAMPING", BusTiming.DRIFT_DAMPING)
                .set("DECODING-CORRECTION", decoding)
                .set("LISTEN-TIMEOUT", 2 * (perCycle + drift))
                .set("MAX-DRIFT", drift)
                .set("EXTERN-OFFSET-CORRECTION", 0)
                .set("EXTERN-RATE-CORRECTION", 0)
                .set(LATEST_TX, dynamicWords == 0 ? 0 : timing.minislots() - timing.minislotsOfFrame(dynamicWords) + 1)
                .set("MICRO-PER-CYCLE", perCycle)
                .set("OFFSET-CORRECTION-OUT", timing.offsetCorrectionLimit())
                .set("RATE-CORRECTION-OUT", drift)
                .set("SAMPLES-PER-MICROTICK", timing.samplesPerMicrotick())
                .set("DELAY-COMPENSATION-A", DELAY_COMPENSATION)
                .set("DELAY-COMPENSATION-B", DELAY_COMPENSATION)
                .set("WAKE-UP-PATTERN", 33)
                .set("ALLOW-HALT-DUE-TO-CLOCK", true)
                .set("ALLOW-PASSIVE-TO-ACTIVE", 0)
                .set(
                        "ACCEPTED-STARTUP-RANGE",
                        BusTiming.up((timing.precisionMicros() + INITIALIZATION_ERROR_MICROS)
                                / (microtick * (1 - deviation))))
                .set("MACRO-INITIAL-OFFSET-A", macroOffset)
                .set("MACRO-INITIAL-OFFSET-B", macroOffset)
                .set("MICRO-INITIAL-OFFSET-A", microOffset)
                .set("MICRO-INITIAL-OFFSET-B", microOffset)
                .set(KEY_SLOT_ONLY, false)
                .set("MICROTICK", microtick)
                .values;
    }

    private ProtocolParameters set(String name, Object value) {
        values.put(
                name,
                value instanceof Double number
                        ? BigDecimal.valueOf(Math.round(number * 1e9), 9)
                                .stripTrailingZeros()
                                .toPlainString()
                        : value.toString());
        return this;
    }
}
