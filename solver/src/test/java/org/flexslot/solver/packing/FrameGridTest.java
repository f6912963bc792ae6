package org.flexslot.solver.packing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Limits;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;

class FrameGridTest {
    /** Items come and go in any order of periods; a plain array of every bit says where the next one fits first. */
    @Property(seed = "1", tries = 120)
    void findsTheLowestFreeOffset(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network network = Networks.medium(seed);
        Instance instance = Instance.of(network);
        int payload = network.bus().payloadBits();
        FrameGrid grid = new FrameGrid(payload, network.variants().size(), Limits.CYCLES);
        BitSet[][] used = new BitSet[network.variants().size()][Limits.CYCLES];
        Arrays.stream(used).forEach(cycles -> Arrays.setAll(cycles, cycle -> new BitSet()));
        List<Runnable> removals = new ArrayList<>();
        for (int t = 0; t < network.transmissions().size(); t++) {
            Item item = Item.original(instance, t);
            int cycle = random.nextInt(item.period);
            List<BitSet> frames = Arrays.stream(item.variants)
                    .boxed()
                    .flatMap(v -> IntStream.iterate(cycle, c -> c < Limits.CYCLES, c -> c + item.period)
                            .mapToObj(c -> used[v][c]))
                    .toList();
            int lowest = IntStream.rangeClosed(0, payload - item.bits)
                    .filter(at -> (item.starts >>> at & 1) == 1)
                    .filter(at -> frames.stream()
                            .allMatch(frame -> frame.get(at, at + item.bits).isEmpty()))
                    .findFirst()
                    .orElse(-1);
            assertThat(grid.findSpot(0, cycle, item)).isEqualTo(lowest);
            if (lowest >= 0) {
                grid.occupy(0, cycle, lowest, item);
                frames.forEach(frame -> frame.set(lowest, lowest + item.bits));
                removals.add(() -> {
                    grid.release(0, cycle, lowest, item);
                    frames.forEach(frame -> frame.clear(lowest, lowest + item.bits));
                });
            } else if (!removals.isEmpty()) {
                removals.remove(random.nextInt(removals.size())).run();
            }
        }
    }
}
