package org.flexslot.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs flexslot as a user would, with a scratch folder that goes when this closes. */
final class Launcher implements AutoCloseable {
    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s+(\\d+)");

    /** Wall time and peak resident memory; the latter is known on Linux only. */
    record Usage(double seconds, long megabytes, String output) {}

    record Solve(Usage usage, JsonNode run) {
        int slots() {
            return run.path("slots").asInt();
        }

        int bound() {
            return run.path("lowerBound").asInt();
        }

        /** When the search first had its final length. */
        double foundAt() {
            return run.path("history")
                    .valueStream()
                    .filter(step -> step.path("slots").asInt() == slots())
                    .mapToDouble(step -> step.path("seconds").asDouble())
                    .min()
                    .orElseThrow();
        }
    }

    private final Path scratch = Files.createTempDirectory("flexslot-benchmark");

    private final String script;

    Launcher(String script) throws IOException {
        this.script = script;
    }

    Path file(String name) {
        return scratch.resolve(name);
    }

    Process start(String log, Object... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(
                                Stream.of(script), Arrays.stream(arguments).map(String::valueOf))
                        .toList())
                .redirectErrorStream(true)
                .redirectOutput(file(log).toFile());
        builder.environment().remove("FLEXSLOT_OPTS");
        return builder.start();
    }

    Usage run(Object... arguments) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = start("log", arguments);
        long kilobytes = 0;
        while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
            kilobytes = Math.max(kilobytes, peakKilobytes(process));
        }
        Usage usage = new Usage((System.nanoTime() - start) / 1e9, kilobytes / 1024, Files.readString(file("log")));
        // A schedule that misses a limit is written all the same.
        if (process.exitValue() != 0 && process.exitValue() != 3) {
            throw new IOException(usage.output());
        }
        return usage;
    }

    Solve solve(Path input, Object... options) throws IOException, InterruptedException {
        Usage usage = run(Stream.concat(Stream.of("solve", input, "--out", file("out")), Arrays.stream(options))
                .toArray());
        return new Solve(usage, new ObjectMapper().readTree(file("out/run.json").toFile()));
    }

    /** Options that are written as on a command line, and further ones. */
    static Object[] words(String line, Object... more) {
        return Stream.concat(Arrays.stream(line.split(" ", -1)), Arrays.stream(more))
                .toArray();
    }

    /** The middle one of three runs, by wall time. */
    Solve median(Path input, Object... options) throws IOException, InterruptedException {
        return Stream.of(solve(input, options), solve(input, options), solve(input, options))
                .sorted(Comparator.comparingDouble(solve -> solve.usage().seconds()))
                .toList()
                .get(1);
    }

    private static long peakKilobytes(Process process) {
        try {
            Matcher match = PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
            return match.find() ? Long.parseLong(match.group(1)) : 0;
        } catch (IOException endedOrNotLinux) {
            return 0;
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(scratch)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
