package org.flexslot.solver.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.junit.jupiter.api.Test;

class HeadroomTest {
    @Property(seed = "1", tries = 400)
    void keepsAScheduleValidAndNoWorse(@ForAll long seed) {
        Network network = Networks.medium(seed);
        Instance instance = Instance.of(network);
        Schedule before = new ScheduleBuilder(
                        instance, instance.assignment(BitSet.valueOf(new long[] {0x55})), List.of(), 10, seed)
                .build();
        Schedule after = Headroom.widen(instance, before);
        assertThat(ScheduleCheck.check(network, after)).isEmpty();
        assertThat(Score.of(instance.problem(), after))
                .usingRecursiveComparison()
                .ignoringFields("imageLag")
                .isEqualTo(Score.of(instance.problem(), before));
        assertThat(Score.of(instance.problem(), before).beats(Score.of(instance.problem(), after)))
                .isFalse();
    }

    @Test
    void freesTheSameBitsInEveryCycle() {
        Instance instance =
                Instance.of(new Networks(16, 3).signal(2, 8, 2).signal(2, 8, 2).build());
        Schedule before = PaperScheduler.schedule(instance, instance.assignment(new BitSet()));
        assertThat(before.placements()).extracting(Placement::offset).containsExactly(0, 8);
        assertThat(Headroom.widen(instance, before).placements())
                .extracting(Placement::offset)
                .containsExactly(0, 0);
    }
}
