package org.flexslot.model;

import java.util.List;

/**
 * The settings of the bus that the network designer fixes.
 *
 * @param bigEndian whether bit offsets count from the most significant bit of each byte, so that big-endian signals
 *     are contiguous; otherwise little-endian ones are
 */
public record Bus(
        int cycleMicros, int payloadBits, int bitRate, Protocol protocol, boolean singleChannel, boolean bigEndian) {
    public static final int DEFAULT_BIT_RATE = 10_000_000;

    /** A two-channel FlexRay 2.1 bus at 10 Mbit/s. */
    public static Bus of(int cycleMicros, int payloadBits) {
        return new Bus(cycleMicros, payloadBits, DEFAULT_BIT_RATE, Protocol.V2_1, false, false);
    }

    public Bus withPayloadBits(int bits) {
        return new Bus(cycleMicros, bits, bitRate, protocol, singleChannel, bigEndian);
    }

    public Bus withProtocol(Protocol version) {
        return new Bus(cycleMicros, payloadBits, bitRate, version, singleChannel, bigEndian);
    }

    public Bus withBigEndian(boolean big) {
        return new Bus(cycleMicros, payloadBits, bitRate, protocol, singleChannel, big);
    }

    public List<Channel> channels() {
        return singleChannel ? List.of(Channel.A) : Channel.BOTH;
    }

    /** The payload on the wire, in 2-byte words. */
    public int payloadWords() {
        return (payloadBits + 15) / 16;
    }
}
