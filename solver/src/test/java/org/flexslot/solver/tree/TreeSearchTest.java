package org.flexslot.solver.tree;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.SlotCost;
import org.flexslot.solver.slots.SlotEnumeration;
import org.junit.jupiter.api.Test;

class TreeSearchTest {
    /** Whatever the known schedule, and wherever the search stops. */
    @Property(seed = "1", tries = 24)
    void theWeakestSubtreeNeverExceedsTheEnumerationOn15To26Ecus(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Family family = Family.values()[random.nextInt(Family.values().length)];
        Network network = Generator.generate(new Recipe(
                family,
                Bus.of(5000, 32),
                1000,
                random.nextInt(15, 27),
                random.nextInt(2, 5),
                8,
                0,
                0.2,
                random.nextInt(1, 5),
                seed));
        Instance instance = Instance.of(random.nextBoolean() ? network : pinned(network, random));
        int[] demand = SenderBounds.demand(instance);
        LoadModel loadModel = new LoadModel(instance);
        int exact = new SlotEnumeration(instance, loadModel, demand, 1)
                .cheapest(0, 1, 9999)
                .get(0)
                .slots();

        TreeSearch.Frontier frontier = new TreeSearch(
                        new SlotCost(instance, loadModel.first(1), demand), exact + 1 + random.nextInt(9))
                .explore(List.of(Subtree.root(instance)), 30);

        assertThat(weakest(frontier)).isBetween(exact * 3 / 4, exact);
    }

    /** Pins, variants, both protocols and floating signals, on networks so small that the tree ends. */
    @Property(seed = "1", tries = 60)
    void aWholeTreeFindsTheLeastCost(@ForAll long seed) {
        Instance instance = Instance.of(Networks.medium(seed));
        SlotCost cost = costOf(instance);
        int least = Networks.assignments(instance.network()).stream()
                .mapToInt(assignment ->
                        cost.recount(instance.freeOn(Channel.B, assignment)).slots())
                .min()
                .orElseThrow();

        TreeSearch.Frontier frontier =
                new TreeSearch(cost, least + 1).explore(List.of(Subtree.root(instance)), 100_000);

        assertThat(frontier.open()).isEmpty();
        assertThat(weakest(frontier)).isEqualTo(least);
    }

    /** Without the rounding to slots, which would hide an error of less than one. */
    @Property(seed = "1", tries = 150)
    void aRelaxationHoldsForEveryAssignmentOfItsSubtree(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Instance instance = Instance.of(Networks.random(random, 13, 200, 8, 2));
        WiringLoads loads = new WiringLoads(costOf(instance));
        double least = random.nextDouble(-30, 20);
        Subtree subtree = Subtree.root(instance).within(least, least + random.nextDouble(2, 40));
        for (int ecu : subtree.openEcus()) {
            subtree = random.nextInt(5) == 0 ? subtree.fixing(ecu, Channel.BOTH.get(random.nextInt(2))) : subtree;
        }

        Relaxation relaxation = new Relaxation(new SubtreeLoads(loads, subtree));
        double proven = Math.max(relaxation.prove(6, false), relaxation.prove(15, true));

        assertThat(proven).isFinite().isLessThanOrEqualTo(shortest(loads, subtree));
    }

    @Test
    void aGuessThatIsFarOffProvesLittleButNothingFalse() {
        double[] pair = {0, 1, 1, 0};

        assertThat(Certificate.lowerBound(pair, new double[] {1, -1, -1, 1}, 2)).isBetween(-2.001, -2.0);
        assertThat(Certificate.lowerBound(pair, new double[] {1, 9, 1, 1}, 2)).isLessThanOrEqualTo(-2);
        assertThat(Certificate.lowerBound(pair, new double[] {1, Double.NaN, 1, 1}, 2))
                .isEqualTo(Double.NEGATIVE_INFINITY);
    }

    private static double shortest(WiringLoads loads, Subtree subtree) {
        int[] open = subtree.openEcus();
        if (open.length > 0) {
            return Math.min(
                    shortest(loads, subtree.fixing(open[0], Channel.A)),
                    shortest(loads, subtree.fixing(open[0], Channel.B)));
        }
        double imbalance = loads.imbalance(subtree);
        if (imbalance < subtree.leastImbalance() || imbalance > subtree.mostImbalance()) {
            return Double.POSITIVE_INFINITY;
        }
        double[] length = loads.constant.clone();
        for (int e = 0; e < loads.edges.length; e++) {
            for (int side = 0; side < 2; side++) {
                int sign = 2 * side - 1;
                length[side] += Arrays.stream(loads.edges[e]).anyMatch(ecu -> subtree.sign(ecu) == sign)
                        ? loads.weights[e][side]
                        : 0;
            }
        }
        return Math.max(Math.max(length[0], length[1]), (length[0] + length[1] + loads.floating) / 2);
    }

    private static SlotCost costOf(Instance instance) {
        return new SlotCost(instance, new LoadModel(instance).first(1), SenderBounds.demand(instance));
    }

    private static Network pinned(Network network, SplittableRandom random) {
        int[] free = Instance.of(network).freeEcus();
        return network.withRole(free[0], Role.PINNED_A)
                .withRole(free[1], random.nextBoolean() ? Role.PINNED_A : Role.PINNED_B);
    }

    private static int weakest(TreeSearch.Frontier frontier) {
        return IntStream.concat(
                        frontier.open().stream().mapToInt(Subtree::bound),
                        frontier.leaves().stream().mapToInt(Candidate::slots))
                .min()
                .orElseThrow();
    }
}
