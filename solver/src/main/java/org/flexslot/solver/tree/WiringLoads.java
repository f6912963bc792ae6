package org.flexslot.solver.tree;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.solver.slots.SlotCost;
import org.flexslot.solver.slots.VariantLoad;
import org.flexslot.solver.subset.SubsetFunction;

/**
 * Both channels' lengths in slots, without rounding: a constant, plus the weight of each hyperedge that has a member on
 * the channel. It is {@link SlotCost} for its first variant load and clique.
 */
final class WiringLoads {
    /** By channel. */
    final double[] constant = new double[2];

    /** Of free ECUs. Only those of one member can have a negative weight. */
    final int[][] edges;

    /** By edge and channel. */
    final double[][] weights;

    /** What may go on either channel. */
    final double floating;

    /** By free ECU, how much it lengthens B against A by being on B, on average over the other ECUs. */
    final double[] lean;

    /** By free ECU, the weight of its edges with others. */
    final double[] coupling;

    WiringLoads(SlotCost cost) {
        VariantLoad load = cost.variantLoads().get(0);
        double slot = cost.instance().demandPerSlot();
        int[] demand = cost.freeDemand(0);
        Map<List<Integer>, double[]> byMembers = new LinkedHashMap<>();
        for (int ecu = 0; ecu < demand.length; ecu++) {
            byMembers.put(List.of(ecu), new double[] {demand[ecu] / slot, demand[ecu] / slot});
        }
        int[] senders = IntStream.concat(IntStream.of(0), Arrays.stream(cost.commons(0)))
                .toArray();
        for (Channel channel : Channel.BOTH) {
            constant[channel.index()] = cost.pinnedDemand(channel, 0) / slot;
            for (int sender : senders) {
                add(load.loads().get(sender).on(channel), channel, 1 / (slot * load.capacity()), byMembers);
            }
        }
        floating = Arrays.stream(senders).mapToLong(load.floating()::get).sum() / (slot * load.capacity());
        edges = byMembers.keySet().stream()
                .map(members -> members.stream().mapToInt(ecu -> ecu).toArray())
                .toArray(int[][]::new);
        weights = byMembers.values().toArray(double[][]::new);
        lean = new double[demand.length];
        coupling = new double[demand.length];
        for (int e = 0; e < edges.length; e++) {
            double weight = weights[e][0] + weights[e][1];
            for (int ecu : edges[e]) {
                lean[ecu] += Math.scalb(weight, -edges[e].length);
                coupling[ecu] += edges[e].length > 1 ? weight : 0;
            }
        }
    }

    /** A term counts while all its members are elsewhere, which is unless one of them is here. */
    private void add(SubsetFunction function, Channel channel, double scale, Map<List<Integer>, double[]> byMembers) {
        long withAllElsewhere = function.constant();
        for (int term = 0; term < function.termCount(); term++) {
            withAllElsewhere += function.weight(term);
            List<Integer> members =
                    Arrays.stream(function.members(term)).boxed().toList();
            byMembers.computeIfAbsent(members, key -> new double[2])[channel.index()] -= scale * function.weight(term);
        }
        constant[channel.index()] += scale * withAllElsewhere;
    }

    /** The linear part of B's length less A's, with the open ECUs left out. */
    double imbalance(Subtree subtree) {
        double imbalance = constant[1] - constant[0];
        for (int ecu = 0; ecu < lean.length; ecu++) {
            imbalance += subtree.sign(ecu) * lean[ecu];
        }
        return imbalance;
    }

    /** How far the open ECUs can move the imbalance either way, and a little more for rounding. */
    double reach(Subtree subtree) {
        double reach = 1e-6;
        for (int ecu = 0; ecu < lean.length; ecu++) {
            reach += subtree.sign(ecu) == 0 ? Math.abs(lean[ecu]) : 0;
        }
        return reach;
    }
}
