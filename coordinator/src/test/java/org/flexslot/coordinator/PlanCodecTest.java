package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalInt;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.search.Incumbent;
import org.flexslot.solver.search.PlanSettings;

class PlanCodecTest {

    @Property(seed = "1", tries = 6)
    void neitherTheOrderOfResultsNorRestoringChangesTheOutcome(@ForAll long seed) {
        Network network = Networks.random(new SplittableRandom(seed), seed % 2 == 0 ? 9 : 40, 150, 32, 5);
        PlanSettings settings = new PlanSettings(seed % 3 == 0, seed, OptionalInt.of(1), false);
        Incumbent straight = new PlanDriver(network, settings, 1).finish().incumbent();
        Incumbent restored = new PlanDriver(network, settings, 2)
                .run(4)
                .saveAndRestore()
                .run(14)
                .saveAndRestore()
                .finish()
                .incumbent();
        assertThat(restored.schedule()).isEqualTo(straight.schedule());
        assertThat(restored.bound()).isEqualTo(straight.bound());
    }
}
