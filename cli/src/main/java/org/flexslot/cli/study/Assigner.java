package org.flexslot.cli.study;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Arithmetic;
import org.flexslot.solver.Seeds;
import org.flexslot.solver.assign.Cah;
import org.flexslot.solver.assign.Criterion;
import org.flexslot.solver.assign.Cut;
import org.flexslot.solver.assign.ExactCriterion;
import org.flexslot.solver.assign.GeneticAlgorithm;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.ilp.CriterionModel;
import org.flexslot.solver.ilp.IlpOutcome;
import org.flexslot.worker.highs.Highs;

/** The paper's four ways to minimise its criterion. */
public final class Assigner {
    public enum Method {
        CAH,
        GA,
        ILP,
        EXACT
    }

    /**
     * An assignment.
     *
     * @param bound no assignment has a lower criterion; 0 if the method proves nothing
     */
    public record Assigned(Cut cut, boolean optimal, double bound) {}

    private static final int TRIES_PER_BATCH = 500;

    private final Hypergraph graph;
    private final Criterion criterion;

    public Assigner(Hypergraph graph, Criterion criterion) {
        this.graph = graph;
        this.criterion = criterion;
    }

    /** Tries are for CAH, and the time limit for the ILP. */
    public Assigned assign(Method method, int tries, long seed, Duration timeLimit) {
        return switch (method) {
            case CAH -> new Assigned(cah(tries, seed), false, 0);
            case GA -> new Assigned(new GeneticAlgorithm(graph, criterion, seed).search(), false, 0);
            case EXACT -> exact();
            case ILP -> ilp(seed, timeLimit);
        };
    }

    private Cut cah(int tries, long seed) {
        return best(IntStream.range(0, Arithmetic.ceilDiv(tries, TRIES_PER_BATCH))
                .parallel()
                .mapToObj(batch -> new Cah(graph, criterion)
                        .search(
                                Math.min(TRIES_PER_BATCH, tries - batch * TRIES_PER_BATCH),
                                Seeds.derive(seed, batch))));
    }

    private Assigned exact() {
        ExactCriterion exact = new ExactCriterion(graph, criterion);
        int shares = 64;
        Cut cut = best(IntStream.range(0, shares).parallel().mapToObj(share -> exact.search(share, shares)));
        return new Assigned(cut, true, criterion.of(cut));
    }

    private Assigned ilp(long seed, Duration timeLimit) {
        long deadline = System.nanoTime() + timeLimit.toNanos();
        CriterionModel model = new CriterionModel(graph, criterion, new Cah(graph, criterion).search(1, seed));
        IlpOutcome outcome =
                Highs.solve(model.model(), () -> (deadline - System.nanoTime()) / 1e9, Integer.MAX_VALUE, () -> false);
        return new Assigned(model.decode(outcome.solution()), outcome.optimal(), Math.max(0, outcome.dualBound()));
    }

    /** Collected in order first, so that ties go the same way on any number of cores. */
    private Cut best(Stream<Cut> cuts) {
        return Collections.min(cuts.toList(), Comparator.comparingDouble(criterion::of));
    }
}
