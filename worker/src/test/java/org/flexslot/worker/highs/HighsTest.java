package org.flexslot.worker.highs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Networks;
import org.flexslot.solver.Instance;
import org.flexslot.solver.assign.Cah;
import org.flexslot.solver.assign.Criterion;
import org.flexslot.solver.assign.Cut;
import org.flexslot.solver.assign.ExactCriterion;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;
import org.flexslot.solver.ilp.CriterionModel;
import org.flexslot.solver.ilp.IlpOutcome;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HighsTest {
    @Property(seed = "1", tries = 40)
    void agreesWithEnumerationOnThePapersModel(@ForAll long seed, @ForAll boolean leaning) {
        Hypergraph graph = new Hypergraph(Instance.of(Networks.medium(seed)));
        Criterion criterion = graph.criterion(0.05, leaning ? 1.2 : 1);
        CriterionModel model = new CriterionModel(graph, criterion, graph.cut(new BitSet()));
        IlpOutcome outcome = Highs.solve(model.model(), () -> 60, Integer.MAX_VALUE, () -> false);
        double exact = criterion.of(new ExactCriterion(graph, criterion).search(0, 1));
        assertThat(outcome.optimal()).isTrue();
        assertThat(criterion.of(model.decode(outcome.solution()))).isCloseTo(exact, within(1e-3));
        assertThat(outcome.dualBound()).isCloseTo(exact, within(1e-2));
    }

    @ParameterizedTest
    @CsvSource({"0.2, 1000000, false", "600, 1, false", "600, 1000000, true"})
    @Timeout(120)
    void aLimitOrAnInterruptionYieldsTheIncumbentAndATrueBound(double seconds, int nodes, boolean interrupted) {
        Hypergraph graph = new Hypergraph(Instance.of(Generator.generate(Recipe.of(Family.SAE5, 500, 1))));
        Criterion criterion = graph.criterion(graph.defaultAlpha(), 1);
        Cut start = new Cah(graph, criterion).search(1, 1);
        CriterionModel model = new CriterionModel(graph, criterion, start);
        IlpOutcome outcome = Highs.solve(model.model(), () -> seconds, nodes, () -> interrupted);
        assertThat(outcome.optimal()).isFalse();
        assertThat(criterion.of(model.decode(outcome.solution()))).isLessThanOrEqualTo(criterion.of(start));
        assertThat(outcome.dualBound())
                .isLessThanOrEqualTo(criterion.of(new ExactCriterion(graph, criterion).search(0, 1)));
    }
}
