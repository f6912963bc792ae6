package org.flexslot.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.cli.TextTable;

/** How many networks {@code --prove} settles, and how soon. */
final class Proofs {
    private static final int SMALL_NETWORKS = 40;

    private Proofs() {}

    static String measure(Launcher launcher) throws IOException, InterruptedException {
        TextTable small = new TextTable("Protocol", "Proven", "Slots in all", "Bounds in all", "Longer than under 2.1");
        int[] under21 = new int[SMALL_NETWORKS];
        for (String protocol : List.of("2.1", "3.0")) {
            List<Launcher.Solve> runs = new ArrayList<>();
            for (int n = 0; n < SMALL_NETWORKS; n++) {
                Path input = Benchmarks.instance("../small/" + n / 10 + n % 10);
                runs.add(launcher.solve(input, "--protocol", protocol, "--prove", "--time-limit", "5s"));
                under21[n] = protocol.equals("2.1") ? runs.get(n).slots() : under21[n];
            }
            small.add(
                    protocol,
                    runs.stream().filter(run -> run.slots() == run.bound()).count() + " of " + SMALL_NETWORKS,
                    runs.stream().mapToInt(Launcher.Solve::slots).sum(),
                    runs.stream().mapToInt(Launcher.Solve::bound).sum(),
                    IntStream.range(0, SMALL_NETWORKS)
                            .filter(n -> runs.get(n).slots() > under21[n])
                            .count());
        }
        TextTable paperSized = new TextTable("Instance", "Slots", "Bound", "Process");
        for (String name : WholeRuns.PAPER_SIZED) {
            Launcher.Solve run = launcher.solve(Benchmarks.instance(name), "--prove");
            paperSized.add(
                    name,
                    run.slots(),
                    run.bound(),
                    WholeRuns.seconds(run.usage().seconds()));
        }
        return small + "\n\n" + paperSized;
    }
}
