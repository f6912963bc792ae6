package org.flexslot.solver.assign;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Networks;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;

class ExactCriterionTest {
    @Property(seed = "1", tries = 100)
    void findsTheLeastOfAllAssignmentsAndNoHeuristicBeatsIt(@ForAll long seed, @ForAll boolean leaning) {
        Network network = Networks.medium(seed).withoutVariants();
        Hypergraph graph = new Hypergraph(Instance.of(network));
        Criterion criterion = graph.criterion(0.01, leaning ? 1.3 : 1);
        double least = Networks.assignments(network).stream()
                .mapToDouble(
                        a -> criterion.of(CahTest.payload(network, a, Wiring.A), CahTest.payload(network, a, Wiring.B)))
                .min()
                .orElseThrow();
        assertThat(criterion.of(new ExactCriterion(graph, criterion).search(0, 1)))
                .isEqualTo(least);
        assertThat(criterion.of(new GeneticAlgorithm(graph, criterion, seed).search()))
                .isBetween(least, least * 1.05);
    }
}
