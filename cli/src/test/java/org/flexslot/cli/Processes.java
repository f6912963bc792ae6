package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.engine.ClusterAddress;
import org.flexslot.engine.Transport;
import org.flexslot.model.Shared;

/** Starts processes for one test, and ends them all when it closes. */
final class Processes implements AutoCloseable {
    static final Path LAUNCHER = Shared.ROOT.resolve(File.separatorChar == '\\' ? "flexslot.cmd" : "flexslot");
    static final Path JAR = Path.of("target/flexslot.jar").toAbsolutePath();
    static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    /** The packaged product, without the launcher's check for changed sources. */
    static final List<Object> FLEXSLOT = List.of(JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseParallelGC", "-jar", JAR);

    private static final Duration PATIENCE = Duration.ofMinutes(3);

    record Started(Process process, Path logFile) {
        String log() throws IOException {
            return new String(Files.readAllBytes(logFile), StandardCharsets.UTF_8);
        }

        /** Waits until the log matches, and returns the match. */
        MatchResult await(String regex) throws IOException, InterruptedException {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (true) {
                boolean mayCome = process.isAlive() && System.nanoTime() - deadline < 0;
                Matcher match = Pattern.compile(regex).matcher(log());
                if (match.find()) {
                    return match.toMatchResult();
                }
                assertThat(mayCome).as("'%s' in:%n%s", regex, log()).isTrue();
                Thread.sleep(50);
            }
        }

        /** Waits until the file exists and differs from {@code before}, and returns its bytes. */
        byte[] awaitChange(Path file, byte[] before) throws IOException, InterruptedException {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (true) {
                boolean mayCome = process.isAlive() && System.nanoTime() - deadline < 0;
                byte[] now = Files.exists(file) ? Files.readAllBytes(file) : before;
                if (!Arrays.equals(now, before)) {
                    return now;
                }
                assertThat(mayCome).as("a new %s after:%n%s", file, log()).isTrue();
                Thread.sleep(50);
            }
        }

        byte[] awaitFile(Path file) throws IOException, InterruptedException {
            return awaitChange(file, new byte[0]);
        }

        String awaitExit(int code) throws IOException, InterruptedException {
            assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as(log())
                    .isTrue();
            assertThat(process.exitValue()).as(log()).isEqualTo(code);
            return log();
        }

        void signal(String name) throws IOException {
            Tools.run(Tools.find("sh"), "-c", "kill -" + name + " " + process.pid());
        }

        void kill() {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
        }
    }

    final Map<String, String> environment = new HashMap<>();
    private final Path folder;
    private final List<Started> started = new ArrayList<>();

    Processes(Path folder) {
        this.folder = folder;
    }

    static String freeAddress() {
        return "127.0.0.1:"
                + ClusterAddress.of(InetAddress.getLoopbackAddress(), 0, new Transport(Optional.empty(), false))
                        .port();
    }

    Started start(Object... command) throws IOException {
        Path log = Files.createTempFile(folder, "process", ".log");
        ProcessBuilder builder = new ProcessBuilder(Cli.words(command))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        started.add(new Started(builder.start(), log));
        return started.get(started.size() - 1);
    }

    @Override
    public void close() {
        started.forEach(Started::kill);
    }
}
