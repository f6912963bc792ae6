package org.flexslot.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.flexslot.cli.TextTable;

/** Whole processes of this version and of another, taking turns. */
final class SideBySide {
    private static final int RUNS = 7;

    private SideBySide() {}

    static TextTable measure(Launcher launcher, String other) throws IOException, InterruptedException {
        TextTable table = new TextTable("Command", "Other", "This version", "Ratio");
        try (Launcher earlier = new Launcher(other)) {
            for (String name : List.of("--version", "sae1", "sae2", "sae3", "sae4", "sae5", "sae6", "sae7")) {
                double[][] seconds = new double[2][RUNS];
                for (int run = 0; run < RUNS; run++) {
                    seconds[0][run] = time(earlier, name);
                    seconds[1][run] = time(launcher, name);
                }
                Arrays.stream(seconds).forEach(Arrays::sort);
                table.add(
                        name,
                        WholeRuns.seconds(seconds[0][RUNS / 2]),
                        WholeRuns.seconds(seconds[1][RUNS / 2]),
                        TextTable.decimal(seconds[1][RUNS / 2] / seconds[0][RUNS / 2], 2));
            }
        }
        return table;
    }

    private static double time(Launcher launcher, String name) throws IOException, InterruptedException {
        return (name.startsWith("--")
                        ? launcher.run(name)
                        : launcher.solve(Benchmarks.instance(name)).usage())
                .seconds();
    }
}
