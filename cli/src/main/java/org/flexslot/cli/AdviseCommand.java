package org.flexslot.cli;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.flexslot.cli.study.Advisor;
import org.flexslot.cli.study.Trial;
import org.flexslot.coordinator.RunListener;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.engine.Engine;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.search.PlanSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "advise",
        description =
                "Find which ECU would save the most slots with a second port, and which payload gives the shortest static segment, by solving each alternative.")
final class AdviseCommand extends Subcommand {
    private static final int PAYLOADS_SHOWN = 8;

    @Option(names = "--effort", paramLabel = "N", description = "Search rounds per alternative. Default: 1.")
    int effort = 1;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description =
                    "For all alternatives together; each gets its share, and at least one schedule. Default: 2min.")
    Duration timeLimit = Duration.ofMinutes(2);

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Mixin
    InputOptions input;

    @Mixin
    EngineOptions engineOptions;

    private int solved;

    @Override
    public Integer call() {
        requireRange("--effort", effort, 0, Integer.MAX_VALUE);
        PlanSettings plan = new PlanSettings(false, seed, OptionalInt.of(effort), false);
        try (Engine engine = engineOptions.start(err())) {
            Compiled loaded = input.compile();
            warn(loaded.warnings());
            Duration share = timeLimit.dividedBy(loaded.network().ecus().size() + Advisor.USUAL_PAYLOAD_TRIALS);
            Advisor advisor = new Advisor(loaded, network -> {
                if (++solved % 10 == 1) {
                    err().println("solving alternative " + solved + " ...");
                }
                // Workers in other processes take a moment to find each new run, which must not count against it.
                int minNodes = Math.max(engineOptions.minWorkers, engine.localWorkers() == 0 ? 1 : 0);
                return Trial.of(
                        network,
                        engine.run(new RunRequest(
                                Problem.of(network),
                                plan,
                                Optional.of(share),
                                System.nanoTime(),
                                new RunRequest.Staffing(true, minNodes, engineOptions.workerWait),
                                Optional.empty(),
                                Optional.empty(),
                                RunListener.SILENT)));
            });
            Trial present = advisor.present();
            out().println("As it is: " + present.slots() + " slots (lower bound " + present.lowerBound()
                    + "), static segment " + present.timing().staticSegmentMicros() + " us");
            printPorts(present, advisor.secondPorts());
            printPayloads(present, advisor.payloads());
        }
        return ExitCode.DONE;
    }

    private void printPorts(Trial present, List<Advisor.SecondPort> options) {
        if (options.isEmpty()) {
            return;
        }
        TextTable table = new TextTable("Second port for", "Slots", "Saving", "Lower bound");
        options.forEach(option -> table.add(
                option.ecu(),
                option.trial().slots(),
                present.slots() - option.trial().slots(),
                option.trial().lowerBound()));
        int saving = present.slots() - options.get(0).trial().slots();
        out().println("\n"
                + (saving > 0
                        ? "A second port on " + options.get(0).ecu() + " saves the most: " + saving + " slot(s)."
                        : "No single second port saves a slot."));
        out().println(table);
        if (options.stream().anyMatch(option -> option.trial().slots() > present.slots())) {
            out().println(
                            "A saving can be negative by rule R3: an ECU with two ports sends its signals itself on each channel that needs them, in slots of its own, where the gateway packed them with those of others. Where the lower bound is no more than "
                                    + present.slots() + ", more --effort may also help.");
        }
    }

    private void printPayloads(Trial present, List<Trial> trials) {
        TextTable table = new TextTable("Payload", "Slots", "Lower bound", "Static segment", "Share of cycle");
        Stream.concat(
                        trials.stream().limit(PAYLOADS_SHOWN),
                        Stream.of(present).filter(now -> trials.indexOf(now) >= PAYLOADS_SHOWN))
                .forEach(trial -> table.add(
                        payload(trial) + (trial.equals(present) ? " (now)" : ""),
                        trial.slots(),
                        trial.lowerBound(),
                        trial.timing().staticSegmentMicros() + " us",
                        Math.round(100 * trial.timing().shareOfCycle()) + "%"));
        Trial best = trials.get(0);
        out().println("\nA payload of " + payload(best) + " gives the shortest static segment: "
                + best.timing().staticSegmentMicros() + " us (" + trials.size()
                + " payloads solved; a lower bound rules out the others).");
        out().println(table);
    }

    private static String payload(Trial trial) {
        return Quantities.payload(trial.network().bus().payloadBits());
    }
}
