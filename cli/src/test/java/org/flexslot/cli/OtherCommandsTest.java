package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexslot.model.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtherCommandsTest {
    @TempDir
    Path folder;

    @Test
    void validateNamesEachBrokenRule() throws IOException {
        Cli.ok("solve", Cli.EXAMPLE, "--out", folder);
        Path file = folder.resolve("schedule.json");
        Files.writeString(
                file,
                Files.readString(file)
                        .replace("\"offset\": 32", "\"offset\": 31")
                        .replace("\"s10\"", "\"s11\""));
        Cli cli = Cli.run("validate", Cli.EXAMPLE, "--schedule", file);
        assertThat(cli.exitCode()).isEqualTo(1);
        assertThat(cli.out())
                .contains("R7", "shares bits with", "R2 s10 is never sent", "s11 is scheduled, but is no signal");
    }

    @Test
    void inspectShowsTheLoadOfEachEcu() {
        assertThat(Cli.ok("inspect", Cli.EXAMPLE).out())
                .contains("10 signals, 5 ECUs", "at least 6 slots")
                .containsPattern("ECU3 +\\| either +\\| 2 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cah", "ga", "ilp", "exact"})
    void everyMethodFindsTheExamplesCriterion(String method) {
        assertThat(Cli.ok("assign", Cli.EXAMPLE, "--method", method).out().lines())
                .contains("criterion: 11264");
    }

    @Test
    void adviceIsWhatSolvingTheAlternativeGives() {
        Cli advice = Cli.ok("advise", Cli.EXAMPLE);
        Matcher port = Pattern.compile("\\| (ECU\\d) +\\| (\\d+) ").matcher(advice.out());
        assertThat(port.results())
                .hasSize(3)
                .allSatisfy(row -> assertThat(Cli.ok(
                                        "solve",
                                        Cli.EXAMPLE,
                                        "--out",
                                        folder,
                                        "--effort",
                                        1,
                                        "--common",
                                        "ECU1,ECU2," + row.group(1))
                                .out())
                        .startsWith(row.group(2) + " slots"));
        MatchResult payload = Pattern.compile("payload of (\\d+B) gives the shortest static segment: (\\d+ us)")
                .matcher(advice.out())
                .results()
                .findFirst()
                .orElseThrow();
        assertThat(Cli.ok("solve", Cli.EXAMPLE, "--out", folder, "--effort", 1, "--payload", payload.group(1))
                        .out())
                .contains(payload.group(2));
    }

    @Test
    void benchWritesThePapersTablesAndFigure() throws Exception {
        Cli.ok("bench", "--out", folder, "--signals", 40, "--steps", 1, "--effort", 0, "--ilp-limit", "50ms");
        assertThat(folder.resolve("tables.md")).content().contains("Table I:", "Table II:", "Table III:", "sae7");
        assertThat(javax.xml.parsers.DocumentBuilderFactory.newDefaultInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("fig6.svg").toFile())
                        .getElementsByTagName("polyline")
                        .getLength())
                .isEqualTo(15);
    }

    @Test
    void theManualNamesEveryCommandAndFlag() throws IOException {
        String manual = Files.readString(Shared.ROOT.resolve("docs/commands.md"));
        Main.commandLine().getSubcommands().forEach((name, command) -> {
            assertThat(manual).contains(name);
            command.getCommandSpec()
                    .options()
                    .forEach(option -> assertThat(manual).contains(option.longestName()));
            assertThat(Cli.ok("help", name).out()).contains("Usage: flexslot " + name);
        });
    }
}
