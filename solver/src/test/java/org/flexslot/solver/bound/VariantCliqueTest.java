package org.flexslot.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.junit.jupiter.api.Test;

class VariantCliqueTest {
    @Property(seed = "1", tries = 300)
    void everyTwoMembersMeetAndNoVariantIsHeavier(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Map<VariantSet, Long> weights = new LinkedHashMap<>();
        random.longs(random.nextInt(30), 1, 64)
                .forEach(mask -> weights.put(new VariantSet(mask, 0, 0, 0), random.nextLong(1, 100)));

        VariantClique clique = VariantClique.heaviest(weights);

        List<VariantSet> members = LongStream.range(0, 64)
                .mapToObj(mask -> new VariantSet(mask, 0, 0, 0))
                .filter(clique::admits)
                .toList();
        assertThat(members).isNotEmpty().allMatch(one -> members.stream().allMatch(one::intersects));
        for (int variant = 0; variant < 6; variant++) {
            assertThat(weight(weights, clique)).isGreaterThanOrEqualTo(weight(weights, VariantClique.of(variant)));
        }
    }

    @Test
    void signalsThatMeetInPairsAddUpThoughNoVariantHasAll() {
        Network network = new Networks(32, 4)
                .signal(2, 32, 1, 3)
                .in(0, 1)
                .signal(2, 32, 1, 3)
                .in(1, 2)
                .signal(2, 32, 1, 3)
                .in(0, 2)
                .build();
        Instance instance = Instance.of(network);

        assertThat(PackingBound.demand(instance, 2)).isEqualTo(3);
        assertThat(DependentLoads.demand(
                        instance,
                        instance.assignment(BitSet.valueOf(new long[] {2})),
                        Channel.B,
                        DependentLoads.cliques(instance)))
                .containsExactly(3, 0, 0);
    }

    private static long weight(Map<VariantSet, Long> weights, VariantClique clique) {
        return weights.keySet().stream()
                .filter(clique::admits)
                .mapToLong(weights::get)
                .sum();
    }
}
