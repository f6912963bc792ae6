package org.flexslot.model;

import java.util.List;

/**
 * The settings of the bus that the network designer fixes.
 *
 * @param bigEndian whether bit offsets count from the most significant bit of each byte, so that big-endian signals
 *     are contiguous; otherwise little-endian ones are
 */
public record Bus(
        int cycleMicros,
        int payloadBits,
        int bitRate,
        Protocol protocol,
        boolean singleChannel,
        boolean bigEndian,
        Profile profile) {
    public static final int DEFAULT_BIT_RATE = 10_000_000;

    public Bus(
            int cycleMicros,
            int payloadBits,
            int bitRate,
            Protocol protocol,
            boolean singleChannel,
            boolean bigEndian) {
        this(cycleMicros, payloadBits, bitRate, protocol, singleChannel, bigEndian, Profile.SIGNALS);
    }

    /** A two-channel FlexRay 2.1 bus at 10 Mbit/s. */
    public static Bus of(int cycleMicros, int payloadBits) {
        return new Bus(cycleMicros, payloadBits, DEFAULT_BIT_RATE, Protocol.V2_1, false, false);
    }

    public Bus withPayloadBits(int bits) {
        return new Bus(cycleMicros, bits, bitRate, protocol, singleChannel, bigEndian, profile);
    }

    public Bus withProtocol(Protocol version) {
        return new Bus(cycleMicros, payloadBits, bitRate, version, singleChannel, bigEndian, profile);
    }

    public Bus withProfile(Profile rules) {
        return new Bus(cycleMicros, payloadBits, bitRate, protocol, singleChannel, bigEndian, rules);
    }

    /** The most that one frame can carry: update bits take at least a byte of it. */
    public int usableBits() {
        return profile.updateBits() ? payloadBits - 8 : payloadBits;
    }

    /** The lowest slot id by which some channel has so many slots that are not reserved. */
    public int idOfSlot(int count) {
        int lowest = Integer.MAX_VALUE;
        for (Channel channel : channels()) {
            int id = count;
            for (int slot = 1; slot <= Math.min(id, profile.segment().lastReserved()); slot++) {
                id += profile.isReserved(channel, slot) ? 1 : 0;
            }
            lowest = Math.min(lowest, id);
        }
        return lowest;
    }

    public List<Channel> channels() {
        return singleChannel ? List.of(Channel.A) : Channel.BOTH;
    }

    /** The payload on the wire, in 2-byte words. */
    public int payloadWords() {
        return (payloadBits + 15) / 16;
    }

    /** In cycles. A period must divide the cycle counter's round. */
    public int longestPeriod() {
        return profile.segment() instanceof Segment.Existing existing
                ? Integer.lowestOneBit(existing.cycleCount())
                : Limits.CYCLES;
    }

    /** The longest period in microseconds that the bus has and that is no longer than this, or else its shortest. */
    public long periodWithin(long micros) {
        if (micros < cycleMicros) {
            return 2 * micros >= cycleMicros ? cycleMicros / 2 : cycleMicros / 4;
        }
        return Math.min(longestPeriod(), Long.highestOneBit(micros / cycleMicros)) * cycleMicros;
    }
}
