package org.flexslot.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A piece of a message that may exceed Artery's frame size. The checksum tells the chunks of different messages apart. */
@SuppressWarnings("ArrayRecordComponent") // Chunks are never compared, and copying would double the traffic's cost.
public record Chunk(int checksum, int index, int count, byte[] bytes) {
    /** Well below Artery's 256 KiB, which includes headers. */
    static final int MOST_BYTES = 120_000;

    public static List<Chunk> split(byte[] message) {
        int count = Math.max(1, (message.length + MOST_BYTES - 1) / MOST_BYTES);
        int checksum = count == 1 ? 0 : Arrays.hashCode(message);
        return IntStream.range(0, count)
                .mapToObj(i -> new Chunk(
                        checksum,
                        i,
                        count,
                        Arrays.copyOfRange(message, i * MOST_BYTES, Math.min(message.length, (i + 1) * MOST_BYTES))))
                .toList();
    }
}
