package org.flexslot.formats.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.model.InputException;

/**
 * The hidden file in which an output folder lists what runs have written. The run that has it open holds the folder.
 * The lock is the operating system's, so it ends with the process, however that ends.
 */
final class Ledger implements AutoCloseable {
    static final String FILE_NAME = ".flexslot";

    private static final String HEADER = "flexslot wrote these files, and deletes no others (format 1)";
    private static final Pattern ENTRY = Pattern.compile("(\\d{1,18}) (\\d{1,10}) (.+)");

    /** Closing any second channel to the file would give up this process's lock, so none is opened. */
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel channel;
    private final Map<String, Fingerprint> entries = new TreeMap<>();
    private boolean locked = true;

    private Ledger(Path folder, FileChannel channel) {
        this.folder = folder;
        this.channel = channel;
    }

    static Ledger open(Path folder) throws IOException {
        Path real = folder.toRealPath();
        if (!HELD_HERE.add(real)) {
            throw inUse(folder);
        }
        Ledger ledger;
        try {
            ledger = new Ledger(
                    real,
                    FileChannel.open(
                            real.resolve(FILE_NAME),
                            StandardOpenOption.CREATE,
                            StandardOpenOption.READ,
                            StandardOpenOption.WRITE,
                            LinkOption.NOFOLLOW_LINKS));
        } catch (IOException e) {
            HELD_HERE.remove(real);
            throw e;
        }
        try {
            ledger.lock(folder);
            ledger.read(folder);
            return ledger;
        } catch (IOException | InputException e) {
            ledger.close();
            throw e;
        }
    }

    private void lock(Path named) {
        try {
            if (channel.tryLock() == null) {
                throw inUse(named);
            }
        } catch (IOException e) {
            // Some network drives have no locks.
            locked = false;
        }
    }

    private static InputException inUse(Path folder) {
        return new InputException(
                folder + ": another run is writing to this folder. Wait until it ends, or give --out another place.");
    }

    private void read(Path named) throws IOException {
        String text = new String(Channels.newInputStream(channel).readAllBytes(), StandardCharsets.UTF_8);
        if (!text.startsWith("flexslot wrote") && !HEADER.startsWith(text.trim())) {
            throw new InputException(
                    named.resolve(FILE_NAME)
                            + ": flexslot needs this name for its list of outputs. Rename the file, or give --out another place.");
        }
        text.lines()
                .map(ENTRY::matcher)
                .filter(Matcher::matches)
                .forEach(entry -> entries.put(
                        entry.group(3),
                        new Fingerprint(Long.parseLong(entry.group(1)), Long.parseLong(entry.group(2)))));
    }

    boolean isLocked() {
        return locked;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Whether a run wrote the file of this relative name, and nobody has changed it since. */
    boolean owns(String name) {
        return entries.containsKey(name) && Fingerprint.of(folder.resolve(name)).equals(Optional.of(entries.get(name)));
    }

    /** A copy. */
    Map<String, Fingerprint> entries() {
        return new TreeMap<>(entries);
    }

    /** Empty if no run wrote it. */
    Optional<Fingerprint> entry(String name) {
        return Optional.ofNullable(entries.get(name));
    }

    /** A list that is cut short by a crash only makes later runs keep more. */
    void replace(Map<String, Fingerprint> written) throws IOException {
        entries.clear();
        entries.putAll(written);
        StringBuilder text = new StringBuilder(HEADER + "\n");
        entries.forEach((name, print) -> text.append(print.bytes() + " " + print.checksum() + " " + name + "\n"));
        ByteBuffer bytes = StandardCharsets.UTF_8.encode(text.toString());
        while (bytes.hasRemaining()) {
            channel.write(bytes, bytes.position());
        }
        channel.truncate(bytes.limit());
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            HELD_HERE.remove(folder);
        }
    }
}
