package org.flexslot.formats.fibex;

import javax.xml.stream.XMLStreamException;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;

/**
 * The FlexRay parameters of the cluster and its controllers. Those that follow from the schedule are computed; the
 * others are common values for a passive bus, which the network designer may want to review.
 */
final class ProtocolParameters {
    private static final int SAMPLES_PER_BIT = 8;
    private static final int DELAY_COMPENSATION = 1;

    private final BusTiming timing;
    private final double samplePeriod;
    private final int samplesPerMicrotick;
    /** Wake-up symbols last the same time at every bit rate, so their bit counts shrink with it. */
    private final int slowdown;

    ProtocolParameters(BusTiming timing) {
        this.timing = timing;
        slowdown = Bus.DEFAULT_BIT_RATE / timing.bus().bitRate();
        samplePeriod = timing.bitMicros() / SAMPLES_PER_BIT;
        samplesPerMicrotick = slowdown == 1 ? 2 : 1;
    }

    void writeCluster(XmlOut xml) throws XMLStreamException {
        write(
                xml,
                "COLD-START-ATTEMPTS",
                8,
                "ACTION-POINT-OFFSET",
                BusTiming.ACTION_POINT_OFFSET,
                "DYNAMIC-SLOT-IDLE-PHASE",
                1,
                "MINISLOT",
                BusTiming.MINISLOT,
                "MINISLOT-ACTION-POINT-OFFSET",
                BusTiming.ACTION_POINT_OFFSET,
                "N-I-T",
                timing.networkIdleTime(),
                "SAMPLE-CLOCK-PERIOD",
                samplePeriod,
                "STATIC-SLOT",
                timing.slotLength(),
                "SYMBOL-WINDOW",
                0,
                "T-S-S-TRANSMITTER",
                BusTiming.TRANSMISSION_START_BITS);
        xml.line().open("flexray:WAKE-UP");
        write(
                xml,
                "WAKE-UP-SYMBOL-RX-IDLE",
                59 / slowdown,
                "WAKE-UP-SYMBOL-RX-LOW",
                50 / slowdown,
                "WAKE-UP-SYMBOL-RX-WINDOW",
                300 / slowdown + 1,
                "WAKE-UP-SYMBOL-TX-IDLE",
                180 / slowdown,
                "WAKE-UP-SYMBOL-TX-LOW",
                60 / slowdown);
        xml.close();
        write(
                xml,
                "LISTEN-NOISE",
                2,
                "MACRO-PER-CYCLE",
                timing.cycleLength(),
                "MACROTICK",
                timing.macrotickMicros(),
                "MAX-INITIALIZATION-ERROR",
                1,
                "MAX-WITHOUT-CLOCK-CORRECTION-FATAL",
                2,
                "MAX-WITHOUT-CLOCK-CORRECTION-PASSIVE",
                2,
                "NETWORK-MANAGEMENT-VECTOR-LENGTH",
                0,
                "NUMBER-OF-MINISLOTS",
                timing.minislots(),
                "NUMBER-OF-STATIC-SLOTS",
                timing.staticSlots(),
                "OFFSET-CORRECTION-START",
                timing.cycleLength() - timing.networkIdleTime() / 2,
                "PAYLOAD-LENGTH-STATIC",
                timing.bus().payloadWords(),
                "SYNC-NODE-MAX",
                15,
                "CAS-RX-LOW-MAX",
                79,
                "BIT",
                timing.bitMicros(),
                "CYCLE",
                timing.bus().cycleMicros(),
                "CLUSTER-DRIFT-DAMPING",
                2);
    }

    void writeController(XmlOut xml) throws XMLStreamException {
        double microtick = samplePeriod * samplesPerMicrotick;
        int perCycle = (int) Math.round(timing.bus().cycleMicros() / microtick);
        int perMacrotick = (int) Math.round(timing.macrotickMicros() / microtick);
        int drift = (int) Math.ceil(perCycle * 2 * BusTiming.CLOCK_DEVIATION / (1 - BusTiming.CLOCK_DEVIATION));
        int decoding = (BusTiming.TRANSMISSION_START_BITS + 3) * SAMPLES_PER_BIT / samplesPerMicrotick;
        int wholeMacroticks = (decoding + DELAY_COMPENSATION + perMacrotick - 1) / perMacrotick;
        int macroOffset = BusTiming.ACTION_POINT_OFFSET + wholeMacroticks;
        int microOffset = wholeMacroticks * perMacrotick - decoding - DELAY_COMPENSATION;
        write(
                xml,
                "MAX-DYNAMIC-PAYLOAD-LENGTH",
                0,
                "CLUSTER-DRIFT-DAMPING",
                2,
                "DECODING-CORRECTION",
                decoding,
                "LISTEN-TIMEOUT",
                2 * (perCycle + drift),
                "MAX-DRIFT",
                drift,
                "EXTERN-OFFSET-CORRECTION",
                0,
                "EXTERN-RATE-CORRECTION",
                0,
                "LATEST-TX",
                0,
                "MICRO-PER-CYCLE",
                perCycle,
                "OFFSET-CORRECTION-OUT",
                127,
                "RATE-CORRECTION-OUT",
                drift,
                "SAMPLES-PER-MICROTICK",
                samplesPerMicrotick,
                "DELAY-COMPENSATION-A",
                DELAY_COMPENSATION,
                "DELAY-COMPENSATION-B",
                DELAY_COMPENSATION,
                "WAKE-UP-PATTERN",
                33,
                "ALLOW-HALT-DUE-TO-CLOCK",
                true,
                "ALLOW-PASSIVE-TO-ACTIVE",
                0,
                "ACCEPTED-STARTUP-RANGE",
                212,
                "MACRO-INITIAL-OFFSET-A",
                macroOffset,
                "MACRO-INITIAL-OFFSET-B",
                macroOffset,
                "MICRO-INITIAL-OFFSET-A",
                microOffset,
                "MICRO-INITIAL-OFFSET-B",
                microOffset,
                "SINGLE-SLOT-ENABLED",
                false,
                "MICROTICK",
                microtick);
    }

    private static void write(XmlOut xml, Object... namesAndValues) throws XMLStreamException {
        for (int i = 0; i < namesAndValues.length; i += 2) {
            xml.line().value("flexray:" + namesAndValues[i], namesAndValues[i + 1]);
        }
    }
}
