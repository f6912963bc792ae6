package org.flexslot.benchmarks;

import static org.flexslot.cli.TextTable.decimal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.flexslot.cli.TextTable;

/** Slots, time and memory of whole commands. */
final class WholeRuns {
    static final List<String> PAPER_SIZED =
            List.of("sae1", "sae2", "sae3", "sae4", "sae5", "sae6", "sae7", "synth", "windows", "fault-tolerant");
    private static final Pattern CRITERION = Pattern.compile("criterion: (\\d+)");

    private WholeRuns() {}

    static TextTable paperSized(Launcher launcher) throws IOException, InterruptedException {
        TextTable table = new TextTable(
                "Instance",
                "Slots",
                "Bound",
                "Found at",
                "Process",
                "Paper: slots",
                "Paper: process",
                "Paper: MB",
                "3.0: slots",
                "3.0: bound");
        for (String name : PAPER_SIZED) {
            Path input = Benchmarks.instance(name);
            Launcher.Solve best = launcher.median(input, "--time-limit", "10s");
            Launcher.Solve paper = launcher.median(input, "--strategy", "paper");
            Launcher.Solve shared = launcher.solve(input, "--protocol", "3.0", "--time-limit", "5s");
            table.add(
                    name,
                    best.slots(),
                    best.bound(),
                    seconds(best.foundAt()),
                    seconds(best.usage().seconds()),
                    paper.slots(),
                    seconds(paper.usage().seconds()),
                    paper.usage().megabytes(),
                    shared.slots(),
                    shared.bound());
        }
        return table;
    }

    static TextTable assignments(Launcher launcher) throws IOException, InterruptedException {
        TextTable table =
                new TextTable("Instance", "Exact criterion", "Process", "CAH gap, per mille", "GA gap, per mille");
        for (String name : PAPER_SIZED) {
            Launcher.Usage exact = launcher.run("assign", Benchmarks.instance(name), "--method", "exact");
            List<Object> row = new ArrayList<>(List.of(name, criterion(exact), seconds(exact.seconds())));
            for (String method : List.of("cah", "ga")) {
                long found = criterion(launcher.run("assign", Benchmarks.instance(name), "--method", method));
                row.add(decimal(1000.0 * (found - criterion(exact)) / criterion(exact), 2));
            }
            table.add(row.toArray());
        }
        return table;
    }

    static TextTable large(Launcher launcher) throws IOException, InterruptedException {
        TextTable table =
                new TextTable("Instance and options", "Slots", "Bound", "First schedule", "Found at", "Process", "MB");
        for (String run : List.of(
                "variants4",
                "ecus48",
                "carline",
                "carline --time-limit 60s --prove",
                "ecus48 --time-limit 60s --prove")) {
            List<String> words = List.of(run.split(" ", -1));
            Launcher.Solve solve = launcher.solve(
                    Benchmarks.instance(words.get(0)),
                    words.subList(1, words.size()).toArray());
            table.add(
                    run,
                    solve.slots(),
                    solve.bound(),
                    seconds(first(solve)),
                    seconds(solve.foundAt()),
                    seconds(solve.usage().seconds()),
                    solve.usage().megabytes());
        }
        return table;
    }

    /** With the shortest limit, a run ends at its first schedule. */
    static TextTable growth(Launcher launcher) throws IOException, InterruptedException {
        Path small = launcher.file("small.txt");
        Path large = launcher.file("large.txt");
        launcher.run(
                "generate",
                "--ecus",
                64,
                "--variants",
                16,
                "--common",
                4,
                "--signals",
                40_000,
                "--cycle",
                "10ms",
                "--payload",
                "32B",
                "--out",
                small);
        launcher.run(
                "generate",
                "--ecus",
                64,
                "--variants",
                16,
                "--common",
                4,
                "--signals",
                400_000,
                "--cycle",
                "64ms",
                "--payload",
                "128B",
                "--out",
                large);
        TextTable table = new TextTable("Input", "Signals", "Slots", "First schedule", "Process", "MB");
        for (Path input : List.of(Benchmarks.instance("carline"), small, large)) {
            Launcher.Solve solve = launcher.solve(input, "--time-limit", "1ms");
            table.add(
                    input.getFileName(),
                    solve.run().path("signals"),
                    solve.slots(),
                    seconds(first(solve)),
                    seconds(solve.usage().seconds()),
                    solve.usage().megabytes());
        }
        return table;
    }

    static double first(Launcher.Solve solve) {
        return solve.run().path("firstScheduleSeconds").asDouble();
    }

    private static long criterion(Launcher.Usage usage) {
        return Long.parseLong(CRITERION
                .matcher(usage.output())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    static String seconds(double value) {
        return decimal(value, 2) + " s";
    }
}
