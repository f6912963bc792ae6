package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Cars;
import org.flexslot.model.Networks;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.search.Incumbent;
import org.flexslot.solver.search.PlanSettings;
import org.flexslot.solver.search.Standings;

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

    /** With an open payload, loose signals, events, and at times too few buffers. */
    @Property(seed = "1", tries = 8)
    void norDoTheyChangeARaceOfDesigns(@ForAll long seed) {
        Designs designs = NetworkCompiler.compile(Cars.random(seed, Cluster.AUTO_PAYLOAD), "", new Findings())
                .designs();
        PlanSettings settings = new PlanSettings(false, seed, OptionalInt.of(1), false);
        Standings straight = new PlanDriver(designs, settings, 1).finish().standings();
        PlanDriver restored = new PlanDriver(designs, settings, 2);
        for (int jobs : List.of(1, 4, 9, 20, 30)) {
            restored.run(jobs).saveAndRestore().run(2).interrupt().saveAndRestore();
        }
        assertThat(restored.finish().standings()).isEqualTo(straight);
        assertThat(straight.winner()).isPresent();
    }
}
