package org.flexslot.protocol;

import java.io.ByteArrayOutputStream;
import java.util.Optional;

/** Joins the chunks from one sender, which arrive in order or not at all. A gap loses the message. */
public final class Reassembly {
    private ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private int expected;
    private int message;

    /** The whole message, once its last chunk is in. */
    public Optional<byte[]> add(Chunk chunk) {
        if (chunk.index() == 0) {
            bytes = new ByteArrayOutputStream();
            message = chunk.checksum();
        } else if (chunk.index() != expected || chunk.checksum() != message) {
            expected = 0;
            return Optional.empty();
        }
        bytes.writeBytes(chunk.bytes());
        expected = chunk.index() + 1;
        if (expected < chunk.count()) {
            return Optional.empty();
        }
        byte[] whole = bytes.toByteArray();
        bytes = new ByteArrayOutputStream();
        expected = 0;
        return Optional.of(whole);
    }
}
