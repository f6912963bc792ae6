package org.flexslot.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import org.flexslot.cli.study.Bench;
import org.flexslot.cli.study.FaultToleranceFigure;
import org.flexslot.cli.study.PaperTables;
import org.flexslot.engine.Engine;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.formats.write.WriteFailure;
import org.flexslot.model.Limits;
import org.flexslot.solver.generate.Recipe;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "bench",
        description =
                "Regenerate the paper's Tables I to III and Fig. 6 on generated networks, with flexslot's default beside its method.")
final class BenchCommand extends Subcommand {
    @Option(names = "--out", paramLabel = "DIR", description = "Folder for tables.md and fig6.svg. Default: bench.")
    Path out = Path.of("bench");

    @Option(
            names = "--instances",
            paramLabel = "N",
            description = "Networks per family and per point of the figure. Default: 1; the paper has 100.")
    int instances = 1;

    @Option(names = "--signals", paramLabel = "N", description = "Default: " + Recipe.PAPER_SIGNALS + ".")
    int signals = Recipe.PAPER_SIGNALS;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "Steps from no to all common ECUs in the figure. Default: 4; the paper has 20.")
    int steps = 4;

    @Option(names = "--effort", paramLabel = "N", description = "Search rounds of the default strategy. Default: 1.")
    int effort = 1;

    @Option(names = "--ilp-limit", paramLabel = "TIME", description = "Time for each ILP. Default: 5s.")
    Duration ilpLimit = Duration.ofSeconds(5);

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Override
    public Integer call() {
        requireRange("--instances", instances, 1, 10_000);
        requireRange("--signals", signals, 1, Limits.SIGNALS);
        requireRange("--steps", steps, 1, 100);
        requireRange("--effort", effort, 0, Integer.MAX_VALUE);
        WriteFailure.createFolder(out);
        try (Engine engine = Engine.local(Runtime.getRuntime().availableProcessors())) {
            Bench bench = new Bench(engine, instances, signals, effort, seed);
            String tables = new PaperTables(bench, ilpLimit, err()::println).markdown();
            out().println(tables);
            save("tables.md", tables);
            save("fig6.svg", new FaultToleranceFigure(bench, steps, err()::println).svg());
        }
        return ExitCode.DONE;
    }

    private void save(String name, String text) {
        AtomicFile.write(out.resolve(name), stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)));
        out().println("Wrote " + out.resolve(name));
    }
}
