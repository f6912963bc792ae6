package org.flexslot.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexslot.cli.TextTable;
import org.flexslot.model.problem.Network;

/** What the autosar profile costs in slots, and how soon it has them. */
final class ProfileCost {
    private static final List<String> INSTANCES = Stream.of(
                    List.of("example1"),
                    WholeRuns.PAPER_SIZED,
                    List.of("single-channel", "variants4", "ecus48", "carline"))
            .flatMap(List::stream)
            .toList();

    private ProfileCost() {}

    static String measure(Launcher launcher) throws IOException, InterruptedException {
        TextTable cars = new TextTable(
                "Input and options",
                "Slots",
                "Bound",
                "Buffers with reuse",
                "Without",
                "First schedule",
                "Found at",
                "Process",
                "MB");
        Path ford = Benchmarks.beside("real/ford_lincoln_base_pt.dbc");
        Path car = Path.of("examples/car.csv");
        List<Map.Entry<Path, String>> runs = new ArrayList<>(List.of(
                Map.entry(ford, "--payload 34B"),
                Map.entry(ford, "--payload 34B --event-gap off --buffer-reuse no"),
                Map.entry(car, "--settings examples/car.settings"),
                Map.entry(car, "--payload 16B"),
                Map.entry(car, "--payload 32B --buffer-reuse no"),
                Map.entry(car, "--payload auto"),
                Map.entry(Benchmarks.instance("carline"), "--payload auto --write json"),
                Map.entry(Benchmarks.beside("pdus/line.csv"), "--buffers 256 --write json")));
        for (String set : List.of("car-2000", "car-6000", "sae4-5000", "synth-4000")) {
            runs.add(Map.entry(Benchmarks.beside("pdus/loose-" + set + ".csv"), "--write json"));
        }
        for (int set = 1; set <= 5; set++) {
            runs.add(Map.entry(Benchmarks.beside("pdus/whole-" + set + ".csv"), "--single-channel --payload 42B"));
        }
        for (Map.Entry<Path, String> run : runs) {
            Launcher.Solve solve = launcher.solve(
                    run.getKey(), Launcher.words(run.getValue() + " --profile autosar --time-limit 10s"));
            cars.add(
                    run.getKey().getFileName() + " " + run.getValue(),
                    solve.slots(),
                    solve.bound(),
                    most(solve, "withReuse"),
                    most(solve, "withoutReuse"),
                    WholeRuns.seconds(WholeRuns.first(solve)),
                    WholeRuns.seconds(solve.foundAt()),
                    WholeRuns.seconds(solve.usage().seconds()),
                    solve.usage().megabytes());
        }
        TextTable instances = new TextTable(
                "Instance", "Signals: slots", "PDUs: slots", "Bound", "Buffers with reuse", "First schedule", "MB");
        for (String name : INSTANCES) {
            String limit = name.equals("carline") ? "10s" : "4s";
            int loose = launcher.solve(Benchmarks.instance(name), "--time-limit", limit, "--write", "json")
                    .slots();
            // Some signals fill their frame, which leaves no room for an update bit.
            Network network = Benchmarks.network(name);
            boolean isFull = network.transmissions().stream()
                    .anyMatch(signal -> signal.bits() > network.bus().payloadBits() - 8);
            Launcher.Solve solve = launcher.solve(
                    Benchmarks.instance(name),
                    "--time-limit",
                    limit,
                    "--write",
                    "json",
                    "--profile",
                    "autosar",
                    "--update-bits",
                    isFull ? "no" : "yes");
            instances.add(
                    name + (isFull ? ", no update bits" : ""),
                    loose,
                    solve.slots(),
                    solve.bound(),
                    most(solve, "withReuse"),
                    WholeRuns.seconds(WholeRuns.first(solve)),
                    solve.usage().megabytes());
        }
        return cars + "\n\n" + instances;
    }

    private static int most(Launcher.Solve solve, String count) {
        return solve.run()
                .path("buffers")
                .valueStream()
                .mapToInt(node -> node.path(count).asInt())
                .max()
                .orElse(0);
    }
}
