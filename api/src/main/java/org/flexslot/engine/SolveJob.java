package org.flexslot.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.formats.json.Json;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.read.ScheduleMatcher;
import org.flexslot.formats.report.Solved;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.InputException;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.problem.Baseline;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Move;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.protocol.Release;
import org.flexslot.solver.Instance;
import org.flexslot.solver.baseline.BaselineFit;
import org.flexslot.solver.compile.Expansion;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.schedule.Headroom;
import org.flexslot.solver.search.Incumbent;
import org.flexslot.solver.search.PlanSettings;

/** The way from a database to a checked result, shared by the solve command and the library. */
public final class SolveJob {
    private final Compiled compiled;
    private final Problem problem;
    private final Optional<List<Move>> moves;

    public SolveJob(Reading reading, Optional<StoredSchedule> baseline) {
        compiled = compile(reading, baseline);
        Optional<BaselineFit> fit = baseline.map(stored -> fit(stored.renamed(reading.longNames())));
        problem = fit.map(BaselineFit::problem).orElseGet(() -> Problem.of(compiled.network()));
        moves = fit.map(BaselineFit::moves);
    }

    /** Offsets mean other bits if the bus's byte order changes, so that of a stored schedule stays. */
    public static Compiled compile(Reading reading, Optional<StoredSchedule> stored) {
        Database database = reading.database();
        Coding.ByteOrder order = stored.flatMap(schedule -> schedule.settings().get(Settings.Key.BYTE_ORDER))
                .map(entry -> Coding.ByteOrder.of(entry.value().equals("big")))
                .orElse(database.cluster().byteOrder());
        return NetworkCompiler.compile(
                database.withCluster(database.cluster().withByteOrder(order)), reading.files(), reading.findings());
    }

    private BaselineFit fit(StoredSchedule stored) {
        Baseline baseline = new ScheduleMatcher(compiled.network(), stored).baseline();
        if (baseline.placements().isEmpty()) {
            throw new InputException(
                    "the baseline has none of the input's signals. Give --baseline a schedule of an earlier version of this network.");
        }
        return BaselineFit.of(compiled.network(), baseline);
    }

    public Problem problem() {
        return problem;
    }

    /** Defaults taken, periods rounded, and signals left out. */
    public List<String> warnings() {
        return compiled.warnings();
    }

    /** Empty if the search ended without any schedule. */
    public Optional<Solved> solved(RunOutcome outcome, PlanSettings plan) {
        Incumbent best = outcome.best();
        List<Solved.Step> history = outcome.status().history().stream()
                .map(p -> new Solved.Step(p.seconds(), p.slots(), p.lowerBound()))
                .toList();
        return best.schedule()
                .map(Schedule::sorted)
                .map(schedule ->
                        plan.paperOnly() ? schedule : Headroom.widen(new Instance(problem, () -> false), schedule))
                .map(schedule -> new Solved(
                        compiled,
                        schedule,
                        deploy(schedule),
                        best.bound(),
                        moves,
                        best.singleChannelBound(),
                        best.slotsWithoutVariants(),
                        history));
    }

    /** The search has checked the schedule in its own terms. This holds what will be written against the input's. */
    private Deployment deploy(Schedule schedule) {
        Deployment deployment = Expansion.expand(compiled, schedule);
        List<Fault> faults = Validator.checkAnyLength(compiled.database(), deployment.database());
        if (!faults.isEmpty()) {
            throw new IllegalStateException("the frames do not meet the input: " + faults.get(0));
        }
        return deployment;
    }

    /** The times and counts for run.json. */
    public static Map<String, Object> facts(RunOutcome outcome, PlanSettings plan, Solved solved) {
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
                solved.status(),
                "slots",
                solved.schedule().slots(),
                "lowerBound",
                solved.bound().slots(),
                "singleChannelBound",
                solved.singleChannelBound(),
                "fitsCycle",
                solved.timing().fits(),
                "staticSegmentMicros",
                solved.timing().staticSegmentMicros(),
                "signals",
                solved.network().transmissions().size(),
                "strategy",
                plan.paperOnly() ? "paper" : "best",
                "seed",
                plan.seed(),
                "seconds",
                status.seconds(),
                "firstScheduleSeconds",
                firstSchedule,
                "foundBy",
                outcome.best().origin(),
                "tasks",
                status.tasks(),
                "tasksByKind",
                status.tasksByKind(),
                "workers",
                status.nodes());
    }
}
