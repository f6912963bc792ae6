package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Loose;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.Instance;
import org.flexslot.solver.slots.Costs;
import org.junit.jupiter.api.Test;

class MeasuredCostsTest {
    @Test
    void anEcuCountsWithItsLeastAndTheOthersWithTheirMean() {
        Instance instance = Instance.of(
                Problem.of(new Networks(16, 4).signal(2, 8, 1).signal(3, 8, 1).build())
                        .withLoose(new Loose(1, List.of())));
        MeasuredCosts measured = new MeasuredCosts();
        List<Integer> packed = List.of(0, 0, 2, 1);
        assertThat(measured.applyTo(instance, packed)).isEqualTo(Costs.of(packed));
        assertThat(measured.add(new Costs(List.of(0, 0, 5, 4), 1.5, 1))).isFalse();
        assertThat(measured.add(new Costs(List.of(0, 0, 5, 3), 2, 1.5))).isTrue();
        assertThat(measured.add(new Costs(List.of(0, 0, 5, 4), 1, 1))).isFalse();
        assertThat(measured.applyTo(instance, packed)).isEqualTo(new Costs(List.of(0, 0, 2, 3), 1.75, 1.25));
    }
}
