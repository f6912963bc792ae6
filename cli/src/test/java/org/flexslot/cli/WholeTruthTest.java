package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random networks with all features mixed, through every command that says something about them. */
class WholeTruthTest {
    private static final int NETWORKS = Integer.getInteger("mixedNetworks", 20);

    @TempDir
    Path folder;

    static LongStream seeds() {
        return LongStream.range(0, NETWORKS).map(seed -> seed + Long.getLong("firstSeed", 0));
    }

    private Cli solve(RandomTable table, String name, Object... more) throws IOException {
        Cli run = Cli.run(
                "solve",
                table.write(folder.resolve(name + ".csv")),
                table.flags,
                "--effort",
                0,
                "--write",
                "json,csv,fibex" + (table.hasPdus ? ",arxml" : ""),
                "--out",
                folder.resolve(name),
                List.of(more));
        assertThat(run.exitCode()).as(run.err()).isIn(0, 3);
        return run;
    }

    private List<Path> outputs(String name) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve(name))) {
            return files.filter(file -> file.toString().matches(".*(schedule.json|xml)"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void allThatIsSaidOfABusIsTrue(long seed) throws IOException {
        RandomTable table = new RandomTable(seed);
        Cli first = solve(table, "first");
        List<Path> outputs = outputs("first");
        Path json = folder.resolve("first/schedule.json");

        assertThat(first.out().matches("(?s)\\d+ slots.*")).as(first.out()).isEqualTo(first.exitCode() == 0);
        int faulted = 0;
        for (Path output : outputs) {
            Cli validation = Cli.run("validate", folder.resolve("first.csv"), table.flags, "--schedule", output);
            faulted += validation.exitCode();
            assertThat(validation.out().lines().filter(line -> line.matches("[RP]\\d+ .*")))
                    .as("%s", output)
                    .allMatch(line -> first.exitCode() == 3 && line.matches("P(9|10) .*"));
            assertThat(Cli.ok("diff", json, output).out()).as("%s", output).startsWith("no differences");
            if (output.toString().endsWith(".arxml")) {
                assertThat(Cli.ok("diff", output, output.toString().replace(".arxml", ".fibex.xml"))
                                .out())
                        .startsWith("no differences");
            } else if (output.toString().endsWith(".xml")) {
                simulate(table, output, first.exitCode() == 0, seed);
            }
        }
        assertThat(faulted > 0).isEqualTo(first.exitCode() == 3);

        Path baseline = outputs.size() > 3 || outputs.get(0).toString().contains("Base")
                ? json
                : outputs.get((int) (seed % outputs.size()));
        Cli again = solve(table, "again", "--baseline", baseline);
        assertThat(again.out()).contains(" 0 signal(s) moved, 0 added, 0 removed", "for no ECU");
        for (Path output : outputs) {
            assertThat(Cli.ok("diff", output, folder.resolve("again").resolve(output.getFileName()))
                            .out())
                    .startsWith("no differences");
        }
    }

    /** This network has a multiplexer in different cycles of the two channels. */
    @Test
    void aSecondPortBringsNoPageSooner() throws IOException {
        allThatIsSaidOfABusIsTrue(82);
    }

    /** No value takes longer than latency.csv says, and on a bus that works none misses its deadline. */
    private void simulate(RandomTable table, Path export, boolean works, long seed) throws IOException {
        BusSimulation simulation = new BusSimulation(table, Cli.database(export), new SplittableRandom(seed));
        Map<String, String[]> claims = new HashMap<>();
        Files.readAllLines(export.resolveSibling("latency.csv")).stream()
                .map(line -> line.split(",", -1))
                .forEach(cells -> claims.put(cells[0] + cells[2], cells));
        int timed = 0;
        for (RandomTable.Row row : table.rows) {
            for (String receiver : row.receivers) {
                double worst = simulation.worst(row, receiver);
                if (worst >= 0) {
                    timed++;
                    String[] claim = claims.get(row.name + receiver);
                    assertThat(worst)
                            .as("%s to %s", row.name, receiver)
                            .isLessThanOrEqualTo(1000 * Double.parseDouble(claim[claim[7].isEmpty() ? 6 : 7]) + 0.01);
                    assertThat(!works || row.deadline == 0 || worst <= row.deadline - row.release + 0.01)
                            .as("%s takes %s to %s", row.name, worst, receiver)
                            .isTrue();
                }
            }
        }
        assertThat(timed).isPositive();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void diffNamesAnyOneEdit(long seed) throws IOException {
        RandomTable table = new RandomTable(~seed);
        solve(table, "old");
        String edited = table.edit();
        Cli next = solve(table, "new", "--baseline", folder.resolve("old/schedule.json"));

        String ofTables = Cli.ok("diff", folder.resolve("old.csv"), folder.resolve("new.csv"))
                .out();
        assertThat(ofTables).contains(edited);
        StringBuilder ofExports = new StringBuilder();
        boolean isExported = false;
        for (Path export : outputs("old").stream()
                .filter(file -> file.toString().endsWith(".fibex.xml"))
                .toList()) {
            Path newer = folder.resolve("new").resolve(export.getFileName());
            isExported |= Files.readString(export).contains(edited)
                    || Files.readString(newer).contains(edited);
            ofExports.append(Cli.ok("diff", export, newer, "--details").out());
        }
        assertThat(ofExports.toString().contains(edited))
                .as(ofTables + ofExports)
                .isEqualTo(isExported);
        String nodes = next.out()
                .lines()
                .filter(line -> line.contains("new software:"))
                .findFirst()
                .orElseThrow()
                .replaceFirst(".* for ", "");
        assertThat(Cli.ok("diff", folder.resolve("old/schedule.json"), folder.resolve("new/schedule.json"))
                        .out()
                        .strip())
                .satisfiesAnyOf(
                        said -> assertThat(said).endsWith("New software for: " + nodes),
                        said -> assertThat(said + nodes).isEqualTo("no differencesno ECU"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aTableMeansTheSameInAnyRowOrder(long seed) throws IOException {
        Path ordered = new RandomTable(seed).write(folder.resolve("ordered.csv"));
        List<String> lines = new ArrayList<>(Files.readAllLines(ordered));
        Collections.shuffle(lines.subList(1, lines.size()), new Random(seed));

        assertThat(Cli.ok("diff", ordered, Files.write(folder.resolve("shuffled.csv"), lines))
                        .out())
                .startsWith("no differences");
    }
}
