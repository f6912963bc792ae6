package org.flexslot.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.cli.TextTable;
import org.flexslot.engine.ClusterAddress;
import org.flexslot.engine.Transport;

/** The same search, task for task, on one and two threads and on one and two worker processes. */
final class Scaling {
    private static final String SEARCH = "--profile autosar --buffers 256 --write json --effort 4";

    private Scaling() {}

    static TextTable measure(Launcher launcher) throws IOException, InterruptedException {
        TextTable table = new TextTable("Workers", "Tasks", "Tasks per second", "Speed-up");
        Path input = Benchmarks.beside("pdus/line.csv");
        Map<String, Launcher.Solve> runs = new LinkedHashMap<>();
        runs.put("1 thread, local", launcher.solve(input, Launcher.words(SEARCH, "--workers", 1)));
        runs.put("2 threads, local", launcher.solve(input, Launcher.words(SEARCH, "--workers", 2)));
        runs.put("1 process", clustered(launcher, input, 1, Launcher.words(SEARCH)));
        runs.put("2 processes", clustered(launcher, input, 2, Launcher.words(SEARCH)));
        double single = seconds(runs.values().iterator().next());
        runs.forEach((label, run) -> table.add(
                label,
                run.run().path("tasks"),
                TextTable.decimal(run.run().path("tasks").asInt() / seconds(run), 1),
                TextTable.decimal(single / seconds(run), 2)));
        return table;
    }

    /** Branch and bound on one and two worker processes. */
    static TextTable tree(Launcher launcher) throws IOException, InterruptedException {
        TextTable table = new TextTable("Processes", "Slots", "Bound", "Nodes", "Nodes per second");
        for (int processes = 1; processes <= 2; processes++) {
            Launcher.Solve run =
                    clustered(launcher, Benchmarks.instance("ecus48"), processes, "--prove", "--time-limit", "60s");
            long nodes = run.run().path("treeNodes").asLong();
            table.add(processes, run.slots(), run.bound(), nodes, Math.round(nodes / seconds(run)));
        }
        return table;
    }

    /** From the first schedule on, which leaves out reading and joining. */
    private static double seconds(Launcher.Solve solve) {
        return solve.run().path("seconds").asDouble()
                - solve.run().path("firstScheduleSeconds").asDouble();
    }

    private static Launcher.Solve clustered(Launcher launcher, Path input, int processes, Object... options)
            throws IOException, InterruptedException {
        int port = ClusterAddress.of(InetAddress.getLoopbackAddress(), 0, new Transport(Optional.empty(), false))
                .port();
        List<Process> workers = new ArrayList<>();
        try {
            while (workers.size() < processes) {
                workers.add(launcher.start("worker" + workers.size(), "worker", "--join", port, "--workers", 1));
            }
            return launcher.solve(
                    input,
                    Stream.concat(
                                    Arrays.stream(options),
                                    Stream.of("--workers", 0, "--listen", port, "--min-workers", processes))
                            .toArray());
        } finally {
            workers.forEach(Process::destroyForcibly);
        }
    }
}
