package org.flexslot.solver.packing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Networks;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.SlotCheck;
import org.flexslot.solver.Instance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PackerTest {
    @Property(seed = "1", tries = 150)
    void everyPackerKeepsTheRulesAndMoreEffortIsNeverWorse(@ForAll long seed) {
        Instance instance = Instance.of(Networks.random(new SplittableRandom(seed), 1, 60, 48, 5));
        Bins plain = bins(instance);
        Packer.pack(plain, 1, 0, new SplittableRandom(seed));
        Bins worked = bins(instance);
        Packer.pack(worked, 1, 200, new SplittableRandom(seed));
        Bins frugal = bins(instance);
        FrugalFit.placeLoose(frugal);
        assertThat(worked.count()).isLessThanOrEqualTo(plain.count());
        for (Bins bins : List.of(plain, worked, frugal)) {
            assertValid(instance, bins);
        }
    }

    @Test
    void ruinAndRecreateEmptiesTheBinThatFirstFitWastes() {
        Networks signals = new Networks(16, 1);
        List.of(7, 7, 6, 4, 5, 3).forEach(bits -> signals.signal(0, bits, 1));
        Bins bins = bins(Instance.of(signals.build()));
        Packer.pack(bins, 2, 0, new SplittableRandom(1));
        assertThat(bins.count()).isEqualTo(3);
        Packer.improve(bins, 2, 2000, new SplittableRandom(1));
        assertThat(bins.count()).isEqualTo(2);
    }

    @Test
    void fixedItemsStayWhereTheyAre() {
        Bins bins = bins(Instance.of(new Networks(16, 1)
                .signal(0, 4, 2)
                .signal(0, 12, 1)
                .signal(0, 4, 2)
                .build()));
        bins.fix(0, 0, 1, 6);
        Packer.pack(bins, 1, 500, new SplittableRandom(1));
        assertThat(List.of(bins.bin(0), bins.cycle(0), bins.offset(0), bins.bin(1)))
                .containsExactly(0, 1, 6, 1);
    }

    @Test
    void frugalFitLeavesWholeHalvesOfTheCyclesToOthers() {
        Bins bins = bins(
                Instance.of(new Networks(8, 1).signal(0, 8, 4).signal(0, 8, 4).build()));
        FrugalFit.placeLoose(bins);
        assertThat(bins.usedCycles()).containsExactly(Cycles.of(2, 0));
    }

    @Test
    void aForwardedOriginalTradesPlacesWithAnEarlierOne() {
        Instance instance =
                Instance.of(new Networks(8, 1).signal(0, 8, 2).signal(0, 8, 2).build());
        Bins bins = bins(instance);
        bins.place(0, 0, 0, 0);
        bins.place(1, 0, 1, 0);
        EarlyOriginals.advance(bins, transmission -> transmission == 1);
        assertThat(List.of(bins.cycle(0), bins.cycle(1))).containsExactly(1, 0);
        assertValid(instance, bins);
    }

    @ParameterizedTest
    @EnumSource(ItemOrder.class)
    void everyOrderTakesShortPeriodsFirst(ItemOrder order) {
        List<Item> items = Item.originalsOf(Instance.of(Networks.random(new SplittableRandom(1), 1, 80, 64, 7)), 0);
        int[] sorted = order.sort(items);
        assertThat(sorted).hasSize(80).doesNotHaveDuplicates();
        assertThat(Arrays.stream(sorted).map(i -> items.get(i).period).toArray())
                .isSorted();
    }

    private static Bins bins(Instance instance) {
        return Bins.of(instance, SlotSequence.PRIVATE, Item.originalsOf(instance, 0));
    }

    private static void assertValid(Instance instance, Bins bins) {
        Schedule schedule = new Schedule(instance.assignment(new BitSet()), List.of(), bins.placements(0, Channel.A));
        assertThat(SlotCheck.check(instance.network(), schedule)).isEmpty();
    }
}
