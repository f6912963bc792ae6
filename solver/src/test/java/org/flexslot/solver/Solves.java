package org.flexslot.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.result.Proof;
import org.flexslot.model.result.Result;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.baseline.Groundwork;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.schedule.QuickSchedule;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.SearchPlan;
import org.flexslot.solver.search.Standings;
import org.flexslot.solver.slots.LoadModel;

/** From a database to a result, without actors. */
public final class Solves {
    private Solves() {}

    public static PlanSettings effort(int rounds) {
        return new PlanSettings(false, 1, OptionalInt.of(rounds), false);
    }

    public static Result solve(Database wanted, int effort) {
        return solve(wanted, Optional.empty(), effort);
    }

    public static Result solve(Database wanted, Optional<Baseline> baseline, int effort) {
        Groundwork groundwork = new Groundwork(wanted, baseline, "", new Findings());
        Standings standings = SearchPlan.solve(groundwork.compiled().designs(), effort(effort), IlpSolver.NONE);
        BestSchedule best = standings.winner().orElseThrow();
        Result result = groundwork.result(
                best.design(),
                best.schedule(),
                new Proof(best.bound(), 0, 0, standings.designs().size(), List.of()),
                standings.remedy());
        assertThat(result.slots()).isEqualTo(best.slots());
        if (best.scored().score().works()) {
            assertThat(result.verdict().unmet())
                    .as("the search takes it to work")
                    .allMatch(fault -> fault.rule() == Rule.P5 || isBeyondTheSearch(fault, result));
        }
        return result;
    }

    /** One build, of a fair wiring. */
    public static Schedule quickly(Problem problem, int effort, long seed) {
        Instance instance = Instance.of(problem);
        return QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), effort, seed);
    }

    /** A deadline of an existing frame, or of a signal that is left out, is reported though the search has no say in it. */
    private static boolean isBeyondTheSearch(Fault fault, Result result) {
        return fault.rule() == Rule.P10
                && result.input().signals().stream()
                        .noneMatch(placed -> placed.name().equals(fault.subject()));
    }
}
