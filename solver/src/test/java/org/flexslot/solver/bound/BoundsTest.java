package org.flexslot.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Bus;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;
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
        for (int variant = 0; variant < network.variants().size(); variant++) {
            assertThat(RelaxationBound.of(instance, demand, variant, optimum + 1 + (int) (seed & 3)))
                    .isLessThanOrEqualTo(optimum);
        }
    }

    /** Tiny networks leave the relaxation nothing to say, so it is also held against the enumeration on larger ones. */
    @Property(seed = "1", tries = 150)
    void theRelaxationNeverExceedsTheEnumeration(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Family family = Family.values()[random.nextInt(Family.values().length)];
        Instance instance = Instance.of(Generator.generate(new Recipe(
                family,
                Bus.of(5000, 32),
                1500,
                random.nextInt(5, 15),
                random.nextInt(2, 5),
                8,
                0,
                0.2,
                random.nextInt(1, 3),
                seed)));
        int[] demand = SenderBounds.demand(instance);
        LoadModel loadModel = new LoadModel(instance);
        int exact = new SlotEnumeration(instance, loadModel, demand)
                .search(0, 1, 9999)
                .get(0)
                .slots();
        assertThat(RelaxationBound.of(instance, demand, loadModel.busiestVariant(), exact + 1 + random.nextInt(20)))
                .isBetween(exact / 3, exact);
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
}
