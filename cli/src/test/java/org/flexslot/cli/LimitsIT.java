package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show. */
class LimitsIT {
    @TempDir
    Path folder;

    @Test
    void aHeapThatIsTooSmallGetsTheAdviceAndNothingElse() throws Exception {
        Path line = folder.resolve("line.csv");
        Cli.ok("generate", "--signals", 40_000, "--variants", 16, "--ecus", 64, "--out", line);
        try (Processes processes = new Processes(folder)) {
            String log = processes
                    .start(
                            Processes.JAVA,
                            "-Xmx48m",
                            "-XX:+UseParallelGC",
                            "-jar",
                            Processes.JAR,
                            "solve",
                            line,
                            "--profile",
                            "autosar",
                            "--out",
                            "out")
                    .awaitExit(4);
            assertThat(log).contains("-Xmx8g").doesNotContain("Uncaught", "interrupted", "\tat ");
        }
    }

    /** The effort would take days, so only the signal can end the run. */
    @Test
    void anInterruptWhileThousandsOfEventsArePlacedLeavesAResult() throws Exception {
        Path input = Files.writeString(
                folder.resolve("events.csv"),
                IntStream.range(0, Limits.EVENT_PDUS)
                        .mapToObj(n -> "e" + n + ",E" + n % 9 + ",64,event,E" + (n + 1 + n % 5) % 9 + ",20\n")
                        .collect(Collectors.joining(
                                "", "signal,sender,bits,period_ms,receivers,least_gap_ms\nSpeed,E0,16,10,E1,\n", "")));
        try (Processes processes = new Processes(folder)) {
            Processes.Started run = processes.start(
                    Processes.FLEXSLOT,
                    "solve",
                    input,
                    "--profile",
                    "autosar",
                    "--payload",
                    "8B",
                    "--effort",
                    1_000_000,
                    "--out",
                    "out",
                    "--write",
                    "json");
            run.await("late event");
            run.signal("TERM");
            run.awaitExit(3);
            assertThat(Cli.json(folder.resolve("out/run.json"))
                            .path("stopReason")
                            .asText())
                    .isEqualTo("interrupted");
            assertThat(Cli.json(folder.resolve("out/schedule.json")).path("dynamicPdus"))
                    .isNotEmpty();
        }
    }
}
