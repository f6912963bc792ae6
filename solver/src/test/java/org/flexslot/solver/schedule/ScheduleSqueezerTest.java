package org.flexslot.solver.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.Instance;
import org.junit.jupiter.api.Test;

class ScheduleSqueezerTest {
    @Property(seed = "1", tries = 200)
    void whatItFindsIsValidAndNoLongerThanAsked(@ForAll long seed) {
        Network network =
                seed % 2 == 0 ? Networks.tinyPdus(seed) : Networks.random(new SplittableRandom(seed), 6, 30, 32, 4);
        Instance instance = Instance.of(network);
        Assignment assignment = instance.assignment(BitSet.valueOf(new long[] {seed >> 1}));
        int slots = new ScheduleBuilder(instance, assignment, List.of(), 0, seed)
                .build()
                .slots();

        Optional<Schedule> squeezed = ScheduleSqueezer.squeeze(instance, assignment, slots, 200_000, seed);

        Assume.that(squeezed.isPresent());
        assertThat(ScheduleCheck.check(network, squeezed.get())).isEmpty();
        assertThat(squeezed.get().slots()).isLessThanOrEqualTo(slots);
    }

    @Test
    void givesUpWhereNothingFits() {
        Instance instance = Instance.of(new Networks(16, 3).signal(2, 16, 1).build());
        Assignment assignment = instance.assignment(new BitSet());

        assertThat(ScheduleSqueezer.squeeze(instance, assignment, 1, 10_000, 1)).isEmpty();
        assertThat(ScheduleSqueezer.squeeze(instance, assignment, 2, 10_000, 1)).isEmpty();
        assertThat(ScheduleSqueezer.squeeze(instance, assignment, 3, 10_000, 1)).isPresent();
    }
}
