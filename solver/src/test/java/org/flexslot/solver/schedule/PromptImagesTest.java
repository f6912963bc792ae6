package org.flexslot.solver.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;

class PromptImagesTest {
    @Property(seed = "1", tries = 600)
    void shortensTheLagAndChangesNothingElse(@ForAll long seed, @ForAll boolean pdus) {
        Network network = pdus ? Networks.tinyPdus(seed) : Networks.medium(seed);
        Instance instance = Instance.of(network);
        Schedule before = new ScheduleBuilder(
                        instance, instance.assignment(BitSet.valueOf(new long[] {0x55})), List.of(), 10, seed)
                .build();
        Schedule after = PromptImages.of(instance, before);
        assertThat(ScheduleCheck.check(network, after)).isEmpty();
        Score was = Score.of(instance.problem(), before);
        Score is = Score.of(instance.problem(), after);
        assertThat(is).usingRecursiveComparison().ignoringFields("imageLag").isEqualTo(was);
        assertThat(is.imageLag()).isLessThanOrEqualTo(was.imageLag());
        Statistics.collect(is.imageLag() < was.imageLag());
        Statistics.coverage(sooner -> sooner.check(true).count(count -> count > 20));
    }
}
