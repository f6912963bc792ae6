package org.flexslot.solver.baseline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Profile;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Judgement;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.result.Comparison;
import org.flexslot.model.result.Proof;
import org.flexslot.model.result.Result;
import org.flexslot.model.result.Verdict;
import org.flexslot.model.schedule.Move;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.expand.Expansion;
import org.jspecify.annotations.Nullable;

/**
 * An input, compiled for the bus that it starts from, and the way from a schedule of it to the result. Every baseline is
 * a database with frames. What is kept of it becomes part of the problem: the positions of its signals, or all its cells.
 */
public final class Groundwork {
    private final Optional<Baseline> baseline;
    private final Optional<ExistingBus> existing;
    private final Compiled compiled;
    private final List<Move> moves = new ArrayList<>();

    public Groundwork(Database stated, Optional<Baseline> baseline, String files, Findings findings) {
        this.baseline = baseline;
        baseline.ifPresent(old -> old.requireVariantsStay(stated, files));
        existing = baseline.filter(
                        old -> old.keep() == Baseline.Keep.WHOLE_BUS && canKeepWhole(stated, old, files, findings))
                .map(old -> new ExistingBus(
                        NetworkCompiler.completeBeside(old.bus(), stated, files, findings),
                        old.bus(),
                        files,
                        findings));
        compiled = existing.map(ExistingBus::compiled).orElseGet(() -> {
            Compiled fresh = NetworkCompiler.compile(
                    stated, files, findings, baseline.map(Baseline::layouts).orElse(List.of()));
            return baseline.map(old -> keepPositions(fresh, old)).orElse(fresh);
        });
    }

    private static boolean canKeepWhole(Database stated, Baseline old, String files, Findings findings) {
        findings.gaps().throwIfAny();
        Optional<String> conflict = ExistingBus.conflict(
                NetworkCompiler.completeBeside(old.bus(), stated, files, new Findings()),
                stated.cluster().gateway(),
                old.bus());
        conflict.ifPresent(
                why -> findings.notice(
                        why
                                + ", so only the positions of its signals are kept. Its timing, key slots and other frames are made anew or left out."));
        return conflict.isEmpty();
    }

    private Compiled keepPositions(Compiled fresh, Baseline old) {
        BaselineFit fit = BaselineFit.of(fresh.network(), fresh.problem().wholeCount(), old);
        moves.addAll(fit.moves());
        Map<String, Integer> events = new HashMap<>();
        fresh.network().events().forEach(event -> events.put(event.pdu().name(), events.size()));
        List<EventPlace> keptEvents = old.eventPlaces().stream()
                .filter(place -> events.containsKey(place.pdu().name()))
                .map(place -> new EventPlace(
                        requireNonNull(events.get(place.pdu().name())),
                        place.channel(),
                        place.slot(),
                        place.baseCycle(),
                        place.repetition()))
                .toList();
        Problem problem = fresh.problem()
                .withNetwork(fit.problem().network())
                .keeping(fit.problem().keptKeySlots(), fit.problem().kept(), keptEvents);
        // What fits where depends on the payload, so around a baseline that is not open.
        return fresh.withDesigns(Designs.of(problem, Designs.Purpose.BUILD));
    }

    public Compiled compiled() {
        return compiled;
    }

    /** The bus that is kept whole, if one is, under the input's profile. */
    public Optional<Database> existingBus() {
        return existing.map(ExistingBus::old);
    }

    /**
     * The search has checked the schedule in its own terms. This holds the frames against the input's.
     *
     * @param remedy see {@link Verdict}
     * @throws IllegalStateException if they break a rule that the search must keep
     */
    public Result result(Design design, Schedule schedule, Proof proof, Optional<Design> remedy) {
        Compiled decided = compiled.decided(design, schedule.grouping());
        Deployment deployment =
                existing.map(bus -> bus.deploy(decided, schedule)).orElseGet(() -> Expansion.expand(decided, schedule));
        Deployment dynamic = FramePlaces.dynamic(deployment.database(), deployment.gateway());
        Judgement judgement = Judgement.of(existing.map(ExistingBus::wanted).orElse(decided.database()), deployment);
        List<Fault> inherited = existing.map(ExistingBus::inherited).orElse(List.of());
        Set<Fault.Key> known = inherited.stream().map(Fault::key).collect(Collectors.toCollection(HashSet::new));
        // A lack of buffers that has grown is no longer the old bus's, and a stated deadline never is.
        Profile limits = compiled.network().bus().profile();
        judgement.buffers().stream()
                .filter(use -> use.exceeds(limits))
                .forEach(use -> known.remove(new Fault.Key(Rule.P6, use.node())));
        @Nullable Pdu[] homes = deployment.database().messageBySignal();
        judgement.latencies().stream()
                .filter(latency -> latency.isDynamic() && latency.missesStatedDeadline())
                .flatMap(latency -> Stream.ofNullable(homes[latency.signal()]))
                .forEach(pdu -> known.remove(new Fault.Key(Rule.P9, pdu.name())));
        boolean overruns = schedule.slots() > new BusTiming(decided.network().bus(), 0).cycleCapacity();
        List<Fault> unmet = new ArrayList<>();
        for (Fault fault : judgement.faults()) {
            // An existing bus starts up as it did, however many nodes join.
            if (known.contains(fault.key())
                    || (existing.isPresent() && fault.rule() == Rule.P5)
                    || (overruns && fault.rule().needsSlotTimes())) {
                continue;
            } else if (!fault.rule().isLimit()) {
                throw new IllegalStateException("the frames do not meet the input: " + fault);
            }
            unmet.add(fault);
        }
        return new Result(
                decided,
                schedule,
                deployment,
                dynamic,
                new Verdict(unmet, inherited, judgement.buffers(), judgement.latencies(), remedy),
                proof,
                baseline.map(old -> compare(new Changes(old, deployment, dynamic), decided, schedule)));
    }

    private Comparison compare(Changes changes, Compiled decided, Schedule schedule) {
        if (existing.isPresent()) {
            changes.addFrames(existing.get().resent());
        } else {
            changes.addMoves(moves, decided.network(), schedule);
            changes.addMovedEvents();
            changes.addSegmentChanges();
            changes.addShiftedSignals();
        }
        return changes.comparison();
    }
}
