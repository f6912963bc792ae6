package org.flexslot.formats.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Names;

/**
 * A file that can be read more than once, as telling its encoding and format needs. A pipe is copied first.
 *
 * @param name what the user called it
 */
public record InputFile(Path name, Path content) implements AutoCloseable {
    /** For formats that are read whole, and for pipes. */
    static final long MOST_BYTES = 512L << 20;

    private static final int HEAD_BYTES = 4096;

    public static InputFile of(Path path) {
        if (Files.isDirectory(path)) {
            throw new InputException(path + ": this is a folder. Name the files in it.");
        } else if (Files.isRegularFile(path)) {
            return new InputFile(path, path);
        }
        InputFile copy = null;
        try (InputStream in = Files.newInputStream(path)) {
            copy = new InputFile(path, Files.createTempFile("flexslot-", ".input"));
            try (OutputStream out = Files.newOutputStream(copy.content)) {
                byte[] buffer = new byte[1 << 16];
                long copied = 0;
                for (int read = in.read(buffer); read >= 0 && copied <= MOST_BYTES; read = in.read(buffer)) {
                    out.write(buffer, 0, read);
                    copied += read;
                }
                if (copied > MOST_BYTES) {
                    copy.close();
                    throw copy.tooLarge();
                }
            }
            return copy;
        } catch (IOException e) {
            if (copy != null) {
                copy.close();
            }
            throw new InputFile(path, path).unreadable(e);
        }
    }

    /** A folder stands for the ARXML files in it, if it has any. */
    public static List<Path> spelledOut(List<Path> paths) {
        List<Path> files = new ArrayList<>();
        for (Path path : paths) {
            List<Path> inside = Files.isDirectory(path) ? arxmlFilesIn(path) : List.of();
            files.addAll(inside.isEmpty() ? List.of(path) : inside);
        }
        return files;
    }

    private static List<Path> arxmlFilesIn(Path folder) {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file -> Names.fold(file.toString()).endsWith(".arxml"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InputFile(folder, folder).unreadable(e);
        }
    }

    public void requireWithinLimit() {
        if (content.toFile().length() > MOST_BYTES) {
            throw tooLarge();
        }
    }

    public InputStream open() throws IOException {
        return Files.newInputStream(content);
    }

    /** The first bytes. */
    public byte[] head() {
        try (InputStream in = open()) {
            return in.readNBytes(HEAD_BYTES);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    public InputException unreadable(IOException e) {
        return new InputException(
                e instanceof NoSuchFileException
                        ? name + ": no such file. Check the name and the folder."
                        : name + ": cannot be read ("
                                + (e instanceof AccessDeniedException ? "access denied" : e.getMessage())
                                + "). Check its permissions, and close programs that lock it.",
                e);
    }

    InputException tooLarge() {
        return new InputException(
                name + ": the file is larger than the limit of 512 MB. Split it, or leave out what is not scheduled.");
    }

    @Override
    public void close() {
        if (!content.equals(name)) {
            content.toFile().delete();
        }
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
