package org.flexslot.formats.patch;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.flexslot.formats.source.TextFile;

/** Text that takes the place of a range of characters. Either may be empty. */
public record Splice(int from, int to, String text) {
    private static final int BUFFER = 1 << 16;

    /** Copies a file with these splices, in their order. All else goes through as the bytes that it is, even damaged ones. */
    public static void copy(TextFile file, List<Splice> splices, OutputStream out) throws IOException {
        // Java's plain UTF-16 would write a byte-order mark before each splice.
        Charset charset = file.charset().equals(StandardCharsets.UTF_16) ? StandardCharsets.UTF_16BE : file.charset();
        try (InputStream in = file.file().open()) {
            out.write(in.readNBytes(file.markLength()));
            Cursor cursor = new Cursor(in, charset);
            for (Splice splice : splices) {
                cursor.advanceTo(splice.from, out);
                out.write(splice.text.getBytes(charset));
                cursor.advanceTo(splice.to, OutputStream.nullOutputStream());
            }
            out.write(cursor.bytes.array(), cursor.bytes.position(), cursor.bytes.remaining());
            in.transferTo(out);
        }
    }

    /** Decodes only to count characters. */
    private static final class Cursor {
        final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
        private final CharBuffer decoded = CharBuffer.allocate(BUFFER);
        private final InputStream in;
        private final CharsetDecoder decoder;
        private int offset;

        Cursor(InputStream in, Charset charset) {
            this.in = in;
            decoder = charset.newDecoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .onUnmappableCharacter(CodingErrorAction.REPLACE);
        }

        void advanceTo(int target, OutputStream passed) throws IOException {
            while (offset < target) {
                int from = bytes.position();
                decoder.decode(bytes, decoded.clear().limit(Math.min(BUFFER, target - offset)), false);
                passed.write(bytes.array(), from, bytes.position() - from);
                offset += decoded.position();
                if (decoded.position() == 0) {
                    refill();
                }
            }
        }

        private void refill() throws IOException {
            bytes.compact();
            int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
            if (read <= 0) {
                throw new IOException("the baseline has changed while it was copied");
            }
            bytes.position(bytes.position() + read).flip();
        }
    }
}
