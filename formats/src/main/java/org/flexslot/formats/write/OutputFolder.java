package org.flexslot.formats.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Names;

/**
 * A folder that one run holds for its results. All are complete before any replaces an earlier one. The earlier ones
 * stay for one more run, and whatever a run did not write, or someone has changed, stays for good.
 */
public final class OutputFolder implements AutoCloseable {
    private static final String PREVIOUS = "previous/";
    private static final String KEPT = "kept";

    private final Path folder;
    private final Ledger ledger;
    private final List<Path> inputs;
    private final Consumer<String> warn;

    private OutputFolder(Path folder, Ledger ledger, List<Path> inputs, Consumer<String> warn) {
        this.folder = folder;
        this.ledger = ledger;
        this.inputs = inputs;
        this.warn = warn;
    }

    /** Takes the folder, before any time is spent on a search. */
    public static OutputFolder open(Path folder, List<Path> inputs, Consumer<String> warn) {
        WriteFailure.createFolder(folder);
        Path previous = folder.resolve(PREVIOUS);
        if (Files.exists(previous) && !Files.isDirectory(previous)) {
            throw new InputException(
                    previous
                            + ": flexslot needs this name for the results of the run before. Rename the file, or give --out another place.");
        }
        try {
            Ledger ledger = Ledger.open(folder);
            if (!ledger.isLocked()) {
                warn.accept(folder + " cannot be locked. Start no second run into it.");
            }
            OutputFolder output = new OutputFolder(folder, ledger, inputs, warn);
            try {
                output.finishKilledRun();
            } catch (IOException | RuntimeException e) {
                ledger.close();
                throw e;
            }
            return output;
        } catch (IOException e) {
            throw WriteFailure.of(folder, e);
        }
    }

    /** Refuses to go on if one of these results would replace an input, unless that is an earlier result. */
    public void reserve(List<String> names) {
        // Release 0.1.0 kept no ledger.
        boolean unlisted = ledger.isEmpty() && Files.exists(folder.resolve(ResultFiles.RUN));
        for (String name : names) {
            boolean isResult = name.equals(ResultFiles.SCHEDULE) || (unlisted && name.endsWith(".xml"));
            Path within = folder.resolve(name).getParent();
            if (within != null && Files.exists(within) && !Files.isDirectory(within)) {
                throw new InputException(within
                        + ": flexslot needs this name for a folder. Rename the file, or give --out another place.");
            }
            // The user's database is never replaced, even where a run wrote it.
            if (isInput(name) && (name.startsWith(ExtendedFiles.FOLDER) || (!isResult && !ledger.owns(name)))) {
                throw new InputException(
                        folder.resolve(name)
                                + " is an input, and a result of that name would replace it. Rename it, or give --out another place.");
            }
        }
    }

    /** Moves a file that is not a run's out of the way. */
    public void setAside(String name) {
        try {
            keep(name);
            Files.deleteIfExists(folder.resolve(name));
        } catch (IOException e) {
            throw WriteFailure.of(folder.resolve(KEPT), e);
        }
    }

    public void write(Map<String, AtomicFile.Content> contents) {
        Map<String, AtomicFile> files = new LinkedHashMap<>();
        contents.keySet().forEach(name -> files.put(name, new AtomicFile(folder.resolve(name))));
        try {
            Map<String, Fingerprint> written = stage(files, contents);
            Map<String, Fingerprint> before = ledger.entries();
            List<String> earlier = keepEarlier(files.keySet(), written);
            // From here on, the next run can finish what a killed one has begun.
            ledger.replace(written);
            try {
                replace(earlier, files);
            } catch (IOException e) {
                restore(earlier, files.keySet(), before, written);
                throw e;
            }
        } catch (IOException e) {
            throw failure(
                    e instanceof FileSystemException known
                            ? Objects.requireNonNullElse(known.getOtherFile(), known.getFile())
                            : folder,
                    e);
        } finally {
            files.values().forEach(AtomicFile::discard);
            Stream.of("", PREVIOUS)
                    .map(prefix -> folder.resolve(prefix + ExtendedFiles.FOLDER))
                    .filter(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
                    .forEach(OutputFolder::deleteIfEmpty);
        }
    }

    private static void deleteIfEmpty(Path subfolder) {
        subfolder.toFile().delete();
    }

    /**
     * All earlier results go before any new one comes, so the folder never has files of two runs. The first takes the
     * place of its namesake in one step, so a schedule.json is never missing.
     */
    private void replace(List<String> earlier, Map<String, AtomicFile> files) throws IOException {
        String first = files.keySet().stream().findFirst().orElse("");
        for (String name : earlier) {
            if (!name.equals(first)) {
                Files.deleteIfExists(folder.resolve(name));
            }
        }
        for (AtomicFile file : files.values()) {
            file.commit();
        }
    }

    /** Brings the earlier results back after a replacement that has failed, as it does where a program has one open. */
    private void restore(
            List<String> earlier,
            Set<String> replaced,
            Map<String, Fingerprint> before,
            Map<String, Fingerprint> written)
            throws IOException {
        for (String name : replaced) {
            if (ledger.owns(name) && !ledger.entry(name).equals(Optional.ofNullable(before.get(name)))) {
                Files.delete(folder.resolve(name));
            }
        }
        for (String name : earlier) {
            if (!Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)
                    && Files.exists(folder.resolve(PREVIOUS + name))) {
                AtomicFile.link(folder.resolve(PREVIOUS + name), folder.resolve(name));
            }
        }
        written.keySet().removeIf(name -> !name.startsWith(PREVIOUS));
        before.keySet().removeIf(name -> name.startsWith(PREVIOUS));
        written.putAll(before);
        ledger.replace(written);
    }

    /** A run that was killed among its files has listed them all, and has left the rest complete beside their places. */
    private void finishKilledRun() throws IOException {
        Map<String, AtomicFile> waiting = new LinkedHashMap<>();
        ledger.entries().forEach((name, print) -> {
            if (ResultFiles.NAMES.matcher(Names.fold(name)).matches()
                    && name.lastIndexOf('/')
                            < (name.startsWith(ExtendedFiles.FOLDER) ? ExtendedFiles.FOLDER.length() : 0)
                    && !name.contains("\\")) {
                AtomicFile file = new AtomicFile(folder.resolve(name));
                if (file.isStaged(print) && !ledger.owns(name)) {
                    waiting.put(name, file);
                }
            }
        });
        if (!waiting.isEmpty()) {
            List<String> earlier = new ArrayList<>();
            for (String name : results("")) {
                if (!ledger.owns(name)
                        && ledger.entry(PREVIOUS + name).isPresent()
                        && ledger.entry(PREVIOUS + name).equals(Fingerprint.of(folder.resolve(name)))) {
                    earlier.add(name);
                } else if (waiting.containsKey(name)) {
                    setAside(name);
                }
            }
            replace(earlier, waiting);
            warn.accept(
                    "the last run into " + folder + " was ended while it wrote. Its files have now been completed.");
        }
    }

    private static UncheckedIOException failure(Object path, IOException cause) {
        return WriteFailure.of(path, cause, "run again with --resume");
    }

    /** Takes the files from the last, since FIBEX is the longest to write and should not start late. */
    private Map<String, Fingerprint> stage(Map<String, AtomicFile> files, Map<String, AtomicFile.Content> contents) {
        Deque<Map.Entry<String, AtomicFile>> waiting = new ConcurrentLinkedDeque<>(files.entrySet());
        Map<String, Fingerprint> written = new ConcurrentHashMap<>();
        Deque<RuntimeException> failures = new ConcurrentLinkedDeque<>();
        // A stream that throws would leave the other threads writing, so failures are collected.
        IntStream.range(0, files.size()).parallel().forEach(turn -> {
            Map.Entry<String, AtomicFile> file = waiting.removeLast();
            try {
                written.put(file.getKey(), file.getValue().stage(requireNonNull(contents.get(file.getKey()))));
            } catch (IOException e) {
                failures.add(failure(folder.resolve(file.getKey()), e));
            } catch (RuntimeException e) {
                failures.add(e);
            }
        });
        if (!failures.isEmpty()) {
            throw failures.getFirst();
        }
        return written;
    }

    /**
     * Gives the last run's files a second name under previous/, in place of those of the run before it.
     *
     * @param listed receives what the ledger is to say of the files that stay
     * @return the files that are to go, such as the export of a variant that is gone, which would pass for a current one
     */
    private List<String> keepEarlier(Set<String> replaced, Map<String, Fingerprint> listed) throws IOException {
        List<String> present = results("");
        List<String> older = results(PREVIOUS);
        Set<String> owned = Stream.concat(present.stream(), older.stream()).toList().parallelStream()
                .filter(ledger::owns)
                .collect(Collectors.toSet());
        List<String> earlier = new ArrayList<>();
        for (String name : present) {
            if (replaced.stream().anyMatch(result -> isSame(name, result))
                    || (owned.contains(name) && !isInput(name))) {
                earlier.add(name);
            } else if (!isInput(name)) {
                warn.accept(folder.resolve(name) + " is no result of this run, and was left as it is");
            }
        }
        for (String name : older) {
            // A run that was killed here may have left second names that it did not get to list.
            String own = name.substring(PREVIOUS.length());
            boolean isTwin = earlier.contains(own)
                    && ledger.entry(own).isPresent()
                    && !owned.contains(name)
                    && ledger.entry(own).equals(Fingerprint.of(folder.resolve(name)));
            boolean isSpent = (owned.contains(name) || isTwin) && !isInput(name);
            if (isSpent && !earlier.isEmpty()) {
                Files.delete(folder.resolve(name));
            } else if (earlier.contains(own)) {
                setAside(name);
            } else {
                ledger.entry(name).ifPresent(print -> listed.put(name, print));
            }
        }
        for (String name : earlier) {
            if (!owned.contains(name)) {
                keep(name);
            }
            if (Files.isRegularFile(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                Files.createDirectories(
                        requireNonNull(folder.resolve(PREVIOUS + name).getParent()));
                AtomicFile.link(folder.resolve(name), folder.resolve(PREVIOUS + name));
                (owned.contains(name) ? ledger.entry(name) : Fingerprint.of(folder.resolve(name)))
                        .ifPresent(print -> listed.put(PREVIOUS + name, print));
            }
        }
        return earlier;
    }

    private void keep(String name) throws IOException {
        Path file = folder.resolve(name);
        Path copy = AtomicFile.keep(
                file, Files.createDirectories(folder.resolve(KEPT)).resolve(file.getFileName()));
        warn.accept(file + (isInput(name) ? " is an input" : " is not as a run left it") + ", and is kept as " + copy);
    }

    private List<String> results(String prefix) throws IOException {
        List<String> names = new ArrayList<>();
        for (String within : List.of("", ExtendedFiles.FOLDER)) {
            if (Files.isDirectory(folder.resolve(prefix + within))) {
                try (Stream<Path> files = Files.list(folder.resolve(prefix + within))) {
                    files.map(file -> within + file.getFileName())
                            .filter(name ->
                                    ResultFiles.NAMES.matcher(Names.fold(name)).matches())
                            .sorted()
                            .forEach(name -> names.add(prefix + name));
                }
            }
        }
        return names;
    }

    private boolean isInput(String name) {
        return inputs.stream().anyMatch(input -> {
            try {
                return Files.isSameFile(input, folder.resolve(name))
                        && input.toRealPath().equals(folder.resolve(name).toRealPath());
            } catch (IOException e) {
                return false;
            }
        });
    }

    /** On Windows and macOS, Report.html stands where report.html is to go. */
    private boolean isSame(String found, String name) {
        return found.equals(name)
                || (found.equalsIgnoreCase(name)
                        && Files.exists(folder.resolve(Ledger.FILE_NAME.toUpperCase(Locale.ROOT))));
    }

    @Override
    public void close() {
        try {
            ledger.close();
        } catch (IOException e) {
            throw WriteFailure.of(folder.resolve(Ledger.FILE_NAME), e);
        }
    }
}
