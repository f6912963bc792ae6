package org.flexslot.solver.slots;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.Cliques;
import org.flexslot.solver.bound.DependentLoads;
import org.flexslot.solver.bound.VariantClique;
import org.flexslot.solver.schedule.SlotOwners;

/**
 * The length of the channels in slots: the one-port ECUs' own costs, plus ⌈volume / capacity⌉ for the gateway and each
 * common ECU. Given lower bounds as the ECUs' costs, no schedule with that assignment is shorter.
 *
 * <p>One object serves one thread: set {@link #volume} and {@link #own}, then call {@link #evaluate()}.
 */
public final class SlotCost {
    /** By channel, variant load and sender. */
    final long[][][] volume;
    /** The cost of the one-port ECUs, by channel and clique. */
    final int[][] own;

    private final Instance instance;
    private final List<VariantLoad> variantLoads;
    private final Costs costs;
    private final int senders;
    private final long[] capacity;
    private final long[][] floating;
    private final int[][] freeDemand;
    private final int[][] pinnedDemand;
    private final int[][] commonsByClique;
    private final int[][] floor;

    private final int[][] demand;
    private final int[] demandOnBoth;
    private final double[] gatewayRoom = new double[2];
    private final double[] length = new double[2];
    private double floatingLength;
    private int slots;

    public SlotCost(Instance instance, List<VariantLoad> variantLoads, int[] ecuDemand) {
        this(instance, variantLoads, Costs.of(Arrays.stream(ecuDemand).boxed().toList()));
    }

    SlotCost(Instance instance, List<VariantLoad> variantLoads, Costs costs) {
        int[] ecuDemand = costs.demandArray();
        this.costs = costs;
        this.instance = instance;
        this.variantLoads = variantLoads;
        Network network = instance.network();
        int[] commons = instance.commonEcus();
        senders = 1 + commons.length;
        capacity = variantLoads.stream().mapToLong(VariantLoad::capacity).toArray();
        floating = variantLoads.stream()
                .map(variantLoad ->
                        variantLoad.floating().stream().mapToLong(w -> w).toArray())
                .toArray(long[][]::new);
        List<BitSet> cliques = Cliques.of(network, ecuDemand);
        freeDemand = new int[cliques.size()][];
        commonsByClique = new int[cliques.size()][];
        pinnedDemand = new int[2][cliques.size()];
        floor = new int[2][senders];
        for (int q = 0; q < cliques.size(); q++) {
            BitSet clique = cliques.get(q);
            freeDemand[q] = Arrays.stream(instance.freeEcus())
                    .map(e -> clique.get(e) ? ecuDemand[e] : 0)
                    .toArray();
            commonsByClique[q] = IntStream.range(1, senders)
                    .filter(g -> clique.get(commons[g - 1]))
                    .toArray();
            for (Channel channel : Channel.BOTH) {
                pinnedDemand[channel.index()][q] = clique.stream()
                                .filter(e -> network.ecu(e).role() == Role.pinnedTo(channel))
                                .map(e -> ecuDemand[e])
                                .sum()
                        + takenDemand(instance, channel);
            }
        }
        SlotOwners baseline = SlotOwners.ofBaseline(instance);
        for (Channel channel : Channel.BOTH) {
            int[] least = floor[channel.index()];
            least[0] = Math.max(
                    network.mustHaveKeySlot(network.gateway()) ? instance.demandPerSlot() : 0,
                    baseline.demandOf(network.gateway(), channel));
            for (int g = 1; g < senders; g++) {
                least[g] = Math.max(
                        commons.length == network.syncEcus()
                                        || (network.bus().profile().coldStartNodes() > 0
                                                && network.mustHaveKeySlot(commons[g - 1]))
                                ? instance.demandPerSlot()
                                : 0,
                        baseline.demandOf(commons[g - 1], channel));
            }
        }
        volume = new long[2][variantLoads.size()][senders];
        own = new int[2][cliques.size()];
        demand = new int[2][senders];
        demandOnBoth = new int[senders];
    }

    /** Evaluates an assignment from scratch. */
    public Candidate recount(BitSet onB) {
        Assignment assignment = instance.assignment(onB);
        for (Channel channel : Channel.BOTH) {
            int side = channel.index();
            BitSet elsewhere = instance.freeOn(channel.other(), assignment);
            for (int variantLoad = 0; variantLoad < variantLoads.size(); variantLoad++) {
                for (int g = 0; g < senders; g++) {
                    volume[side][variantLoad][g] = variantLoads
                            .get(variantLoad)
                            .loads()
                            .get(g)
                            .on(channel)
                            .valueAt(elsewhere);
                }
            }
            for (int q = 0; q < cliqueCount(); q++) {
                int[] ofFree = freeDemand[q];
                own[side][q] = pinnedDemand[side][q]
                        + instance.freeOn(channel, assignment).stream()
                                .map(e -> ofFree[e])
                                .sum();
            }
        }
        evaluate();
        return new Candidate(assignment, slots, tightness());
    }

    /** The cost of one assignment with full packing bounds in these cliques, which are too slow for a search. */
    int sharpen(Assignment assignment, List<VariantClique> cliques) {
        int[][] general = floor.clone();
        for (Channel channel : Channel.BOTH) {
            int side = channel.index();
            int[] least = DependentLoads.demand(instance, assignment, channel, cliques);
            Arrays.setAll(least, g -> Math.max(least[g], general[side][g]));
            floor[side] = least;
        }
        int sharpened = recount(instance.freeOn(Channel.B, assignment)).slots();
        System.arraycopy(general, 0, floor, 0, floor.length);
        return sharpened;
    }

    void evaluate() {
        for (int g = 0; g < senders; g++) {
            measureSender(g);
        }
        int longest = 0;
        int extraA = keySlotExtra(0);
        int extraB = keySlotExtra(1);
        int extraBoth = keySlotExtra(2);
        length[0] = 0;
        length[1] = 0;
        floatingLength = 0;
        for (int q = 0; q < commonsByClique.length; q++) {
            int commonA = 0;
            int commonB = 0;
            int commonBoth = 0;
            for (int g : commonsByClique[q]) {
                commonA += demand[0][g];
                commonB += demand[1][g];
                commonBoth += demandOnBoth[g];
            }
            int baseA = own[0][q] + demand[0][0];
            int baseB = own[1][q] + demand[1][0];
            // Whichever common ECUs get the key slots, a clique that holds them all pays for those.
            int pays = commonsByClique[q].length == senders - 1 ? 1 : 0;
            int a = baseA + commonA + pays * extraA;
            int b = baseB + commonB + pays * extraB;
            int both = baseA + baseB + commonBoth + pays * extraBoth;
            longest = Math.max(longest, Math.max(Math.max(a, b), (both + 1) / 2));
            length[0] = Math.max(length[0], a - gatewayRoom[0]);
            length[1] = Math.max(length[1], b - gatewayRoom[1]);
            floatingLength = Math.max(floatingLength, both - a - b);
        }
        slots = Arithmetic.ceilDiv(longest, instance.demandPerSlot());
    }

    private void measureSender(int g) {
        double a = floor[0][g];
        double b = floor[1][g];
        double both = 0;
        double factor = g == 0 ? costs.ofGateway() : costs.ofCommonEcus();
        for (int variantLoad = 0; variantLoad < capacity.length; variantLoad++) {
            long onA = volume[0][variantLoad][g];
            long onB = volume[1][variantLoad][g];
            // Division is correctly rounded, so an exact multiple is never rounded up.
            a = Math.max(a, factor * onA / capacity[variantLoad]);
            b = Math.max(b, factor * onB / capacity[variantLoad]);
            both = Math.max(both, factor * (onA + onB + floating[variantLoad][g]) / capacity[variantLoad]);
        }
        demand[0][g] = Arithmetic.ceil(a);
        demand[1][g] = Arithmetic.ceil(b);
        demandOnBoth[g] = Math.max(demand[0][g] + demand[1][g], Arithmetic.ceil(both));
        if (g == 0) {
            gatewayRoom[0] = demand[0][0] - a;
            gatewayRoom[1] = demand[1][0] - b;
        }
    }

    /** What a sender has on both channels together, without rounding. */
    double volumeInSlots(int g) {
        double[] most = new double[3];
        for (int variantLoad = 0; variantLoad < capacity.length; variantLoad++) {
            long[] volumes = {volume[0][variantLoad][g], volume[1][variantLoad][g], floating[variantLoad][g]};
            for (int part = 0; part < most.length; part++) {
                most[part] = Math.max(most[part], (double) volumes[part] / capacity[variantLoad]);
            }
        }
        return Arrays.stream(most).sum() / instance.demandPerSlot();
    }

    int slots() {
        return slots;
    }

    /** A smooth length that favours a short sum of both channels as well as a short longer one. */
    double tightness() {
        return smoothLength(0.6);
    }

    /** Between the mean of both channels for a weight of 0, and the longer one for 1. */
    double smoothLength(double longerWeight) {
        double mean = (length[0] + length[1] + floatingLength) / 2;
        double longer = Math.max(mean, Math.max(length[0], length[1]));
        return (mean + longerWeight * (longer - mean)) / instance.demandPerSlot();
    }

    /** The least that two key slots add to the common ECUs' demand on A (0), on B (1), or on both together (2). */
    private int keySlotExtra(int side) {
        int slot = instance.demandPerSlot();
        int least = 2 * slot;
        int second = 2 * slot;
        for (int g = 1; g < senders && second > 0; g++) {
            int extra = Math.max(
                    0,
                    side < 2
                            ? slot - demand[side][g]
                            : Math.max(slot, demand[0][g]) + Math.max(slot, demand[1][g]) - demandOnBoth[g]);
            second = Math.min(second, Math.max(least, extra));
            least = Math.min(least, extra);
        }
        return senders > 2 && instance.network().syncEcus() > 0 ? least + second : 0;
    }

    public Instance instance() {
        return instance;
    }

    public List<VariantLoad> variantLoads() {
        return variantLoads;
    }

    public int senderCount() {
        return senders;
    }

    public int cliqueCount() {
        return freeDemand.length;
    }

    /** The cost of each free ECU, or 0 if it is not in the clique. */
    public int[] freeDemand(int clique) {
        return freeDemand[clique];
    }

    public int pinnedDemand(Channel channel, int clique) {
        return pinnedDemand[channel.index()][clique];
    }

    /** The common ECUs of a clique, as sender numbers. */
    public int[] commons(int clique) {
        return commonsByClique[clique];
    }

    /** What an existing bus has on a channel. New traffic may fit its gaps, so with this the cost is only an estimate. */
    private static int takenDemand(Instance instance, Channel channel) {
        return instance.problem().occupancy().slots().stream()
                .filter(taken -> taken.channel() == channel)
                .mapToInt(taken -> instance.sharesSlotsByCycle() ? Long.bitCount(taken.cycles()) : 1)
                .sum();
    }
}
