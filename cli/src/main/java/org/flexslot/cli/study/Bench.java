package org.flexslot.cli.study;

import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.engine.Engine;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Recipe;
import org.flexslot.solver.search.PlanSettings;

/** The instances of a benchmark, and the engine that solves them. */
public record Bench(Engine engine, int instances, int signals, int effort, long seed) {
    Stream<Recipe> recipes(Family family) {
        return IntStream.range(0, instances).mapToObj(n -> Recipe.of(family, signals, Seeds.derive(seed, n)));
    }

    Trial solve(Network network, boolean paperOnly) {
        PlanSettings plan =
                new PlanSettings(paperOnly, seed, paperOnly ? OptionalInt.empty() : OptionalInt.of(effort), false);
        return Trial.of(network, engine.run(RunRequest.quiet(Problem.of(network), plan)));
    }
}
