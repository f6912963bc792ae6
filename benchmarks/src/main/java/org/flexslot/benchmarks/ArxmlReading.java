package org.flexslot.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.cli.TextTable;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Node;

/** How reading and extending ARXML grow with the file. */
final class ArxmlReading {
    private ArxmlReading() {}

    static TextTable measure(Launcher launcher) throws IOException, InterruptedException {
        TextTable table = new TextTable("Signals", "File, MB", "Reading", "MB", "Extending", "MB");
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
                    input,
                    "--profile",
                    "autosar",
                    "--buffers",
                    "none",
                    "--static-slots",
                    100,
                    "--time-limit",
                    "1ms",
                    "--write",
                    "arxml");
            Path file = launcher.file("out/network.arxml");
            Launcher.Usage usage = launcher.run("inspect", file);
            Path system = withoutNotes(file, launcher.file("system.arxml"));
            Path more = Files.writeString(launcher.file("more.csv"), moreSignals(input));
            Launcher.Usage extending = launcher.run(
                    "solve",
                    system,
                    more,
                    "--baseline",
                    system,
                    "--buffers",
                    "none",
                    "--out",
                    launcher.file("extension"));
            table.add(
                    signals,
                    Files.size(system) / 1_000_000,
                    WholeRuns.seconds(usage.seconds()),
                    usage.megabytes(),
                    WholeRuns.seconds(extending.seconds()),
                    extending.megabytes());
        }
        return table;
    }

    /** Without flexslot's instruction, an export passes for another tool's file. */
    private static Path withoutNotes(Path export, Path copy) throws IOException {
        return Files.writeString(copy, Files.readString(export).replaceFirst("<\\?flexslot.*\\R", ""));
    }

    /** Signals of an old ECU and of a new one, and an event. */
    private static String moreSignals(Path input) {
        List<Node> ecus = Inputs.read(List.of(input), new Settings(), new Settings())
                .database()
                .nodes();
        return IntStream.range(0, 100)
                .mapToObj(n -> "More" + n + "," + (n % 2 == 0 ? ecus.get(n % 10).name() : "Newcomer") + ",8,"
                        + (n == 0 ? "event" : "64") + "," + ecus.get(10 + n % 7).name() + "\n")
                .collect(Collectors.joining("", "signal,sender,bits,period_ms,receivers\n", ""));
    }
}
