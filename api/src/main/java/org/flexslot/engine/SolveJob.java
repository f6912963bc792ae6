package org.flexslot.engine;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.flexslot.coordinator.Checkpoint;
import org.flexslot.coordinator.RunListener;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.formats.json.Json;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.source.Original;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.formats.write.ExtendedFiles;
import org.flexslot.formats.write.ResultFiles;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.result.Proof;
import org.flexslot.model.result.Result;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.protocol.Release;
import org.flexslot.solver.baseline.Groundwork;
import org.flexslot.solver.migrate.OldCheckpoints;
import org.flexslot.solver.migrate.OldExtension;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.HeadStart;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.Standings;

/** A request on its way to a result: compiled, searched in one plan, and checked. */
public final class SolveJob {
    /**
     * Where a run takes place.
     *
     * @param startNanos when the time limit started to count, by {@link System#nanoTime()}
     * @param checkpoint the file to keep up to date, if any
     * @param resumes whether to go on from that file
     */
    public record Surroundings(
            Engine engine,
            RunRequest.Staffing staffing,
            long startNanos,
            Optional<Path> checkpoint,
            boolean resumes,
            RunListener listener) {}

    /** The result is empty if the search ended without any schedule. */
    public record Run(RunOutcome outcome, Optional<Result> result) {}

    private final Request request;
    private final Groundwork groundwork;

    /** Compiles the input, and refuses one that no schedule can meet. */
    public SolveJob(Request request) {
        this.request = request;
        Reading input = request.input();
        groundwork = new Groundwork(
                settled(input.database(), request.baseline()),
                request.baseline()
                        .map(stored -> stored.renamed(input.longNames()).baseline()),
                input.files(),
                input.findings());
    }

    private SolveJob(Request request, Groundwork groundwork) {
        this.request = request;
        this.groundwork = groundwork;
    }

    /** The same input, without compiling it again. */
    public SolveJob with(Request.Options options) {
        return new SolveJob(new Request(request.input(), request.baseline(), options), groundwork);
    }

    /** Offsets mean other bits if the bus's byte order changes, so that of a stored schedule stays, as does a payload that is left to flexslot. */
    private static Database settled(Database database, Optional<StoredSchedule> stored) {
        Coding.ByteOrder order = stored.flatMap(schedule -> schedule.settings().get(Settings.Key.BYTE_ORDER))
                .map(entry -> Coding.ByteOrder.of(entry.value().equals("big")))
                .orElse(database.cluster().byteOrder());
        Cluster cluster = database.cluster().withByteOrder(order);
        Optional<Settings.Entry> payload =
                stored.flatMap(schedule -> schedule.settings().get(Settings.Key.PAYLOAD));
        if (cluster.payloadBits() == Cluster.AUTO_PAYLOAD && payload.isPresent()) {
            cluster = cluster.withPayloadBits(Quantities.bits(payload.get().value(), "B"));
        }
        return database.withCluster(cluster);
    }

    public Compiled compiled() {
        return groundwork.compiled();
    }

    /** Defaults taken, periods rounded, signals left out, and a time limit that cannot be kept. */
    public List<String> warnings() {
        List<String> warnings = compiled().warnings();
        Duration writing =
                ResultFiles.expectedTime(compiled(), request.options().outputs());
        if (writing.toSeconds() > 0 && searchTime().filter(Duration::isNegative).isPresent()) {
            boolean fewerWouldHelp =
                    writing.compareTo(ResultFiles.expectedTime(compiled(), Set.of(ResultFiles.Output.JSON))) > 0;
            warnings.add("checking and writing the result may take " + (writing.toSeconds() + 1)
                    + " s, more than the time limit, so the search ends at its first schedule. Give a longer --time-limit"
                    + (fewerWouldHelp ? ", or fewer files with --write, such as --write json." : "."));
        }
        return warnings;
    }

    /** What the limit leaves once the files are allowed for, which for a large car line takes seconds. */
    public Optional<Duration> searchTime() {
        return request.options()
                .limit()
                .map(limit -> limit.minus(ResultFiles.expectedTime(
                                compiled(), request.options().outputs()))
                        .minus(ExtendedFiles.expectedTime(
                                originals(request.options().outputs()))));
    }

    public Run run(Surroundings where) {
        Designs designs = compiled().designs();
        Optional<Checkpoint> saved =
                where.checkpoint().filter(file -> where.resumes()).flatMap(file -> resume(file, where.listener()));
        RunOutcome outcome = where.engine()
                .run(new RunRequest(
                        designs,
                        request.options().plan(),
                        searchTime(),
                        where.startNanos(),
                        where.staffing(),
                        where.checkpoint(),
                        saved,
                        where.listener()));
        return new Run(outcome, outcome.standings().winner().map(best -> result(best, outcome)));
    }

    /** Empty for a checkpoint of this input from a release that did not keep all its deadlines, since its schedule may miss them. */
    private Optional<Checkpoint> resume(Path file, RunListener listener) {
        try {
            return Optional.of(read(file));
        } catch (InputException refusal) {
            Reading input = request.input();
            Database lenient = OldCheckpoints.withFewerDeadlines(settled(input.database(), request.baseline()));
            Optional<Baseline> baseline = request.baseline()
                    .map(stored -> stored.renamed(input.longNames()).baseline());
            if (!Checkpoint.predatesDeadlines(file)
                    || lenient.signals().equals(input.database().signals())) {
                throw refusal;
            }
            new SolveJob(request, new Groundwork(lenient, baseline, input.files(), new Findings())).read(file);
            listener.onEvent(new RunStatus.Event(
                    0,
                    RunStatus.Level.WARNING,
                    file + " is from a release that did not keep all of these deadlines, so the search starts afresh"));
            return Optional.empty();
        }
    }

    private Checkpoint read(Path file) {
        return Checkpoint.read(file, compiled().designs(), this::migrate);
    }

    private Optional<HeadStart> migrate(String hash, Schedule schedule, LowerBound bound) {
        return groundwork
                .existingBus()
                .map(old -> OldExtension.match(compiled(), old, hash, schedule))
                .orElseGet(() -> OldCheckpoints.match(compiled().designs(), hash, schedule, bound));
    }

    private Result result(BestSchedule best, RunOutcome outcome) {
        Standings standings = outcome.standings();
        Proof proof = new Proof(
                best.bound(),
                compiled().problem().extendsABus() ? 0 : best.singleChannelBound(),
                best.slotsWithoutVariants(),
                (int) standings.designs().stream()
                        .filter(each -> each.design().isPayloadOnly())
                        .count(),
                outcome.status().history().stream()
                        .map(point -> new Proof.Step(point.seconds(), point.slots(), point.lowerBound()))
                        .toList());
        return groundwork.result(best.design(), best.schedule(), proof, standings.remedy());
    }

    /** The files of a result by name, and what the user should know about them. */
    public record Outputs(Map<String, AtomicFile.Content> files, List<String> warnings) {}

    /** Those that a run will write. */
    public List<String> fileNames(Set<ResultFiles.Output> outputs) {
        return Stream.concat(
                        ResultFiles.names(compiled().network(), outputs).stream(),
                        ExtendedFiles.names(originals(outputs)).stream())
                .toList();
    }

    private List<Original> originals(Set<ResultFiles.Output> outputs) {
        return request.baseline()
                .filter(stored -> outputs.contains(ResultFiles.Output.EXTENDED)
                        && compiled().problem().extendsABus())
                .map(StoredSchedule::originals)
                .orElse(List.of());
    }

    /** For a run that has a result. */
    public Outputs outputs(Run run, Set<ResultFiles.Output> outputs) {
        Result result = run.result().orElseThrow();
        Optional<ExtendedFiles> extended = request.baseline().map(stored -> ExtendedFiles.of(result, stored, outputs));
        Map<String, AtomicFile.Content> files = ResultFiles.of(
                result,
                facts(run.outcome(), request.options().plan(), result),
                outputs,
                request.input().arxmlRelease());
        extended.ifPresent(found -> files.putAll(found.contents()));
        return new Outputs(files, extended.map(ExtendedFiles::warnings).orElse(List.of()));
    }

    /** The times and counts for run.json. */
    private static Map<String, Object> facts(RunOutcome outcome, PlanSettings plan, Result result) {
        RunStatus status = outcome.status();
        double firstSchedule = status.history().stream()
                .filter(point -> point.slots() > 0)
                .mapToDouble(RunStatus.Point::seconds)
                .min()
                .orElse(0);
        return Json.object(
                "formatVersion",
                1,
                "version",
                Release.VERSION,
                "stopReason",
                outcome.reason(),
                "status",
                result.status(),
                "slots",
                result.slots(),
                "slotsInUse",
                result.schedule().slotsInUse(result.network().bus()),
                "lowerBound",
                result.bound().slots(),
                "singleChannelBound",
                result.proof().singleChannelBound(),
                "works",
                result.fits(),
                "fitsCycle",
                result.timing().fits(),
                "staticSegmentMicros",
                result.timing().staticSegmentMicros(),
                "signals",
                result.signalCount(),
                "strategy",
                plan.paperOnly() ? "paper" : "best",
                "seed",
                plan.seed(),
                "seconds",
                status.seconds(),
                "firstScheduleSeconds",
                firstSchedule,
                "foundBy",
                outcome.standings().winner().orElseThrow().origin(),
                "tasks",
                status.tasks(),
                "treeNodes",
                outcome.standings().treeNodes(),
                "tasksByKind",
                status.tasksByKind(),
                "workers",
                status.nodes());
    }
}
