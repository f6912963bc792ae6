package org.flexslot.model.result;

import java.util.List;
import java.util.Optional;
import org.flexslot.model.BusTiming;
import org.flexslot.model.check.StartUp;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;

/**
 * All that a run has decided. The summary, the report, the files and the library read this, and nothing else.
 *
 * @param input with its design and its PDUs decided
 * @param schedule on an existing bus, only what is new
 * @param deployment the whole bus, with the places of its static segment
 * @param dynamic the same bus, with the places of its dynamic segment
 * @param comparison present if there was a baseline
 */
public record Result(
        Compiled input,
        Schedule schedule,
        Deployment deployment,
        Deployment dynamic,
        Verdict verdict,
        Proof proof,
        Optional<Comparison> comparison) {
    public Network network() {
        return input.network();
    }

    public Database bus() {
        return deployment.database();
    }

    public LowerBound bound() {
        return proof.bound();
    }

    /** Whether it only adds to a bus that exists. */
    public boolean extendsABus() {
        return input.problem().extendsABus();
    }

    /** The highest slot id in use. */
    public int slots() {
        return Math.max(schedule.slots(), input.problem().occupancy().highestSlot());
    }

    public int signalCount() {
        return input.events().signals().size()
                + (extendsABus()
                        ? (int) deployment.places().stream()
                                .mapToInt(SignalPlace::signal)
                                .distinct()
                                .count()
                        : input.signals().size());
    }

    /** What the bound holds for. */
    public enum Scope {
        ANY,
        /** Schedules that keep the baseline. */
        BASELINE,
        /** Schedules that send everything as often; see {@link Compiled#hasCautiousPeriods}. */
        PERIODS
    }

    public Scope scope() {
        return comparison.isPresent() ? Scope.BASELINE : input.hasCautiousPeriods() ? Scope.PERIODS : Scope.ANY;
    }

    public boolean isOptimal() {
        return bound().slots() == slots();
    }

    /** Whether it is within every limit. Start-up is one only under the autosar profile, by rule P5. */
    public boolean fits() {
        return timing().fits() && verdict.unmet().isEmpty();
    }

    /** How many variants cannot start. A bus that exists starts as it always has. */
    public int stalledVariants() {
        return extendsABus() ? 0 : StartUp.stalled(bus()).size();
    }

    public String status() {
        return isOptimal() ? "optimal" : "feasible";
    }

    public BusTiming timing() {
        return new BusTiming(network().bus(), slots());
    }

    /** None without a baseline. */
    public <C extends Change> List<C> changes(Class<C> kind) {
        return comparison.map(against -> against.all(kind)).orElse(List.of());
    }
}
