package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalInt;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.ilp.IlpSolver;

class ProfileSearchTest {
    private static final PlanSettings SETTINGS = new PlanSettings(false, 1, OptionalInt.of(0), false);

    /** The plan checks every schedule that it takes. */
    @Property(seed = "1", tries = 500)
    void theOptimumOfPdusLiesBetweenBoundAndSchedule(@ForAll long seed) {
        Network network = Networks.tinyPdus(seed);
        Incumbent best = SearchPlan.solve(Problem.of(network), SETTINGS, IlpSolver.NONE);
        OptionalInt optimum = BruteForce.optimum(network, 100_000);
        Assume.that(optimum.isPresent());
        assertThat(optimum.getAsInt()).isBetween(best.bound().slots(), best.slots());
    }
}
