package org.flexslot.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.flexslot.cli.dashboard.Dashboard;
import org.flexslot.coordinator.Checkpoint;
import org.flexslot.coordinator.RunListener;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.engine.Engine;
import org.flexslot.engine.HostPort;
import org.flexslot.engine.Request;
import org.flexslot.engine.SolveJob;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.report.Moves;
import org.flexslot.formats.report.Summary;
import org.flexslot.formats.source.InputFile;
import org.flexslot.formats.write.OutputFolder;
import org.flexslot.formats.write.ResultFiles;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Errors;
import org.flexslot.model.result.Result;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.StopReason;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "solve",
        description = {
            "Schedule the signals, and write the schedule, FIBEX and a report.",
            "Stops when the schedule is proven optimal, at the time limit, after --effort rounds, when it makes no more progress, or on Ctrl-C. Each writes the best schedule."
        })
final class SolveCommand extends Subcommand {
    private static final int MOVES_SHOWN = 20;

    enum Strategy {
        BEST,
        PAPER
    }

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Folder for the results. Those of the run before move to DIR/previous.")
    Path out;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description =
                    "Such as 90s or 5min. Default: soon after the gains end, and 30s at most; none with --effort.")
    @Nullable
    Duration timeLimit;

    @Option(
            names = "--effort",
            paramLabel = "N",
            description =
                    "Search this many rounds. With the same seed, the result is the same on any number of workers.")
    @Nullable
    Integer effort;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Option(
            names = "--strategy",
            paramLabel = "best|paper",
            description = "'paper' is the published method alone. Default: best.")
    Strategy strategy = Strategy.BEST;

    @Option(names = "--prove", description = "Let HiGHS and a longer enumeration work on any gap to the lower bound.")
    boolean prove;

    @Option(
            names = "--baseline",
            paramLabel = "FILE",
            description =
                    "An earlier schedule.json, FIBEX or ARXML file, whose positions are to stay. Repeat it, or name a folder, for an ARXML system in several files.")
    List<Path> baseline = new ArrayList<>();

    @Option(
            names = "--write",
            paramLabel = "FORMAT",
            split = ",",
            description =
                    "Some of json, csv, fibex, arxml, report and extended. Default: all; ARXML needs --profile autosar.")
    Set<ResultFiles.Output> write = EnumSet.allOf(ResultFiles.Output.class);

    @Option(names = "--resume", description = "Go on from the checkpoint in DIR.")
    boolean resume;

    @Option(
            names = "--interrupted-exit-code",
            paramLabel = "N",
            description =
                    "The exit code after Ctrl-C or a TERM signal has ended the search, so that a job scheduler starts it again. Default: as after any other end.")
    @Nullable
    Integer interruptedExitCode;

    @Option(
            names = "--http",
            paramLabel = "[HOST:]PORT",
            description = "Serve a live page and Prometheus metrics, on loopback unless HOST says otherwise.")
    @Nullable
    HostPort http;

    @Mixin
    InputOptions input;

    @Mixin
    EngineOptions engineOptions;

    @Override
    public Integer call() {
        long startNanos = ProcessLife.startNanos();
        PlanSettings plan = plan();
        Engine engine = engineOptions.start(err());
        try (Dashboard dashboard = http == null ? null : new Dashboard(http)) {
            if (dashboard != null) {
                err().println("watch the search at " + dashboard.url());
            }
            Inputs.WithSchedule read = input.readWith(baseline);
            SolveJob job = new SolveJob(new Request(
                    read.input(), read.schedule(), new Request.Options(plan, Optional.ofNullable(timeLimit), write)));
            warn(job.warnings());
            try (OutputFolder folder = openFolder(job)) {
                ProcessLife.onInterrupt(engine::interrupt);
                return finish(
                        job,
                        search(engine, job, plan, startNanos, dashboard == null ? RunListener.SILENT : dashboard),
                        folder);
            }
        } finally {
            if (ProcessLife.isOwnProcess()) {
                engine.abandon();
            } else {
                engine.close();
            }
        }
    }

    private OutputFolder openFolder(SolveJob job) {
        if (spec.commandLine().getParseResult().hasMatchedOption("--write")
                && write.contains(ResultFiles.Output.ARXML)
                && !job.compiled().network().bus().profile().hasPdus()) {
            throw new InputException("ARXML needs PDUs. Add --profile autosar, or leave arxml out of --write.");
        }
        List<Path> inputs = InputFile.spelledOut(
                Stream.concat(input.paths().stream(), baseline.stream()).toList());
        OutputFolder folder = OutputFolder.open(out, inputs, warning -> warn(List.of(warning)));
        try {
            folder.reserve(job.fileNames(write));
            Path checkpoint = out.resolve(Checkpoint.FILE_NAME);
            if (!resume && Files.exists(checkpoint) && !Checkpoint.isOne(checkpoint)) {
                folder.setAside(Checkpoint.FILE_NAME);
            }
            return folder;
        } catch (RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    private int finish(SolveJob job, SolveJob.Run run, OutputFolder folder) {
        try {
            run.result().ifPresent(result -> {
                SolveJob.Outputs outputs = job.outputs(run, write);
                folder.write(outputs.files());
                warn(outputs.warnings());
                report(result, run.outcome(), List.copyOf(outputs.files().keySet()));
            });
            return exitCode(run.outcome(), run.result());
        } finally {
            warn(Stream.of(run.outcome().lastCheckpoint().join())
                    .filter(failure -> !failure.isEmpty())
                    .toList());
        }
    }

    private PlanSettings plan() {
        if (interruptedExitCode != null) {
            requireRange("--interrupted-exit-code", interruptedExitCode, 0, 255);
        }
        if (effort != null) {
            requireRange("--effort", effort, 0, Integer.MAX_VALUE);
        }
        return new PlanSettings(
                strategy == Strategy.PAPER, seed, effort == null ? OptionalInt.empty() : OptionalInt.of(effort), prove);
    }

    private SolveJob.Run search(
            Engine engine, SolveJob job, PlanSettings plan, long startNanos, RunListener dashboard) {
        Path checkpoint = out.resolve(Checkpoint.FILE_NAME);
        boolean resumes = resume && Files.exists(checkpoint);
        if (resume && !resumes) {
            warn(List.of("there is no checkpoint in " + out + ", so the search starts afresh"));
        }
        Optional<Duration> limit = job.searchTime();
        try (ProgressDisplay display = new ProgressDisplay(
                err(),
                status -> Math.max(
                        limit.map(time -> 1e3 * status.seconds() / Math.max(1, time.toMillis()))
                                .orElse(0.0),
                        plan.effort().isPresent()
                                ? status.tasks()
                                        / (SearchPlan.TASKS_PER_ROUND
                                                * (plan.effort().getAsInt() + 1.0))
                                : 0))) {
            return job.run(new SolveJob.Surroundings(
                    engine,
                    engineOptions.staffing(),
                    startNanos,
                    Optional.of(checkpoint),
                    resumes,
                    RunListener.both(display, dashboard)));
        }
    }

    private void report(Result result, RunOutcome outcome, List<String> files) {
        Summary summary = new Summary(result);
        warn(summary.warnings());
        out().println(summary.headline());
        Map<String, String> figures = summary.figures();
        figures.put(
                "search",
                outcome.status().tasks() + " tasks in "
                        + Math.round(outcome.status().seconds() * 10) / 10.0 + " s; "
                        + switch (outcome.reason()) {
                            case OPTIMAL -> "the schedule met the bound";
                            case EFFORT -> "the effort is spent";
                            case NO_PROGRESS ->
                                "it made no more progress"
                                        + (timeLimit == null && !prove
                                                ? " (to search longer, give --time-limit, --effort or --prove)"
                                                : "");
                            case TIME_LIMIT -> "it reached the time limit";
                            case INTERRUPTED -> "it was interrupted";
                            case FAILED -> "it failed";
                        });
        printFigures(figures);
        out().println(summary.proof());
        summary.obstacles().ifPresent(out()::println);
        List<Moves.Line> moved = Moves.of(result);
        moved.stream().limit(MOVES_SHOWN).forEach(move -> out().println(describe(move)));
        if (moved.size() > MOVES_SHOWN) {
            out().println("... and " + (moved.size() - MOVES_SHOWN)
                    + " more moves, listed in report.html and run.json");
        }
        out().println("Wrote to " + out + ": " + Errors.some(files));
    }

    private static String describe(Moves.Line move) {
        String what = (move.image() ? "the image of " : "") + move.signal();
        return "moved " + what + " from " + move.from() + " to " + move.to() + ": "
                + (move.from().equals(move.to())
                        ? "it has changed, and was placed anew where it had been"
                        : move.reason());
    }

    private int exitCode(RunOutcome outcome, Optional<Result> result) {
        Optional<String> error = outcome.reason() == StopReason.FAILED
                ? Optional.of("the search failed: " + outcome.failure())
                : result.isEmpty() ? Optional.of(whyNoSchedule(outcome)) : new Summary(result.get()).misfit();
        error.ifPresent(message -> err().println("error: " + message));
        if (outcome.reason() == StopReason.INTERRUPTED && interruptedExitCode != null) {
            return interruptedExitCode;
        } else if (outcome.reason() == StopReason.FAILED || result.isEmpty()) {
            return ExitCode.FAILURE;
        }
        return error.isPresent() ? ExitCode.DOES_NOT_FIT : ExitCode.DONE;
    }

    private String whyNoSchedule(RunOutcome outcome) {
        if (outcome.status().nodes().isEmpty()) {
            return "no worker joined, so nothing was searched. Start one with 'flexslot worker --join' and the address above, or leave out --workers 0.";
        } else if (outcome.reason() == StopReason.INTERRUPTED) {
            return "the run was interrupted before it had a schedule.";
        }
        return "the time limit came before any worker had sent a schedule. Give a longer --time-limit, or hold the clock with --min-workers.";
    }
}
