package org.flexslot.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.cli.TextTable;

/** How steady the search is on car lines, and what more of it buys. */
final class CarLines {
    private static final List<String> RECIPES = List.of(
            "--family car --seed 11", "--family synth --windows 0.3 --seed 12", "--family car --windows 0.3 --seed 13");
    private static final String SIZE = " --signals 40000 --ecus 64 --variants 16 --cycle 10ms --payload 32B";
    /** About what a search without any limit does. */
    private static final int USUAL_EFFORT = 3;

    private CarLines() {}

    static TextTable seeds(Launcher launcher, String... options) throws IOException, InterruptedException {
        TextTable table = new TextTable("Car line", "Slots of seeds 1 to 5", "Bound");
        Path input = launcher.file("line.txt");
        for (String recipe : RECIPES) {
            launcher.run(Launcher.words("generate " + recipe + SIZE + " --out", input));
            List<Launcher.Solve> runs = new ArrayList<>();
            for (int seed = 1; seed <= 5; seed++) {
                runs.add(launcher.solve(
                        input,
                        Launcher.words(
                                (options.length == 0 ? "--time-limit 60s " : "") + "--write json --seed " + seed,
                                (Object[]) options)));
            }
            table.add(
                    recipe,
                    runs.stream().map(run -> Integer.toString(run.slots())).collect(Collectors.joining(", ")),
                    runs.stream().mapToInt(Launcher.Solve::bound).min().orElseThrow());
        }
        return table;
    }

    static TextTable effort(Launcher launcher) throws IOException, InterruptedException {
        TextTable table = new TextTable("Input", "Effort", "Tasks", "Slots", "Other channel", "Bound");
        addEfforts(table, launcher, Benchmarks.beside("pdus/loose-synth-4000.csv"), "128", 100);
        addEfforts(table, launcher, Benchmarks.beside("pdus/line.csv"), "256", 10);
        return table;
    }

    private static void addEfforts(TextTable table, Launcher launcher, Path input, String buffers, int mostTimes)
            throws IOException, InterruptedException {
        for (int effort = USUAL_EFFORT; effort <= mostTimes * USUAL_EFFORT; effort *= 10) {
            Launcher.Solve run = launcher.solve(
                    input,
                    Launcher.words("--profile autosar --write json --buffers " + buffers + " --effort " + effort));
            int shorter = Pattern.compile("channel [AB]: +(\\d+)")
                    .matcher(run.usage().output())
                    .results()
                    .mapToInt(length -> Integer.parseInt(length.group(1)))
                    .min()
                    .orElseThrow();
            table.add(input.getFileName(), effort, run.run().path("tasks"), run.slots(), shorter, run.bound());
        }
    }
}
