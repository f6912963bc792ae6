package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.cli.Processes.FLEXSLOT;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.flexslot.cli.Processes.Started;
import org.flexslot.protocol.Release;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged product as a process of its own. */
class PackageIT {
    @TempDir
    Path folder;

    @Test
    void theZipRunsOutsideTheCheckoutWithHighs() throws Exception {
        Path target = Files.createDirectory(folder.resolve("with space"));
        try (FileSystem zip = FileSystems.newFileSystem(Path.of("target/flexslot-" + Release.VERSION + ".zip"));
                Stream<Path> entries = Files.walk(zip.getPath("/"))) {
            for (Path entry : entries.skip(1).toList()) {
                Files.copy(entry, target.resolve(entry.toString().substring(1)));
            }
        }
        Path home = target.resolve("flexslot-" + Release.VERSION);
        Path launcher = home.resolve(Processes.LAUNCHER.getFileName());
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        try (Processes processes = new Processes(folder)) {
            processes.environment.putAll(
                    Map.of("XDG_CACHE_HOME", target.toString(), "LOCALAPPDATA", target.toString()));
            assertThat(processes
                            .start(launcher, "assign", home.resolve("examples/example1.csv"), "--method", "ilp")
                            .awaitExit(0))
                    .contains("status: optimal");
            assertThat(processes
                            .start(launcher, "solve", "absent.csv", "--out", "out")
                            .awaitExit(2))
                    .isEqualToIgnoringNewLines("error: absent.csv: no such file. Check the name and the folder.");
        }
        assertThat(target.resolve("flexslot").toFile().listFiles())
                .singleElement()
                .matches(archive -> archive.length() > 0);
    }

    @Test
    void theLibraryExampleCompilesAndRuns() throws Exception {
        try (Processes processes = new Processes(folder)) {
            assertThat(processes
                            .start(
                                    Processes.JAVA,
                                    "-cp",
                                    Processes.JAR,
                                    Cli.CAR.resolveSibling("SolveCar.java"),
                                    Cli.EXAMPLE,
                                    "out")
                            .awaitExit(0))
                    .contains("so far:", "No schedule has fewer than")
                    .doesNotContain("Slf4jLogger", "INFO");
        }
        Cli.ok("validate", Cli.EXAMPLE, "--schedule", folder.resolve("out/schedule.json"));
    }

    @Test
    void aLocalRunOpensNoPortAndWritesItsBestWhenStopped() throws Exception {
        Path input = beyondEnumeration();
        try (Processes processes = new Processes(folder)) {
            Started solve = processes.start(FLEXSLOT, "solve", input, "--out", "out", "--effort", 100_000);
            solve.await("first-schedule");
            assertThat(Tools.run(Tools.find("ss"), "--listening", "--tcp", "--udp", "--numeric", "--processes"))
                    .doesNotContain("pid=" + solve.process().pid() + ",");
            solve.signal("TERM");
            assertThat(solve.awaitExit(0)).contains("it was interrupted");
        }
        Cli.ok("validate", input, "--schedule", folder.resolve("out/schedule.json"));
    }

    @Test
    void theSearchGoesOnWithoutHighs() throws Exception {
        try (Processes processes = new Processes(folder)) {
            processes.environment.put(
                    "FLEXSLOT_HIGHS", folder.resolve("absent.so").toString());
            assertThat(processes
                            .start(
                                    FLEXSLOT,
                                    "solve",
                                    Cli.sample("slow-39-signals.txt").toAbsolutePath(),
                                    "--out",
                                    "out",
                                    "--effort",
                                    0,
                                    "--prove")
                            .awaitExit(0))
                    .contains("HiGHS library cannot be loaded", "goes on without it");
        }
    }

    private Path beyondEnumeration() {
        Path file = folder.resolve("hard.csv");
        Cli.ok("generate", "--family", "sae3", "--ecus", 60, "--out", file);
        return file;
    }
}
