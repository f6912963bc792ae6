package org.flexslot.formats.write;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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

    /** Writes one file. If another stood there, it is kept with the ending .bak. */
    public static void write(Path target, Content content) {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new InputException(target + ": this is not a file. Give --out a file name.");
        }
        AtomicFile file = new AtomicFile(target);
        try {
            OutputFolder.prepare(requireNonNull(target.toAbsolutePath().getParent()));
            file.stage(content);
            if (Files.exists(target) && Files.mismatch(target, file.temporary) >= 0) {
                keep(target, target.resolveSibling(target.getFileName() + ".bak"));
            }
            file.commit();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + target + ": " + e.getMessage(), e);
        } finally {
            file.discard();
        }
    }

    void stage(Content content) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(temporary), 1 << 16)) {
            content.writeTo(out);
        }
    }

    void commit() throws IOException {
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Removes what is staged and not committed. */
    void discard() {
        temporary.toFile().delete();
    }

    /** Gives a file a second name, so that it never goes missing under its first. */
    static void keep(Path file, Path copy) throws IOException {
        Files.deleteIfExists(copy);
        try {
            Files.createLink(copy, file);
        } catch (UnsupportedOperationException | FileSystemException e) {
            Files.copy(file, copy);
        }
    }

    Path target() {
        return target;
    }
}
