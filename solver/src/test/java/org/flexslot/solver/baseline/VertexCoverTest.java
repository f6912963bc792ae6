package org.flexslot.solver.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class VertexCoverTest {
    @Property(seed = "1", tries = 300)
    void isTheLightestOfAllCovers(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = random.nextInt(1, 12);
        BitSet[] graph = graph(random, size, random.nextDouble());
        long[] weights = random.longs(size, 1, 20).toArray();
        long lightest = LongStream.range(0, 1 << size)
                .mapToObj(mask -> BitSet.valueOf(new long[] {mask}))
                .filter(set -> covers(graph, set))
                .mapToLong(set -> set.stream().mapToLong(v -> weights[v]).sum())
                .min()
                .orElseThrow();
        BitSet cover = VertexCover.of(graph, weights);
        assertThat(covers(graph, cover)).isTrue();
        assertThat(cover.stream().mapToLong(v -> weights[v]).sum()).isEqualTo(lightest);
    }

    @Test
    void stillCoversOnceItsBudgetIsSpent() {
        SplittableRandom random = new SplittableRandom(1);
        BitSet[] graph = graph(random, 150, 0.08);
        BitSet cover = VertexCover.of(graph, random.longs(150, 1, 3).toArray());
        assertThat(covers(graph, cover)).isTrue();
        assertThat(cover.cardinality()).isLessThan(130);
    }

    private static BitSet[] graph(SplittableRandom random, int size, double density) {
        BitSet[] graph = Stream.generate(BitSet::new).limit(size).toArray(BitSet[]::new);
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < a; b++) {
                boolean joined = random.nextDouble() < density;
                graph[a].set(b, joined);
                graph[b].set(a, joined);
            }
        }
        return graph;
    }

    private static boolean covers(BitSet[] graph, BitSet set) {
        return IntStream.range(0, graph.length)
                .allMatch(v -> set.get(v) || graph[v].stream().allMatch(set::get));
    }
}
