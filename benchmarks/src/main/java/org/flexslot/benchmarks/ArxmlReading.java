package org.flexslot.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flexslot.cli.TextTable;

/** How reading ARXML grows with the file. */
final class ArxmlReading {
    private ArxmlReading() {}

    static TextTable measure(Launcher launcher) throws IOException, InterruptedException {
        TextTable table = new TextTable("Signals", "File, MB", "Process", "MB");
        for (int signals : new int[] {7_500, 75_000}) {
            Path input = launcher.file("in.csv");
            launcher.run(
                    "generate",
                    "--signals",
                    signals,
                    "--ecus",
                    48,
                    "--cycle",
                    "16ms",
                    "--payload",
                    "128B",
                    "--out",
                    input);
            launcher.solve(
                    input, "--profile", "autosar", "--buffers", "none", "--time-limit", "1ms", "--write", "arxml");
            Path file = launcher.file("out/network.arxml");
            Launcher.Usage usage = launcher.run("inspect", file);
            table.add(signals, Files.size(file) / 1_000_000, WholeRuns.seconds(usage.seconds()), usage.megabytes());
        }
        return table;
    }
}
