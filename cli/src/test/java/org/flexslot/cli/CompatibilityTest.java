package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that release 0.1.0 wrote. They are never written again: a later format gets a folder of its own. */
@ParameterizedClass
@ValueSource(strings = {"car", "variants", "protocol3", "single-channel"})
class CompatibilityTest {
    private final Path released;
    private final Path input;
    private final Path schedule;

    @TempDir
    Path out;

    CompatibilityTest(String name) {
        released = Path.of("src/test/resources/release-0.1.0", name);
        input = released.resolve("input.csv");
        schedule = released.resolve("schedule.json");
    }

    @Test
    void theScheduleIsValidAndStaysAsABaseline() throws IOException {
        assertThat(Cli.ok("validate", input, "--schedule", schedule).out()).startsWith("valid: " + slots() + " slots");
        assertThat(Cli.ok("solve", input, "--baseline", schedule, "--out", out, "--effort", 0)
                        .out())
                .contains("0 signal(s) moved");
        assertThat(positions(out.resolve("schedule.json"))).isEqualTo(positions(schedule));
    }

    @Test
    void everyFieldOfTheScheduleIsStillWritten() throws IOException {
        Cli.ok("solve", input, "--out", out, "--effort", 1);
        JsonNode then = Cli.json(schedule);
        JsonNode now = Cli.json(out.resolve("schedule.json"));
        then.properties()
                .forEach(field -> assertThat(now.path(field.getKey()).getNodeType())
                        .as(field.getKey())
                        .isEqualTo(field.getValue().getNodeType()));
        assertThat(now.at("/placements/0").fieldNames())
                .toIterable()
                .containsAll(() -> then.at("/placements/0").fieldNames());
        assertThat(now.path("slots").asInt()).isLessThanOrEqualTo(slots());
    }

    @Test
    void theCheckpointResumes() throws IOException {
        Files.copy(released.resolve("checkpoint.bin"), out.resolve("checkpoint.bin"));
        assertThat(Cli.ok("solve", input, "--out", out, "--resume", "--effort", 1)
                        .err())
                .contains("resumed with " + slots() + " slots");
        JsonNode resumed = Cli.json(out.resolve("schedule.json"));
        assertThat(resumed.path("slots").asInt()).isLessThanOrEqualTo(slots());
        assertThat(resumed.path("lowerBound").asInt())
                .isGreaterThanOrEqualTo(Cli.json(schedule).path("lowerBound").asInt());
    }

    @Test
    void theFibexReadsBackAsTheSameSignalsAndSchedule() throws IOException {
        List<Path> fibex;
        try (Stream<Path> files = Files.list(released)) {
            fibex = files.filter(file -> file.toString().endsWith(".xml"))
                    .sorted()
                    .toList();
        }
        assertThat(Cli.ok("validate", fibex).out()).startsWith("valid: " + slots() + " slots");
        assertThat(Cli.ok("solve", fibex, "--baseline", schedule, "--out", out, "--effort", 0)
                        .out())
                .contains("12 scheduled", "0 signal(s) moved");
        assertThat(positions(out.resolve("schedule.json"))).isEqualTo(positions(schedule));
        if (fibex.size() == 1) {
            Cli.ok("solve", input, "--baseline", fibex.get(0), "--out", out, "--effort", 0);
            assertThat(positions(out.resolve("schedule.json"))).isEqualTo(positions(schedule));
        }
    }

    @Test
    void theConvertedTableIsTheSameInput() {
        Cli.ok("solve", input, "--out", out.resolve("original"), "--effort", 0);
        Cli.ok("solve", released.resolve("converted.csv"), "--out", out, "--effort", 0);
        assertThat(out.resolve("schedule.json")).hasSameBinaryContentAs(out.resolve("original/schedule.json"));
    }

    private int slots() throws IOException {
        return Cli.json(schedule).path("slots").asInt();
    }

    private static Set<String> positions(Path file) throws IOException {
        return Cli.json(file)
                .path("placements")
                .valueStream()
                .map(p -> Stream.of("signal", "sender", "channel", "slot", "cycle", "offset", "bits", "period")
                        .map(field -> p.path(field).asText())
                        .collect(Collectors.joining(" ")))
                .collect(Collectors.toSet());
    }
}
