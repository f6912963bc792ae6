package org.flexslot.model;

import java.util.List;

/**
 * The rules beyond R1 to R9 that a schedule must keep.
 *
 * @param coldStartNodes 0 for two on two channels and three on one
 * @param buffers a node's message buffers, or 0 for no limit
 * @param staticSlots the length of the static segment, or 0 for as few as needed
 * @param gatewayEcu the ECU whose controller is also the gateway's; empty if that is a node of its own
 * @param slotMicros the length of a slot on a bus that exists, whose timing and key slots stay; 0 on a new one
 * @param eventGapMicros the least gap of every event PDU; 0 for the input's, or {@link #NO_EVENTS} to leave them out
 */
public record Profile(
        Kind kind,
        boolean updateBits,
        int gatewayDelayMicros,
        int coldStartNodes,
        int buffers,
        List<BufferLimit> bufferLimits,
        boolean bufferReuse,
        int staticSlots,
        List<Reserved> reserved,
        String gatewayEcu,
        double slotMicros,
        int eventGapMicros) {
    public static final int NO_EVENTS = -1;
    public static final Profile SIGNALS =
            new Profile(Kind.SIGNALS, false, 0, 0, 0, List.of(), true, 0, List.of(), "", 0, 0);
    public static final Profile AUTOSAR =
            new Profile(Kind.AUTOSAR, true, 500, 3, 128, List.of(), true, 0, List.of(), "", 0, 0);

    public enum Kind {
        /** Single signals at any bit, as in the paper. */
        SIGNALS,
        /** Whole PDUs on whole bytes. */
        AUTOSAR
    }

    /** The buffers of one node, in place of the general number. */
    public record BufferLimit(String node, int buffers) {}

    /** Slots that stay free, from the first to the last. */
    public record Reserved(Wiring channels, int first, int last) {}

    public Profile {
        bufferLimits = List.copyOf(bufferLimits);
        reserved = List.copyOf(reserved);
    }

    public boolean isExistingBus() {
        return slotMicros > 0;
    }

    /** The same rules for new traffic on an existing bus, of which these slots are not to be had. */
    public Profile onExistingBus(int slots, double micros, List<Reserved> taken) {
        return new Profile(
                kind,
                updateBits,
                gatewayDelayMicros,
                coldStartNodes,
                buffers,
                bufferLimits,
                bufferReuse,
                slots,
                taken,
                gatewayEcu,
                micros,
                eventGapMicros);
    }

    public boolean hasPdus() {
        return kind == Kind.AUTOSAR;
    }

    public boolean schedulesEvents() {
        return hasPdus() && eventGapMicros != NO_EVENTS;
    }

    /** Whether slots and offsets are as free as the paper's scheduler takes them to be. */
    public boolean keepsPapersRules() {
        return !hasPdus() && gatewayDelayMicros == 0 && coldStartNodes == 0 && reserved.isEmpty();
    }

    public boolean limitsBuffers() {
        return buffers > 0 || !bufferLimits.isEmpty();
    }

    /** The largest int if there is no limit. */
    public int buffersOf(String node) {
        int limit = bufferLimits.stream()
                .filter(own -> own.node().equalsIgnoreCase(node))
                .mapToInt(BufferLimit::buffers)
                .findFirst()
                .orElse(buffers);
        return limit == 0 ? Integer.MAX_VALUE : limit;
    }

    public boolean isReserved(Channel channel, int slot) {
        for (int i = 0; i < reserved.size(); i++) {
            Reserved range = reserved.get(i);
            if (range.channels().reaches(channel) && slot >= range.first() && slot <= range.last()) {
                return true;
            }
        }
        return false;
    }

    public int lastReserved() {
        return reserved.isEmpty()
                ? 0
                : reserved.stream().mapToInt(Reserved::last).max().orElse(0);
    }

    public Profile withGatewayEcu(String name) {
        return new Profile(
                kind,
                updateBits,
                gatewayDelayMicros,
                coldStartNodes,
                buffers,
                bufferLimits,
                bufferReuse,
                staticSlots,
                reserved,
                name,
                slotMicros,
                eventGapMicros);
    }
}
