package org.flexslot.cli;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flexslot.cli.study.Advice;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.engine.Engine;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.StopReason;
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
                    "For all alternatives together. Each gets a first schedule before any gets more. Default: 2min.")
    Duration timeLimit = Duration.ofMinutes(2);

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Mixin
    InputOptions input;

    @Mixin
    EngineOptions engineOptions;

    @Override
    public Integer call() {
        long startNanos = ProcessLife.startNanos();
        requireRange("--effort", effort, 0, Integer.MAX_VALUE);
        PlanSettings plan = new PlanSettings(false, seed, OptionalInt.of(effort), false);
        try (Engine engine = engineOptions.start(err())) {
            Compiled loaded = input.compile();
            warn(loaded.warnings());
            // Workers in other processes take a moment to join, which must not count against the limit.
            int minNodes = Math.max(engineOptions.minWorkers, engine.localWorkers() == 0 ? 1 : 0);
            RunOutcome outcome;
            try (ProgressDisplay display =
                    new ProgressDisplay(err(), status -> 1e3 * status.seconds() / Math.max(1, timeLimit.toMillis()))) {
                outcome = engine.run(new RunRequest(
                        Advice.designs(loaded.designs()),
                        plan,
                        Optional.of(timeLimit),
                        startNanos,
                        new RunRequest.Staffing(true, minNodes, engineOptions.workerWait),
                        Optional.empty(),
                        Optional.empty(),
                        display));
            }
            if (outcome.reason() == StopReason.FAILED) {
                err().println("error: the search failed: " + outcome.failure());
                return ExitCode.FAILURE;
            }
            print(new Advice(loaded.designs(), outcome.standings()), outcome);
        }
        return ExitCode.DONE;
    }

    private void print(Advice advice, RunOutcome outcome) {
        BestSchedule present = advice.present();
        out().println("As it is: " + present.slots() + " slots (lower bound "
                + present.bound().slots() + "), static segment "
                + advice.timing(present).staticSegmentMicros() + " us" + flaw(present));
        printPorts(advice);
        printPayloads(advice, outcome.reason() != StopReason.TIME_LIMIT);
        if (outcome.reason() == StopReason.TIME_LIMIT) {
            warn(
                    List.of(
                            "the time limit came first: " + outcome.standings().unsolved()
                                    + " alternative(s) got no schedule, and others may be longer than they need be. Give a longer --time-limit."));
        }
    }

    private void printPorts(Advice advice) {
        List<BestSchedule> options = advice.secondPorts();
        if (options.isEmpty()) {
            return;
        }
        int present = advice.present().slots();
        TextTable table = new TextTable("Second port for", "Slots", "Saving", "Lower bound");
        options.forEach(option -> table.add(
                advice.ecuOf(option) + flaw(option),
                option.slots(),
                present - option.slots(),
                option.bound().slots()));
        int saving = present - options.get(0).slots();
        out().println("\n"
                + (saving > 0
                        ? "A second port on " + advice.ecuOf(options.get(0)) + " saves the most: " + saving
                                + " slot(s)."
                        : "No single second port saves a slot."));
        out().println(table);
        if (options.stream().anyMatch(option -> option.slots() > present)) {
            out().println(
                            "A saving can be negative by rule R3: an ECU with two ports sends its signals itself on each channel that needs them, in slots of its own, where the gateway packed them with those of others. Where the lower bound is no more than "
                                    + present + ", more --effort may also help.");
        }
    }

    private void printPayloads(Advice advice, boolean isComplete) {
        List<BestSchedule> all = advice.payloads();
        BestSchedule present = advice.present();
        TextTable table = new TextTable("Payload", "Slots", "Lower bound", "Static segment", "Share of cycle");
        IntStream.range(0, all.size())
                .filter(rank -> rank < PAYLOADS_SHOWN || all.get(rank).design().equals(present.design()))
                .mapToObj(all::get)
                .forEach(each -> table.add(
                        payload(each) + (each.design().equals(present.design()) ? " (now)" : "") + flaw(each),
                        each.slots(),
                        each.bound().slots(),
                        advice.timing(each).staticSegmentMicros() + " us",
                        Math.round(100 * advice.timing(each).shareOfCycle()) + "%"));
        out().println("\nA payload of " + payload(all.get(0)) + " gives the shortest static segment: "
                + advice.timing(all.get(0)).staticSegmentMicros() + " us (" + all.size() + " payloads solved"
                + (isComplete && advice.isExhaustive() ? "; a lower bound rules out the others" : "") + ").");
        out().println(table);
    }

    private static String payload(BestSchedule best) {
        return Quantities.payload(best.design().payloadBits());
    }

    private static String flaw(BestSchedule best) {
        Score score = best.scored().score();
        if (score.overflow() > 0) {
            return " (does not fit)";
        }
        return score.lateEvents() > 0
                ? " (late events)"
                : score.lateSignals() > 0 ? " (late signals)" : score.missingBuffers() > 0 ? " (too few buffers)" : "";
    }
}
