package org.flexslot.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.read.ScheduleMatcher;
import org.flexslot.formats.report.Timeliness;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.InputException;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Latencies;
import org.flexslot.model.check.Rule;
import org.flexslot.model.check.StartUp;
import org.flexslot.model.check.Validator;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Errors;
import org.flexslot.model.problem.Compiled;
import org.flexslot.solver.compile.Expansion;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.dynamic.DynamicSegment;

/**
 * A stored schedule, judged against the input.
 *
 * @param warnings what the user should know that breaks no rule
 * @param figures labelled lines on the dynamic segment
 */
public record Validation(Bus bus, int slots, List<Fault> faults, List<String> warnings, Map<String, String> figures) {

    /** Takes a schedule.json or FIBEX file, or nothing for the frames that the input itself holds. */
    public static Validation of(Reading reading, Optional<StoredSchedule> given) {
        Optional<Database> frames = given.isPresent() ? given.get().bus() : Optional.of(reading.database());
        if (frames.isPresent()) {
            Database wanted = NetworkCompiler.complete(reading.database(), reading.files(), reading.findings());
            if (frames.get().frames().isEmpty()) {
                throw new InputException("the input holds no schedule. Name one with --schedule schedule.json.");
            }
            return judge(wanted, frames.get(), List.of(), reading.findings().warnings());
        }
        Compiled compiled = SolveJob.compile(reading, given);
        ScheduleMatcher.Matched matched =
                new ScheduleMatcher(compiled.network(), given.orElseThrow().renamed(reading.longNames())).match();
        Deployment deployment = DynamicSegment.expand(
                compiled,
                matched.schedule().assignment(),
                Expansion.expand(compiled, matched.schedule()),
                given.orElseThrow().pdus().events());
        List<Fault> faults = new ArrayList<>(matched.faults());
        if (compiled.network().bus().profile().hasPdus()) {
            faults.addAll(misplacedSignals(deployment, given.orElseThrow()));
        }
        return judge(compiled.database(), deployment.database(), faults, compiled.warnings());
    }

    /** The frames are made from the PDUs' places, and the signals' must say the same. */
    private static List<Fault> misplacedSignals(Deployment deployment, StoredSchedule stored) {
        Set<List<Object>> places = deployment.places().stream()
                .map(p -> List.<Object>of(
                        deployment.database().signal(p.signal()).name(),
                        p.channel(),
                        p.slot(),
                        p.baseCycle(),
                        p.offset()))
                .collect(Collectors.toSet());
        return stored.entries().stream()
                .filter(e ->
                        !places.contains(List.<Object>of(e.signal(), e.channel(), e.slot(), e.cycle(), e.offset())))
                .map(e -> Fault.of(
                        Rule.P1,
                        e.signal(),
                        "is listed in slot " + e.channel() + e.slot() + ", where no PDU of the input has it so"))
                .toList();
    }

    private static Validation judge(Database wanted, Database onBus, List<Fault> earlier, List<String> notices) {
        Bus bus = wanted.cluster().bus();
        List<String> warnings = new ArrayList<>(notices);
        List<String> unchecked = wanted.variants().stream()
                .filter(variant ->
                        !onBus.variants().isEmpty() && onBus.variants().stream().noneMatch(variant::equalsIgnoreCase))
                .toList();
        if (!unchecked.isEmpty()) {
            warnings.add("the schedule's file does not hold the variant(s) " + Errors.some(unchecked)
                    + ", so they are not checked");
        }
        if (onBus.slots() * onBus.cluster().slotMicros() > bus.cycleMicros()
                || (!wanted.frames().equals(onBus.frames()) && !new BusTiming(bus, onBus.slots()).fits())) {
            warnings.add(
                    onBus.slots() + " slots do not fit the cycle, which holds " + new BusTiming(bus, 0).slotCapacity());
        }
        StartUp.problem(onBus).ifPresent(warnings::add);
        return new Validation(
                bus,
                onBus.slots(),
                Stream.concat(earlier.stream(), Validator.check(wanted, onBus).stream())
                        .distinct()
                        .toList(),
                warnings,
                new Timeliness(onBus, Latencies.of(wanted, onBus, List.of())).figures());
    }
}
