package org.flexslot.model;

import java.util.List;

/**
 * The rules beyond R1 to R9 that a schedule must keep.
 *
 * @param coldStartNodes 0 for two on two channels and three on one
 * @param eventGapMicros the least gap of every event PDU; 0 for the input's, or {@link #NO_EVENTS} to leave them out
 * @param ecuDelayMicros what the software of sender and receiver adds to every latency
 */
public record Profile(
        Kind kind,
        boolean updateBits,
        int coldStartNodes,
        Gateway gateway,
        BufferLimits buffers,
        Segment segment,
        int eventGapMicros,
        int ecuDelayMicros) {
    public static final int NO_EVENTS = -1;
    public static final Profile SIGNALS =
            new Profile(Kind.SIGNALS, false, 0, new Gateway(0, ""), BufferLimits.NONE, Segment.ToDesign.SHORTEST, 0);
    public static final Profile AUTOSAR = new Profile(
            Kind.AUTOSAR,
            true,
            3,
            new Gateway(500, ""),
            new BufferLimits(128, List.of(), true),
            Segment.ToDesign.SHORTEST,
            0);

    /** Without any delay in the ECUs. */
    public Profile(
            Kind kind,
            boolean updateBits,
            int coldStartNodes,
            Gateway gateway,
            BufferLimits buffers,
            Segment segment,
            int eventGapMicros) {
        this(kind, updateBits, coldStartNodes, gateway, buffers, segment, eventGapMicros, 0);
    }

    public enum Kind {
        /** Single signals at any bit, as in the paper. */
        SIGNALS,
        /** Whole PDUs on whole bytes. */
        AUTOSAR
    }

    /**
     * What forwards between the channels.
     *
     * @param host the ECU whose controller it shares; empty if it is a node of its own
     */
    public record Gateway(int delayMicros, String host) {}

    public boolean isExistingBus() {
        return segment instanceof Segment.Existing;
    }

    public boolean hasPdus() {
        return kind == Kind.AUTOSAR;
    }

    public boolean schedulesEvents() {
        return hasPdus() && eventGapMicros != NO_EVENTS;
    }

    /** Whether slots and offsets are as free as the paper's scheduler takes them to be. */
    public boolean keepsPapersRules() {
        return !hasPdus()
                && gatewayDelayMicros() == 0
                && coldStartNodes == 0
                && segment.reserved().isEmpty();
    }

    public int gatewayDelayMicros() {
        return gateway.delayMicros();
    }

    public boolean isReserved(Channel channel, int slot) {
        return segment.isReserved(channel, slot);
    }

    public Profile withGateway(Gateway other) {
        return new Profile(kind, updateBits, coldStartNodes, other, buffers, segment, eventGapMicros, ecuDelayMicros);
    }

    public Profile withGatewayHost(String ecu) {
        return withGateway(new Gateway(gateway.delayMicros(), ecu));
    }

    public Profile withBuffers(BufferLimits other) {
        return new Profile(kind, updateBits, coldStartNodes, gateway, other, segment, eventGapMicros, ecuDelayMicros);
    }

    public Profile withSegment(Segment other) {
        return new Profile(kind, updateBits, coldStartNodes, gateway, buffers, other, eventGapMicros, ecuDelayMicros);
    }
}
