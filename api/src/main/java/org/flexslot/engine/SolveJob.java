package org.flexslot.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.flexslot.coordinator.RunOutcome;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.formats.arxml.ArxmlRelease;
import org.flexslot.formats.json.Json;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.report.Solved;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.formats.write.ResultFiles;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.check.BufferUse;
import org.flexslot.model.check.BusChange;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Latencies;
import org.flexslot.model.check.Latency;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Move;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.protocol.Release;
import org.flexslot.solver.Instance;
import org.flexslot.solver.baseline.BaselineFit;
import org.flexslot.solver.compile.ExistingBus;
import org.flexslot.solver.compile.Expansion;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.dynamic.DynamicSegment;
import org.flexslot.solver.schedule.Polish;
import org.flexslot.solver.search.Incumbent;
import org.flexslot.solver.search.PlanSettings;

/** The way from a database to a checked result, shared by the solve command and the library. */
public final class SolveJob {

    private final Compiled compiled;
    private final ArxmlRelease arxmlRelease;
    private final Optional<StoredSchedule> baseline;
    private final Optional<ExistingBus> existing;
    private final Problem problem;
    private final Optional<List<Move>> moves;

    public SolveJob(Reading reading, Optional<StoredSchedule> baseline) {
        arxmlRelease = reading.arxmlRelease();
        this.baseline = baseline;
        existing = baseline.map(StoredSchedule::baseline)
                .filter(old -> old.keep() == Baseline.Keep.WHOLE_BUS)
                .map(Baseline::bus)
                .flatMap(old -> ExistingBus.of(settled(reading, baseline), old, reading.files(), reading.findings()));
        compiled = existing.map(ExistingBus::compiled).orElseGet(() -> compile(reading, baseline));
        Optional<BaselineFit> fit = existing.map(bus -> new BaselineFit(bus.problem(), List.of()))
                .or(() -> baseline.map(stored -> fit(stored.renamed(reading.longNames()))));
        problem = fit.map(BaselineFit::problem).orElseGet(() -> Problem.of(compiled.network()));
        moves = fit.map(BaselineFit::moves);
    }

    public static Compiled compile(Reading reading, Optional<StoredSchedule> stored) {
        return NetworkCompiler.compile(
                settled(reading, stored),
                reading.files(),
                reading.findings(),
                stored.map(schedule -> new NetworkCompiler.Earlier(
                                schedule.baseline().layouts(),
                                schedule.baseline().wirings().entrySet().stream()
                                        .collect(Collectors.toMap(
                                                Map.Entry::getKey,
                                                ecu -> ecu.getValue().name()))))
                        .orElse(NetworkCompiler.Earlier.NONE));
    }

    /** Offsets mean other bits if the bus's byte order changes, so that of a stored schedule stays, as does a payload that is left to flexslot. */
    private static Database settled(Reading reading, Optional<StoredSchedule> stored) {
        Database database = reading.database();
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

    private BaselineFit fit(StoredSchedule stored) {
        return BaselineFit.of(
                compiled.network(), compiled.network().transmissions().size(), stored.baseline());
    }

    public Map<String, AtomicFile.Content> files(
            Solved solved, RunOutcome outcome, PlanSettings plan, Set<ResultFiles.Output> outputs) {
        return ResultFiles.of(solved, facts(outcome, plan, solved), outputs, arxmlRelease);
    }

    public Duration writingTime(Set<ResultFiles.Output> outputs) {
        return ResultFiles.expectedTime(compiled, outputs);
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
                .map(schedule -> plan.paperOnly() ? schedule : Polish.of(new Instance(problem, () -> false), schedule))
                .map(schedule -> solved(schedule, best, history));
    }

    /** The search has checked the schedule in its own terms. This holds what will be written against the input's. */
    private Solved solved(Schedule schedule, Incumbent best, List<Solved.Step> history) {
        Map<String, Map<Channel, FrameTiming>> keptEvents = baseline.filter(stored -> existing.isEmpty())
                .map(stored -> stored.baseline().events())
                .orElse(Map.of());
        Deployment deployment = DynamicSegment.plan(
                compiled,
                schedule.assignment(),
                existing.map(bus -> bus.deploy(schedule)).orElseGet(() -> Expansion.expand(compiled, schedule)),
                keptEvents);
        Database wanted = existing.map(ExistingBus::wanted).orElse(compiled.database());
        CompletableFuture<List<Latency>> latencies =
                CompletableFuture.supplyAsync(() -> Latencies.of(wanted, deployment.database(), deployment.places()));
        Optional<BusChange> change = existing.map(ExistingBus::change);
        List<Fault> faults = Validator.checkAnyLength(wanted, deployment.database());
        // Its start-up stays as it is, however many nodes join.
        change.ifPresent(old -> faults.removeIf(
                fault -> fault.rule() == Rule.P5 || old.inherited().contains(fault)));
        List<Fault> unmet =
                faults.stream().filter(fault -> fault.rule().isLimit()).toList();
        // Slots past the end of the cycle have no times that could be judged.
        boolean overruns = schedule.slots() > new BusTiming(compiled.network().bus(), 0).cycleCapacity();
        faults.stream()
                .filter(fault ->
                        !unmet.contains(fault) && !(overruns && fault.rule().needsSlotTimes()))
                .findFirst()
                .ifPresent(fault -> {
                    throw new IllegalStateException("the frames do not meet the input: " + fault);
                });
        return new Solved(
                compiled,
                schedule,
                deployment,
                existing.map(bus -> bus.bound(best.bound())).orElse(best.bound()),
                moves,
                existing.isPresent() ? 0 : best.singleChannelBound(),
                existing.isPresent() ? 0 : best.slotsWithoutVariants(),
                history,
                unmet,
                BufferUse.of(deployment.database()),
                change,
                changedParameters(deployment.database()),
                latencies.join(),
                Solved.movedEvents(keptEvents, deployment));
    }

    /** Each of these means new software for every ECU. */
    private List<String> changedParameters(Database now) {
        List<String> changes = new ArrayList<>();
        baseline.ifPresent(stored -> changes.addAll(BusChange.ofParameters(
                stored.baseline().bus().cluster().parameters(), now.cluster().parameters())));
        Map<String, Integer> nodes = now.nodeIndices();
        baseline.map(stored -> stored.baseline().bus()).stream()
                .flatMap(bus -> bus.nodes().stream())
                .filter(node -> nodes.containsKey(node.name()))
                .forEach(node -> changes.addAll(BusChange.ofParameters(
                        node.parameters(),
                        now.nodes().get(nodes.getOrDefault(node.name(), 0)).parameters())));
        return changes.stream().distinct().toList();
    }

    /** The times and counts for run.json. */
    private static Map<String, Object> facts(RunOutcome outcome, PlanSettings plan, Solved solved) {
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
                solved.slots(),
                "lowerBound",
                solved.bound().slots(),
                "singleChannelBound",
                solved.singleChannelBound(),
                "fitsCycle",
                solved.timing().fits(),
                "staticSegmentMicros",
                solved.timing().staticSegmentMicros(),
                "signals",
                solved.signalCount(),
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
                "treeNodes",
                outcome.best().treeNodes(),
                "tasksByKind",
                status.tasksByKind(),
                "workers",
                status.nodes());
    }
}
