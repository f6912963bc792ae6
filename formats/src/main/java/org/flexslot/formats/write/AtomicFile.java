package org.flexslot.formats.write;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.flexslot.model.InputException;

/** A file that is written beside its target, and takes the target's place in one step once it is complete. */
public final class AtomicFile {
    /** Produces a file's bytes. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final Path target;
    private final Path temporary;

    AtomicFile(Path target) {
        this.target = target;
        this.temporary = target.resolveSibling("." + target.getFileName() + ".tmp");
    }

    /** Writes one file. If another stood there, it is kept as NAME.bak, and an older one of those as NAME.2.bak. */
    public static void write(Path target, Content content) {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new InputException(target + ": this is not a file. Give --out a file name.");
        }
        AtomicFile file = new AtomicFile(target);
        try {
            WriteFailure.createFolder(requireNonNull(target.toAbsolutePath().getParent()));
            file.stage(content);
            if (Files.exists(target) && Files.mismatch(target, file.temporary) >= 0) {
                Path backup = target.resolveSibling(target.getFileName() + ".bak");
                if (Files.exists(backup, LinkOption.NOFOLLOW_LINKS)) {
                    keep(backup, backup);
                    Files.deleteIfExists(backup);
                }
                link(target, backup);
            }
            file.commit();
        } catch (IOException e) {
            throw WriteFailure.of(target, e);
        } finally {
            file.discard();
        }
    }

    Fingerprint stage(Content content) throws IOException {
        CRC32C checksum = new CRC32C();
        Path within = requireNonNull(target.toAbsolutePath().getParent());
        if (!Files.isDirectory(within)) {
            Files.createDirectories(within);
        }
        // What a killed run left may have become a link to some other file.
        Files.deleteIfExists(temporary);
        try (OutputStream out = new BufferedOutputStream(
                new CheckedOutputStream(Files.newOutputStream(temporary), checksum), 1 << 16)) {
            content.writeTo(out);
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        return new Fingerprint(Files.size(temporary), checksum.getValue());
    }

    boolean isStaged(Fingerprint print) {
        return Fingerprint.of(temporary).equals(Optional.of(print));
    }

    void commit() throws IOException {
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Removes what is staged and not committed. */
    void discard() {
        temporary.toFile().delete();
    }

    /**
     * Keeps a file under the wanted name, or the next numbered one that is free or holds the same. A folder or a link
     * moves there. Returns the name.
     */
    static Path keep(Path file, Path wanted) throws IOException {
        boolean isPlain = Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
        for (int number = 1; ; number++) {
            Path copy = number == 1
                    ? wanted
                    : wanted.resolveSibling(
                            wanted.getFileName().toString().replaceFirst("\\.\\w+$", "." + number + "$0"));
            if (!Files.exists(copy, LinkOption.NOFOLLOW_LINKS)) {
                return isPlain ? link(file, copy) : Files.move(file, copy);
            } else if (isPlain
                    && !copy.equals(file)
                    && Files.isRegularFile(copy, LinkOption.NOFOLLOW_LINKS)
                    && Files.mismatch(file, copy) < 0) {
                return copy;
            }
        }
    }

    /** Gives a file a second name, so that it never goes missing under its first. */
    static Path link(Path file, Path copy) throws IOException {
        try {
            return Files.createLink(copy, file);
        } catch (UnsupportedOperationException | FileSystemException e) {
            return Files.copy(file, copy);
        }
    }
}
