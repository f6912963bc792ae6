package org.flexslot.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Cars;
import org.flexslot.model.Networks;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.Instance;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.SlotEnumeration;
import org.junit.jupiter.api.Test;

class BoundsTest {
    @Property(seed = "1", tries = 2000)
    void noBoundExceedsTheOptimum(@ForAll long seed) {
        Network network = Networks.tiny(seed);
        Instance instance = Instance.of(network);
        int optimum = BruteForce.optimum(network);
        int[] demand = SenderBounds.demand(instance);
        assertThat(SenderBounds.overall(instance, demand).slots()).isLessThanOrEqualTo(optimum);
        assertThat(new SlotEnumeration(instance, new LoadModel(instance), demand)
                        .search(0, 1, 99)
                        .get(0)
                        .slots())
                .isLessThanOrEqualTo(optimum);
    }

    @Test
    void longSignalsNeedMoreThanTheirVolume() {
        Network network = new Networks(32, 3)
                .signal(2, 17, 1)
                .signal(2, 17, 1)
                .signal(2, 17, 1)
                .build();
        assertThat(PackingBound.demand(Instance.of(network), 2)).isEqualTo(3);
    }

    @Test
    void aSignalOfEveryCycleShutsOutAFullFrame() {
        assertThat(PackingBound.demand(
                        Instance.of(new Networks(32, 3)
                                .signal(2, 1, 1)
                                .signal(2, 32, 64)
                                .build()),
                        2))
                .isEqualTo(2);
    }

    @Test
    void volumeIsTakenPerVariant() {
        assertThat(PackingBound.demand(
                        Instance.of(new Networks(32, 3)
                                .signal(2, 32, 1)
                                .signal(2, 32, 1)
                                .in(1)
                                .build()),
                        2))
                .isEqualTo(1);
    }

    @Test
    void looseSignalsCountInWholeBytes() {
        // 49 bits take all seven bytes beside the update bits, and the 13 bits cannot ride in what they leave.
        Problem problem = NetworkCompiler.compile(
                        new Cars(3)
                                .cyclic(2, 49, 5, 0)
                                .cyclic(2, 5, 10, 0)
                                .cyclic(2, 8, 10, 0)
                                .build(64),
                        "",
                        new Findings())
                .problem();
        assertThat(PackingBound.demand(Instance.of(problem), 2)).isEqualTo(2);
        assertThat(PackingBound.demand(Instance.of(problem.network()), 2))
                .as("by volume")
                .isEqualTo(1);
    }
}
