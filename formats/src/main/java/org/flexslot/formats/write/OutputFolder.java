package org.flexslot.formats.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;
import org.flexslot.formats.fibex.FibexWriter;
import org.flexslot.formats.fibex.ShortNames;
import org.flexslot.formats.json.Json;
import org.flexslot.formats.json.ScheduleJsonWriter;
import org.flexslot.formats.report.Report;
import org.flexslot.formats.report.Solved;
import org.flexslot.formats.report.Summary;
import org.flexslot.formats.table.ScheduleCsvWriter;
import org.flexslot.model.InputException;
import org.flexslot.model.problem.Network;

/** Writes a run's files. All are complete before any replaces an earlier one, and the earlier ones are kept. */
public final class OutputFolder {
    private static final String PREVIOUS = "previous";
    private static final String OURS =
            "{schedule.json,schedule.csv,run.json,report.html,network.fibex.xml,network.*.fibex.xml}";

    private OutputFolder() {}

    /** Makes sure that the folder can be written, before any time is spent on a search. */
    public static void prepare(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException(folder + ": this cannot be made a folder. Give --out another place.", e);
        }
        if (!Files.isWritable(folder)) {
            throw new InputException(folder + ": this folder cannot be written. Give --out another place.");
        }
    }

    /** A cautious guess at how long {@link #write} takes, so that a time limit can allow for it. */
    public static Duration expectedTime(Network network) {
        long inVariants = network.transmissions().stream()
                .mapToLong(signal -> signal.variants().size())
                .sum();
        int threads = Math.min(network.variants().size(), Runtime.getRuntime().availableProcessors());
        return Duration.ofNanos(10_000L * network.transmissions().size() + 12_000 * inVariants / threads);
    }

    /**
     * Writes all files, and returns their names.
     *
     * @param runFacts the times and counts for run.json
     */
    public static List<String> write(Path folder, Solved solved, Map<String, Object> runFacts) {
        prepare(folder);
        Map<AtomicFile, AtomicFile.Content> files = new LinkedHashMap<>();
        contents(solved, runFacts).forEach((name, content) -> files.put(new AtomicFile(folder.resolve(name)), content));
        try {
            List<IOException> failures = stageAll(files);
            if (!failures.isEmpty()) {
                throw failures.get(0);
            }
            List<Path> earlier = keepEarlier(folder);
            for (AtomicFile file : files.keySet()) {
                file.commit();
                earlier.remove(file.target());
            }
            // Such as the FIBEX file of a variant that is gone, which would pass for a current one.
            for (Path outdated : earlier) {
                Files.delete(outdated);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot write to " + folder + " (" + e.getMessage()
                            + "). Free some space or close the programs that have its files open,"
                            + " and run again with --resume",
                    e);
        } finally {
            files.keySet().forEach(AtomicFile::discard);
        }
        return files.keySet().stream()
                .map(file -> file.target().getFileName().toString())
                .toList();
    }

    /** Takes the files from the last, since FIBEX is the longest to write and should not start late. */
    private static List<IOException> stageAll(Map<AtomicFile, AtomicFile.Content> files) {
        Deque<Map.Entry<AtomicFile, AtomicFile.Content>> waiting = new ConcurrentLinkedDeque<>(files.entrySet());
        return IntStream.range(0, files.size())
                .parallel()
                .mapToObj(turn -> waiting.removeLast())
                .flatMap(file -> stage(file.getKey(), file.getValue()).stream())
                .toList();
    }

    private static Optional<IOException> stage(AtomicFile file, AtomicFile.Content content) {
        try {
            file.stage(content);
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(e);
        } catch (UncheckedIOException e) {
            return Optional.ofNullable(e.getCause());
        }
    }

    private static Map<String, AtomicFile.Content> contents(Solved solved, Map<String, Object> runFacts) {
        Network network = solved.network();
        Map<String, AtomicFile.Content> contents = new LinkedHashMap<>();
        contents.put("schedule.json", out -> ScheduleJsonWriter.write(solved, out));
        contents.put("schedule.csv", out -> ScheduleCsvWriter.write(solved.deployment(), out));
        contents.put("report.html", out -> Report.write(solved, out));
        Map<String, Object> run = new LinkedHashMap<>(runFacts);
        run.putAll(Json.object(
                "lowerBoundReason",
                new Summary(solved).proof(),
                "history",
                solved.history(),
                "notices",
                solved.input().findings().notices(),
                "skipped",
                solved.input().findings().skipped(),
                "roundedPeriods",
                Report.roundedPeriods(solved.input()),
                "moves",
                solved.moved()));
        contents.put("run.json", out -> Json.pretty(run, out));
        FibexWriter fibex = new FibexWriter(solved.deployment().database());
        List<String> names = ShortNames.of(network.variants());
        for (int variant : network.allVariants().toArray()) {
            contents.put(
                    network.hasVariants() ? "network." + names.get(variant) + ".fibex.xml" : "network.fibex.xml",
                    out -> fibex.write(variant, out));
        }
        return contents;
    }

    /** Puts the last run's files into a folder of their own, in place of those of the run before it. */
    private static List<Path> keepEarlier(Path folder) throws IOException {
        List<Path> earlier = ours(folder);
        if (!earlier.isEmpty()) {
            Path previous = Files.createDirectories(folder.resolve(PREVIOUS));
            for (Path older : ours(previous)) {
                Files.delete(older);
            }
            for (Path file : earlier) {
                AtomicFile.keep(file, previous.resolve(file.getFileName()));
            }
        }
        return earlier;
    }

    private static List<Path> ours(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, OURS)) {
            entries.forEach(files::add);
        }
        return files;
    }
}
