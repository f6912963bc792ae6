package org.flexslot.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class VariantSetTest {
    @Property(seed = "1", tries = 300)
    void behavesAsASet(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] a = random.ints(random.nextInt(30), 0, Limits.VARIANTS)
                .distinct()
                .sorted()
                .toArray();
        int[] b = random.ints(random.nextInt(30), 0, Limits.VARIANTS).toArray();
        int[] both = Arrays.stream(a)
                .filter(x -> Arrays.stream(b).anyMatch(y -> x == y))
                .toArray();
        assertThat(VariantSet.of(a).toArray()).isEqualTo(a);
        assertThat(VariantSet.of(a).intersection(VariantSet.of(b)).toArray()).isEqualTo(both);
        assertThat(VariantSet.of(a).intersects(VariantSet.of(b))).isEqualTo(both.length > 0);
        assertThat(VariantSet.of(a).union(VariantSet.of(b)).toArray())
                .isEqualTo(IntStream.concat(Arrays.stream(a), Arrays.stream(b))
                        .distinct()
                        .sorted()
                        .toArray());
    }
}
