package org.flexslot.formats.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flexslot.model.InputException;

/** A write that failed, told with its path and a remedy. */
public final class WriteFailure {
    private WriteFailure() {}

    public static UncheckedIOException of(Object path, IOException cause) {
        return of(path, cause, "run again");
    }

    /** Takes what the user is to do once the cause is gone. */
    static UncheckedIOException of(Object path, IOException cause, String then) {
        String reason = cause instanceof AccessDeniedException
                ? "access denied"
                : cause instanceof FileSystemException known && known.getReason() != null
                        ? known.getReason()
                        : cause.getMessage();
        return new UncheckedIOException(
                "cannot write " + path + " (" + reason
                        + "). Free some space, or close the programs that have it open, and " + then + ".",
                cause);
    }

    /** Creates a folder. A wrong path is the user's to mend, and a full disk is a failure. */
    public static void createFolder(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            if (isFull(folder, e)) {
                throw of(folder, e);
            }
            throw new InputException(folder + ": this cannot be made a folder. Give --out another place.", e);
        }
        if (!Files.isWritable(folder)) {
            throw new InputException(folder + ": this folder cannot be written. Give --out another place.");
        }
    }

    private static boolean isFull(Path folder, IOException e) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        // The system words its reason in the user's language, so the disk is asked too.
        return (e instanceof FileSystemException known
                        && String.valueOf(known.getReason()).matches("(?i).*(space|quota).*"))
                || (existing.toFile().getTotalSpace() > 0
                        && existing.toFile().getUsableSpace() == 0
                        && Files.isWritable(existing));
    }
}
