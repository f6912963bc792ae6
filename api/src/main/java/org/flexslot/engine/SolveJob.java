package org.flexslot.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.read.ScheduleMatcher;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.write.Json;
import org.flexslot.formats.write.Solved;
import org.flexslot.model.Fault;
import org.flexslot.model.InputException;
import org.flexslot.model.problem.Baseline;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Move;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.protocol.Release;
import org.flexslot.solver.Instance;
import org.flexslot.solver.baseline.BaselineFit;
import org.flexslot.solver.schedule.Headroom;
import org.flexslot.solver.search.Incumbent;
import org.flexslot.solver.search.PlanSettings;

/** The way from input to files, shared by the solve command and the library. */
public final class SolveJob {
    private final LoadedInput input;
    private final Problem problem;
    private final Optional<List<Move>> moves;

    public SolveJob(LoadedInput input, Optional<StoredSchedule> baseline) {
        this.input = input;
        Optional<BaselineFit> fit = baseline.map(stored -> fit(input.network(), stored));
        problem = fit.map(BaselineFit::problem).orElseGet(() -> Problem.of(input.network()));
        moves = fit.map(BaselineFit::moves);
    }

    private static BaselineFit fit(Network network, StoredSchedule stored) {
        Baseline baseline = new ScheduleMatcher(network, stored).baseline();
        if (baseline.placements().isEmpty()) {
            throw new InputException(
                    "the baseline has none of the input's signals. Give --baseline a schedule of an earlier version of this network.");
        }
        // Offsets mean other bits if the bus's byte order changes, so the baseline's stays.
        boolean big = stored.settings()
                .get(Settings.Key.BYTE_ORDER)
                .map(entry -> entry.value().equals("big"))
                .orElse(network.bus().bigEndian());
        return BaselineFit.of(network.withBus(network.bus().withBigEndian(big)), baseline);
    }

    public Problem problem() {
        return problem;
    }

    /** Empty if the search ended without any schedule. */
    public Optional<Solved> solved(RunOutcome outcome, PlanSettings plan) {
        Incumbent best = outcome.best();
        List<Solved.Step> history = outcome.status().history().stream()
                .map(p -> new Solved.Step(p.seconds(), p.slots(), p.lowerBound()))
                .toList();
        LoadedInput scheduled =
                input.withNetwork(input.network().withBus(problem.network().bus()));
        return best.schedule()
                .map(schedule -> new Solved(
                        scheduled,
                        plan.paperOnly() ? schedule.sorted() : withHeadroom(schedule.sorted()),
                        best.bound(),
                        moves,
                        best.singleChannelBound(),
                        best.slotsWithoutVariants(),
                        history));
    }

    private Schedule withHeadroom(Schedule schedule) {
        Schedule widened = Headroom.widen(new Instance(problem, () -> false), schedule);
        List<Fault> faults = ScheduleCheck.checkAnyLength(problem.network(), widened);
        if (!faults.isEmpty()) {
            throw new IllegalStateException("spreading the slots broke a rule: " + faults.get(0));
        }
        return widened;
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
