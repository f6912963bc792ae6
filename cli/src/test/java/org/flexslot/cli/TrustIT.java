package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.cli.Processes.FLEXSLOT;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flexslot.cli.Processes.Started;
import org.flexslot.engine.CertificateAuthority;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only a real process can show: locks, signals, full disks, native code and certificates. */
class TrustIT {
    @TempDir
    Path folder;

    private Path hard() {
        Path file = folder.resolve("hard.csv");
        Cli.ok("generate", "--family", "sae3", "--ecus", 60, "--out", file);
        return file;
    }

    @Test
    void aSecondRunIsRefusedAndAKilledOneLeavesNoLock() throws Exception {
        try (Processes processes = new Processes(folder)) {
            Started first =
                    processes.start(FLEXSLOT, "solve", hard(), "--out", "out", "--effort", 100_000, "--workers", 1);
            first.await("first-schedule");
            Cli second = Cli.run("solve", Cli.EXAMPLE, "--out", folder.resolve("out"));
            assertThat(second.exitCode()).isEqualTo(2);
            assertThat(second.err()).contains("another run");
            first.kill();
            Cli.ok("solve", Cli.EXAMPLE, "--out", folder.resolve("out"));
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void highsTakesNothingFromTheWorkingDirectoryAndLeavesNothingWhenStopped() throws Exception {
        for (String needed : List.of("libpthread.so.0", "libstdc++.so.6", "libgcc_s.so.1", "libm.so.6")) {
            Files.writeString(folder.resolve(needed), "a loader that finds this file fails");
        }
        Path temporary = Files.createDirectory(folder.resolve("jna"));
        try (Processes processes = new Processes(folder)) {
            processes.environment.put("JAVA_TOOL_OPTIONS", "-Djna.tmpdir=" + temporary);
            Started solve = processes.start(
                    FLEXSLOT,
                    "solve",
                    Cli.sample("slow-39-signals.txt").toAbsolutePath(),
                    "--out",
                    "out",
                    "--time-limit",
                    "1min",
                    "--prove",
                    "--protocol",
                    "3.0",
                    "--interrupted-exit-code",
                    75);
            Path maps = Path.of("/proc", "" + solve.process().pid(), "maps");
            // One library is JNA's own.
            while (Files.readAllLines(maps).stream()
                            .filter(line -> line.contains(temporary + "/"))
                            .map(line -> line.substring(line.indexOf('/')))
                            .distinct()
                            .filter(name -> name.endsWith("(deleted)"))
                            .count()
                    < 2) {
                assertThat(solve.log()).doesNotContain("cannot be loaded", "Wrote to");
                Thread.sleep(100);
            }
            solve.signal("TERM");
            assertThat(solve.awaitExit(75)).contains("it was interrupted").doesNotContain("cannot be loaded");
        }
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aWorkerThatIsStoppedWhileItStartsEndsQuietly() throws Exception {
        try (Processes processes = new Processes(folder)) {
            for (int delay : List.of(0, 300, 700)) {
                Started worker = processes.start(FLEXSLOT, "worker", "--join", Processes.freeAddress());
                worker.await("waiting for the coordinator");
                Thread.sleep(delay);
                worker.signal("TERM");
                assertThat(worker.awaitExit(0).lines()).hasSize(2).endsWith("stopped");
            }
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsAFailureThatNamesThePath() throws Exception {
        try (Processes processes = new Processes(folder)) {
            String sh = Tools.find("sh");
            assertThat(processes
                            .start(sh, "-c", "exec \"$@\" >/dev/full", "-", FLEXSLOT, "convert", Cli.EXAMPLE)
                            .awaitExit(4))
                    .contains("cannot write standard output");
            // A limit on the size of files fails a write as a full disk does.
            List<String> limited = List.of(sh, "-c", "ulimit -f 1; exec \"$@\"", "-");
            processes.environment.put("JAVA_TOOL_OPTIONS", "-XX:-UsePerfData");
            assertThat(processes
                            .start(limited, FLEXSLOT, "generate", "--out", "car.csv")
                            .awaitExit(4))
                    .contains("cannot write car.csv", "Free some space");
            assertThat(processes
                            .start(limited, FLEXSLOT, "certs", "--out", "certs")
                            .awaitExit(4))
                    .contains("cannot write the certificates in certs");
            assertThat(folder.resolve("certs")).isEmptyDirectory();
            processes
                    .start(sh, "-c", "(\"$@\"; echo exit $? >&2) | true", "-", FLEXSLOT, "convert", Cli.CAR)
                    .await("exit 0");
        }
    }

    @Test
    void bothSidesNameAForeignOrExpiredCertificate() throws Exception {
        Cli.ok("certs", "--out", folder.resolve("own"), "coordinator");
        Cli.ok("certs", "--out", folder.resolve("foreign"), "stranger");
        new CertificateAuthority(folder.resolve("own")).issue("retired", 0);
        String address = Processes.freeAddress();
        try (Processes processes = new Processes(folder)) {
            Started coordinator = processes.start(
                    FLEXSLOT,
                    "solve",
                    Cli.EXAMPLE,
                    "--out",
                    "out",
                    "--listen",
                    address,
                    "--min-workers",
                    1,
                    "--tls",
                    "own/coordinator");
            Started stranger = processes.start(FLEXSLOT, "worker", "--join", address, "--tls", "foreign/stranger");
            Started retired = processes.start(FLEXSLOT, "worker", "--join", address, "--tls", "own/retired");
            stranger.await("'CN=coordinator' is not from this node's CA");
            coordinator.await("refused a worker: the certificate 'CN=stranger' is not from this node's CA");
            assertThat(retired.awaitExit(2)).contains("'CN=retired' expired");
            coordinator.await("refused a worker: the certificate 'CN=retired' expired");
            assertThat(coordinator.log()).doesNotContain("joined");
        }
    }

    @ParameterizedTest
    @CsvSource({"--time-limit,no worker joined", "--worker-wait,0 of the 1 worker process(es) needed"})
    void aRunWithoutWorkersEndsWithTheTrueCause(String limit, String cause) {
        Cli cli = Cli.run(
                "solve",
                Cli.EXAMPLE,
                "--out",
                folder,
                "--listen",
                Processes.freeAddress(),
                "--workers",
                0,
                "--effort",
                1,
                limit,
                "1s");
        assertThat(cli.exitCode()).isEqualTo(4);
        assertThat(cli.err()).contains(cause);
    }
}
