package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
    @TempDir
    Path folder;

    @Test
    void solvesThePapersExample() throws IOException {
        Cli cli = Cli.ok("solve", Cli.EXAMPLE, "--out", folder);
        assertThat(cli.out())
                .startsWith("5 slots, proven optimal")
                .contains("channel A:", "gateway slots:", "one channel:", "% of the 1 ms cycle");
        assertThat(folder.toFile().list((in, name) -> !name.equals(".flexslot")))
                .containsExactlyInAnyOrder(
                        "schedule.json",
                        "schedule.csv",
                        "latency.csv",
                        "network.fibex.xml",
                        "report.html",
                        "run.json",
                        "checkpoint.bin");
        assertThat(Cli.json(folder.resolve("run.json")).path("stopReason").asText())
                .isEqualTo("optimal");
        assertThat(Cli.ok("validate", Cli.EXAMPLE, "--schedule", folder.resolve("schedule.json"))
                        .out())
                .startsWith("valid: 5 slots");
    }

    @ParameterizedTest
    @ValueSource(strings = {"best", "paper"})
    void anyNumberOfWorkersGivesTheSameBytes(String strategy) throws IOException {
        Path input = generate("--ecus", 40, "--variants", 3, "--signals", 1200, "--payload", "4B");
        Set<String> schedules = new HashSet<>();
        for (int workers : List.of(1, 2, 7)) {
            assertThat(Cli.ok(
                                    "solve",
                                    input,
                                    "--out",
                                    folder,
                                    "--effort",
                                    2,
                                    "--seed",
                                    9,
                                    "--workers",
                                    workers,
                                    "--strategy",
                                    strategy)
                            .out())
                    .contains("the effort is spent");
            schedules.add(Files.readString(folder.resolve("schedule.json")));
        }
        assertThat(schedules).hasSize(1);
    }

    @Test
    void resumingContinuesTheSameCourseAndRefusesOtherInput() throws IOException {
        Path input = generate("--ecus", 40, "--variants", 3, "--signals", 1200, "--payload", "4B");
        Cli.ok("solve", input, "--out", folder.resolve("whole"), "--effort", 2);
        assertThat(Cli.ok("solve", input, "--out", folder, "--effort", 2, "--time-limit", "1ms")
                        .out())
                .contains("time limit");
        assertThat(Cli.ok("solve", input, "--out", folder, "--effort", 2, "--resume")
                        .err())
                .contains("resumed", "after task");
        assertThat(folder.resolve("schedule.json")).hasSameBinaryContentAs(folder.resolve("whole/schedule.json"));
        Cli other = Cli.run("solve", Cli.EXAMPLE, "--out", folder, "--resume");
        assertThat(other.exitCode()).isEqualTo(2);
        assertThat(other.err()).contains("other input");
    }

    @Test
    void aBaselineStaysPutWhenSignalsAndAnEcuAreAdded() throws IOException {
        Path input = generate("--signals", 1000, "--variants", 2);
        Path old = folder.resolve("old");
        Cli.ok("solve", input, "--out", old, "--effort", 0);
        Set<JsonNode> before = placements(old);
        for (int added : List.of(0, 50)) {
            Files.write(
                    input,
                    IntStream.range(0, added)
                            .mapToObj(n -> "New" + n + "," + (n % 2 == 0 ? "Trailer" : "Body") + ",8,10,Lidar Trailer")
                            .toList(),
                    StandardOpenOption.APPEND);
            assertThat(Cli.ok(
                                    "solve",
                                    input,
                                    "--out",
                                    folder,
                                    "--effort",
                                    0,
                                    "--baseline",
                                    old.resolve("schedule.json"))
                            .out())
                    .contains("0 signal(s) moved", "for this baseline");
            assertThat(placements(folder)).containsAll(before).hasSizeGreaterThanOrEqualTo(before.size() + added);
            Cli.ok("validate", input, "--schedule", folder.resolve("schedule.json"));
        }
    }

    @Test
    void aMoveIsListedWithItsReason() throws IOException {
        Cli.ok("solve", Cli.EXAMPLE, "--out", folder);
        Path changed = Files.writeString(
                folder.resolve("next.csv"), Files.readString(Cli.EXAMPLE).replace("s8,ECU5", "s8,ECU4"));
        assertThat(Cli.ok(
                                "solve",
                                changed,
                                "--out",
                                folder,
                                "--baseline",
                                folder.resolve("schedule.json"),
                                "--effort",
                                0)
                        .out())
                .contains("1 signal(s) moved", "moved s8 from", "now sent by ECU4");
    }

    @Test
    void flagsWinOverTheSettingsFileAndPinsHold() throws IOException {
        Cli.ok(
                "solve",
                Cli.CAR,
                "--settings",
                Cli.CAR.resolveSibling("car.settings"),
                "--payload",
                "24B",
                "--pin",
                "Lidar=B",
                "--out",
                folder,
                "--effort",
                0);
        JsonNode schedule = Cli.json(folder.resolve("schedule.json"));
        assertThat(Stream.of("/payload", "/ecuChannels/Fusion", "/ecuChannels/Airbag", "/ecuChannels/Lidar")
                        .map(path -> schedule.at(path).asText()))
                .containsExactly("24B", "AB", "A", "B");
    }

    @Test
    void aScheduleThatDoesNotFitIsWrittenWithAdvice() {
        Cli cli = Cli.run("solve", generate("--cycle", "1ms", "--family", "sae1"), "--out", folder, "--effort", 0);
        assertThat(cli.exitCode()).isEqualTo(3);
        assertThat(cli.err()).contains("cycle holds", "What would help");
        assertThat(folder.resolve("schedule.json")).exists();
    }

    @Test
    void aVariantWithoutTwoSyncEcusCannotStart() throws IOException {
        Path input = Files.writeString(
                folder.resolve("a.csv"),
                "signal,sender,bits,period_ms,variants\na,A,8,10,Base Sport\nb,B,8,10,Sport\n");
        Cli run = Cli.ok("solve", input, "--out", folder);
        assertThat(run.out()).startsWith("Cannot start in 1 of 2 variants");
        assertThat(run.err()).contains("fewer than two sync ECUs", "Base");
    }

    @Test
    void earlierResultsAreKeptAndNeverPassForCurrentOnes() {
        Cli.ok("solve", generate("--signals", 50, "--variants", 2), "--out", folder, "--effort", 0);
        Cli.ok("solve", Cli.EXAMPLE, "--out", folder);
        assertThat(folder.resolve("network.V2.fibex.xml")).doesNotExist();
        assertThat(folder.resolve("previous/network.V2.fibex.xml")).exists();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--time-limit soon|is not a time",
                "--payload 3B|even number of bytes",
                "--common ECU1,Nobody|The ECUs are",
                "--workers 0|--listen",
                "--listen 0.0.0.0:0|--insecure",
                "--protocol 4|2.1 or 3.0",
                "--baseline absent.json|no such file",
                "--pin ECU3=C|A or B",
                "--effort -1|--effort is -1",
                "--typo|Unknown option"
            })
    void badUsageGetsARemedyAndExitCode2(String flags, String remedy) {
        Cli cli = Cli.run("solve", Cli.EXAMPLE, "--out", folder, List.of(flags.split(" ")));
        assertThat(cli.exitCode()).isEqualTo(2);
        assertThat(cli.err()).contains(remedy).doesNotContain("Exception");
        assertThat(folder).isEmptyDirectory();
    }

    private Path generate(Object... options) {
        Path file = folder.resolve("generated.csv");
        Cli.ok("generate", "--out", file, List.of(options));
        return file;
    }

    private static Set<JsonNode> placements(Path out) throws IOException {
        return Cli.json(out.resolve("schedule.json"))
                .path("placements")
                .valueStream()
                .collect(Collectors.toSet());
    }
}
