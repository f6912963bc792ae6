package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** The lightest set of vertices that touches every edge: exact by branching, greedy once a budget is spent. */
final class VertexCover {
    private static final int BRANCHES = 2_000;

    private final BitSet[] neighbours;
    private final long[] weights;
    private int branchesLeft;

    private VertexCover(BitSet[] neighbours, long[] weights) {
        this.neighbours = neighbours;
        this.weights = weights;
    }

    static BitSet of(BitSet[] neighbours, long[] weights) {
        VertexCover solver = new VertexCover(neighbours, weights);
        BitSet all = new BitSet();
        all.set(0, weights.length);
        BitSet cover = new BitSet();
        for (BitSet component : solver.components(all)) {
            solver.branchesLeft = BRANCHES;
            cover.or(solver.coverConnected(component));
        }
        return cover;
    }

    private BitSet cover(BitSet vertices) {
        BitSet cover = new BitSet();
        components(vertices).forEach(component -> cover.or(coverConnected(component)));
        return cover;
    }

    /** Either the most pressing vertex is in the cover, or all its neighbours are. */
    private BitSet coverConnected(BitSet vertices) {
        if (branchesLeft-- <= 0) {
            return greedy(vertices);
        }
        int pivot = mostPressing(vertices);
        BitSet rest = (BitSet) vertices.clone();
        rest.clear(pivot);
        BitSet with = cover(rest);
        with.set(pivot);
        BitSet without = within(pivot, rest);
        if (weight(without) >= weight(with)) {
            return with;
        }
        rest.andNot(without);
        without.or(cover(rest));
        return weight(with) <= weight(without) ? with : without;
    }

    private BitSet greedy(BitSet vertices) {
        BitSet kept = new BitSet();
        vertices.stream()
                .boxed()
                .sorted(Comparator.comparingDouble(v -> pressure(v, vertices)))
                .forEachOrdered(v -> kept.set(v, !neighbours[v].intersects(kept)));
        BitSet cover = (BitSet) vertices.clone();
        cover.andNot(kept);
        return cover;
    }

    private int mostPressing(BitSet vertices) {
        return vertices.stream()
                .boxed()
                .max(Comparator.comparingDouble(v -> pressure(v, vertices)))
                .orElseThrow();
    }

    private double pressure(int vertex, BitSet vertices) {
        return (double) within(vertex, vertices).cardinality() / weights[vertex];
    }

    /** The connected parts that have an edge. */
    private List<BitSet> components(BitSet vertices) {
        List<BitSet> components = new ArrayList<>();
        BitSet unseen = (BitSet) vertices.clone();
        while (!unseen.isEmpty()) {
            BitSet component = new BitSet();
            BitSet frontier = new BitSet();
            frontier.set(unseen.nextSetBit(0));
            for (int v = frontier.nextSetBit(0); v >= 0; v = frontier.nextSetBit(0)) {
                frontier.clear(v);
                unseen.clear(v);
                component.set(v);
                frontier.or(within(v, unseen));
            }
            if (component.cardinality() > 1) {
                components.add(component);
            }
        }
        return components;
    }

    private BitSet within(int vertex, BitSet vertices) {
        BitSet result = (BitSet) neighbours[vertex].clone();
        result.and(vertices);
        return result;
    }

    private long weight(BitSet vertices) {
        return vertices.stream().mapToLong(v -> weights[v]).sum();
    }
}
