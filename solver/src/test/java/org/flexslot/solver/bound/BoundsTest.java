package org.flexslot.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BruteForce;
import org.flexslot.model.Bus;
import org.flexslot.model.Cars;
import org.flexslot.model.Networks;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Node;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Spacing;
import org.flexslot.model.result.Result;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Solves;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.SlotEnumeration;
import org.junit.jupiter.api.Test;

class BoundsTest {
    @Property(seed = "1", tries = 2000)
    void noBoundExceedsTheOptimum(@ForAll long seed) {
        Network network = Networks.tiny(seed);
        Instance instance = Instance.of(network);
        int optimum = BruteForce.optimum(network);
        int[] demand = SenderBounds.demand(instance);
        assertThat(SenderBounds.overall(instance, demand).slots()).isLessThanOrEqualTo(optimum);
        assertThat(new SlotEnumeration(instance, new LoadModel(instance), demand)
                        .search(0, 1, 99)
                        .get(0)
                        .slots())
                .isLessThanOrEqualTo(optimum);
    }

    @Test
    void longSignalsNeedMoreThanTheirVolume() {
        Network network = new Networks(32, 3)
                .signal(2, 17, 1)
                .signal(2, 17, 1)
                .signal(2, 17, 1)
                .build();
        assertThat(PackingBound.demand(Instance.of(network), 2)).isEqualTo(3);
    }

    @Test
    void aSignalOfEveryCycleShutsOutAFullFrame() {
        assertThat(PackingBound.demand(
                        Instance.of(new Networks(32, 3)
                                .signal(2, 1, 1)
                                .signal(2, 32, 64)
                                .build()),
                        2))
                .isEqualTo(2);
    }

    @Test
    void volumeIsTakenPerVariant() {
        assertThat(PackingBound.demand(
                        Instance.of(new Networks(32, 3)
                                .signal(2, 32, 1)
                                .signal(2, 32, 1)
                                .in(1)
                                .build()),
                        2))
                .isEqualTo(1);
    }

    @Test
    void looseSignalsCountInWholeBytes() {
        // 49 bits take all seven bytes beside the update bits, and the 13 bits cannot ride in what they leave.
        Problem problem = NetworkCompiler.compile(
                        new Cars(3)
                                .cyclic(2, 49, 5, 0)
                                .cyclic(2, 5, 10, 0)
                                .cyclic(2, 4, 10, 0)
                                .cyclic(2, 4, 10, 0)
                                .build(64),
                        "",
                        new Findings())
                .problem();
        assertThat(PackingBound.demand(Instance.of(problem), 2)).isEqualTo(2);
        assertThat(PackingBound.demand(Instance.of(problem.network()), 2))
                .as("by volume")
                .isEqualTo(1);
    }

    /** Senders of 8-byte signals, twice a cycle, in frames that hold two. Nothing else is sent, so the optimum is plain. */
    @Property(seed = "1", tries = 30)
    void fastSignalsNeedTheirFirstSlotsAndTheSpanAfterThem(@ForAll long seed) {
        int[] counts = new SplittableRandom(seed).ints(3, 1, 8).toArray();
        Cars car = new Cars(3);
        IntStream.range(0, 3)
                .forEach(ecu -> IntStream.range(0, counts[ecu]).forEach(n -> car.cyclic(ecu, 64, 3, (ecu + 1) % 3)));
        Database twoChannels = car.build(8 * 18);
        Bus stated = twoChannels.cluster().bus();
        Bus bus = new Bus(
                stated.cycleMicros(),
                stated.payloadBits(),
                stated.bitRate(),
                stated.protocol(),
                true,
                false,
                stated.profile());
        Database wanted = twoChannels
                .withCluster(Cluster.of("", bus, "GW", Map.of()))
                .withNodes(IntStream.range(0, 3)
                        .mapToObj(ecu -> Node.named("E" + ecu))
                        .toList());
        Result result = Solves.solve(wanted, 0);
        int firstSlots = Arrays.stream(counts).map(count -> (count + 1) / 2).sum();
        assertThat(result.bound().slots())
                .isEqualTo(result.slots())
                .isEqualTo(firstSlots + Spacing.slotsAfterFirst(bus, 2, 1));
        assertThat(SenderBounds.singleChannel(Instance.of(
                        NetworkCompiler.compile(wanted, "", new Findings()).problem())))
                .isLessThanOrEqualTo(result.schedule().slotsInUse(bus))
                .isGreaterThanOrEqualTo(Arrays.stream(counts).sum());
    }
}
