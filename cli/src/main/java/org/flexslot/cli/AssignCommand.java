package org.flexslot.cli;

import java.time.Duration;
import java.util.stream.IntStream;
import org.flexslot.cli.study.Assigner;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Names;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.assign.Criterion;
import org.flexslot.solver.assign.Cut;
import org.flexslot.solver.assign.Hypergraph;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "assign",
        description = {
            "Assign ECUs to channels by the paper's criterion alone, without scheduling.",
            "The criterion is max(beta * P_A, P_B) + alpha * P_G, in bits per 64 cycles."
        })
final class AssignCommand extends Subcommand {
    @Option(
            names = "--method",
            paramLabel = "cah|ga|ilp|exact",
            description =
                    "The paper's heuristic, its genetic algorithm, its ILP on HiGHS, or enumeration. Default: cah.")
    Assigner.Method method = Assigner.Method.CAH;

    @Option(
            names = "--alpha",
            paramLabel = "X",
            description = "Weight of gateway traffic. Default: 1 / total weight, which only breaks ties.")
    @Nullable
    Double alpha;

    @Option(names = "--beta", paramLabel = "X", description = "Weight of channel A. Default: 1.")
    double beta = 1;

    @Option(names = "--tries", paramLabel = "N", description = "CAH restarts. Default: 10000.")
    int tries = 10_000;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description = "For ilp, which then reports its best assignment and bound. Default: 30s.")
    Duration timeLimit = Duration.ofSeconds(30);

    @Mixin
    InputOptions input;

    @Override
    public Integer call() {
        long startNanos = ProcessLife.startNanos();
        requireRange("--alpha", alpha == null ? 0 : alpha, 0, 1_000_000);
        requireRange("--beta", beta, 0, 1_000_000);
        requireRange("--tries", tries, 1, 1_000_000_000);
        Compiled loaded = input.compile();
        Network network = loaded.network();
        warn(loaded.warnings());
        Hypergraph graph = new Hypergraph(Instance.of(network));
        Criterion criterion = graph.criterion(alpha == null ? graph.defaultAlpha() : alpha, beta);
        long searchNanos = System.nanoTime();
        Assigner.Assigned result = new Assigner(graph, criterion)
                .assign(method, tries, seed, timeLimit.minusNanos(searchNanos - startNanos));
        Cut cut = result.cut();
        out().println("method: " + Names.fold(method.name()));
        // Whole bits, as in the paper's Table I; by default the gateway term is the fraction.
        out().println("criterion: "
                + (alpha == null ? (long) graph.criterion(0, beta).of(cut) : (long) criterion.of(cut)));
        out().println("objective: " + TextTable.decimal(criterion.of(cut), 4));
        out().println("status: " + (result.optimal() ? "optimal" : "feasible"));
        if (method == Assigner.Method.ILP) {
            out().println("lower bound: " + TextTable.decimal(result.bound(), 4));
        }
        out().println("payload A: " + cut.payloadA());
        out().println("payload B: " + cut.payloadB());
        out().println("payload gateway: " + criterion.gateway(cut.payloadA(), cut.payloadB()));
        for (Wiring wiring : Wiring.values()) {
            out().println("on " + wiring + ": "
                    + Names.join(IntStream.range(0, network.ecus().size())
                            .filter(ecu -> cut.assignment().of(ecu) == wiring)
                            .mapToObj(network::senderName)
                            .toList()));
        }
        out().println("seconds: " + TextTable.decimal((System.nanoTime() - searchNanos) / 1e9, 3));
        return ExitCode.DONE;
    }
}
