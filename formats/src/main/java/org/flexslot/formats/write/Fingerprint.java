package org.flexslot.formats.write;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/** Tells whether a file is still as it was written. It guards against accidents, not forgery. */
record Fingerprint(long bytes, long checksum) {
    /** Empty for anything but a readable, plain file. */
    static Optional<Fingerprint> of(Path file) {
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        Checksum checksum = new CRC32C();
        long bytes = 0;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] buffer = new byte[1 << 16];
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                checksum.update(buffer, 0, read);
                bytes += read;
            }
        } catch (IOException e) {
            return Optional.empty();
        }
        return Optional.of(new Fingerprint(bytes, checksum.getValue()));
    }
}
