package org.flexslot.solver.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.SlotEnumeration;
import org.junit.jupiter.api.Test;

class ScheduleBuilderTest {
    @Property(seed = "1", tries = 400)
    void everyWayOfSchedulingIsValidAndRespectsTheBound(@ForAll long seed) {
        Network network = Networks.medium(seed);
        Instance instance = Instance.of(network);
        Assignment assignment = instance.assignment(BitSet.valueOf(new long[] {new SplittableRandom(seed).nextLong()}));
        int[] demand = SenderBounds.demand(instance);
        List<Packing> packings = Arrays.stream(instance.freeEcus())
                .mapToObj(ecu -> EcuPacker.pack(instance, ecu, null, demand[ecu], 100, seed))
                .toList();
        int bound = new SlotEnumeration(instance, new LoadModel(instance), demand)
                .search(0, 1, 9999)
                .get(0)
                .slots();
        for (Schedule schedule : List.of(
                PaperScheduler.schedule(instance, assignment),
                new ScheduleBuilder(instance, assignment, List.of(), 0, seed).build(),
                new ScheduleBuilder(instance, assignment, packings, 100, seed).build())) {
            assertThat(ScheduleCheck.check(network, schedule)).isEmpty();
            assertThat(schedule.slots()).isGreaterThanOrEqualTo(bound);
        }
    }

    @Test
    void repackedGatewayPartsStayValidAndOftenGetShorter() {
        assertThat(LongStream.range(0, 200)
                        .filter(ScheduleBuilderTest::repackingShortens)
                        .count())
                .isGreaterThan(20);
    }

    private static boolean repackingShortens(long seed) {
        Network network = Networks.medium(seed);
        Instance instance = Instance.of(network);
        Schedule before = PaperScheduler.schedule(instance, instance.assignment(BitSet.valueOf(new long[] {0x55})));
        List<Placement> images = Channel.BOTH.stream()
                .flatMap(channel -> GatewayParts.split(instance, before, channel, seed).stream())
                .flatMap(part -> GatewayParts.repack(instance, part, 200, seed).stream())
                .toList();
        Schedule after = GatewayParts.splice(before, images);
        assertThat(ScheduleCheck.check(network, after)).isEmpty();
        assertThat(after.slots()).isLessThanOrEqualTo(before.slots());
        return after.slots() < before.slots();
    }

    @Test
    void floatingSignalsFillTheGapsOfBothChannels() {
        Networks signals = new Networks(16, 2);
        List.of(7, 7, 6, 5, 5, 2).forEach(bits -> signals.signal(0, bits, 1, 1));
        Instance instance = Instance.of(signals.build());
        assertThat(new ScheduleBuilder(instance, instance.assignment(new BitSet()), List.of(), 2000, 1)
                        .build()
                        .slots())
                .isEqualTo(2);
    }
}
