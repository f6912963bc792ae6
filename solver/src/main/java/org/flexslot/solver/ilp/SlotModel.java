package org.flexslot.solver.ilp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.Instance;
import org.flexslot.solver.SearchParameters;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.LoadModel;
import org.flexslot.solver.slots.SlotCost;
import org.flexslot.solver.slots.VariantLoad;

/** {@link SlotCost} as an integer program. Its optimum bounds every schedule. */
public final class SlotModel {
    private static final int MOST_TERMS = SearchParameters.DEFAULT.bounds().ilpTerms();

    private final SlotCost cost;
    private final LinearModel model = new LinearModel();
    private final ChannelVariables channels;
    /** By sender: the cost on A, on B, and on both together. */
    private final int[][] demand;

    public SlotModel(Instance instance, LoadModel loadModel, int[] ecuDemand, Assignment start, int knownBound) {
        cost = new SlotCost(instance, loadModel.withinTerms(MOST_TERMS), ecuDemand);
        BitSet startOnB = instance.freeOn(Channel.B, start);
        channels = new ChannelVariables(model, instance.freeEcus().length, startOnB, instance.isSymmetric());
        demand = new int[cost.senderCount()][];
        Arrays.setAll(demand, this::addSender);
        int slots = model.add(new LinearModel.Column(
                1,
                knownBound,
                LinearModel.INFINITY,
                true,
                Math.max(knownBound, cost.recount(startOnB).slots())));
        for (int clique = 0; clique < cost.cliqueCount(); clique++) {
            addClique(clique, slots);
        }
    }

    private int[] addSender(int sender) {
        int[] columns = new int[3];
        List<Expression> totals = cost.variantLoads().stream()
                .map(variantLoad ->
                        new Expression().plus((double) variantLoad.floating().get(sender) / variantLoad.capacity()))
                .toList();
        for (Channel channel : Channel.BOTH) {
            List<Expression> needs = new ArrayList<>();
            for (int l = 0; l < totals.size(); l++) {
                VariantLoad variantLoad = cost.variantLoads().get(l);
                needs.add(new Expression()
                        .plus(
                                1.0 / variantLoad.capacity(),
                                channels.load(channel, variantLoad.loads().get(sender))));
                totals.get(l).plus(1, needs.get(l));
            }
            columns[channel.index()] = ceiling(needs, cost.floor(channel, sender));
        }
        List<Expression> both = new ArrayList<>(totals);
        both.add(new Expression().plus(1, columns[0]).plus(1, columns[1]));
        columns[2] = ceiling(both, 0);
        return columns;
    }

    /** A new integer variable that is at least each of these. */
    private int ceiling(List<Expression> needs, int floor) {
        double start = needs.stream().mapToDouble(model::startValue).max().orElse(0);
        int column = model.add(
                new LinearModel.Column(0, floor, LinearModel.INFINITY, true, Math.max(floor, Math.ceil(start - 1e-9))));
        needs.forEach(need -> model.atMostZero(new Expression().plus(1, need).plus(-1, column)));
        return column;
    }

    private void addClique(int clique, int slots) {
        Expression both = new Expression();
        for (Channel channel : Channel.BOTH) {
            Expression excess = new Expression()
                    .plus(cost.pinnedDemand(channel, clique))
                    .plus(1, demand[0][channel.index()])
                    .plus(-cost.instance().demandPerSlot(), slots);
            int[] free = cost.freeDemand(clique);
            for (int ecu = 0; ecu < free.length; ecu++) {
                excess.plus(free[ecu], channels.isOn(channel, ecu));
            }
            both.plus(1, excess);
            model.atMostZero(new Expression().plus(1, excess).plus(cost.keySlotDemand(clique)));
            for (int sender : cost.commons(clique)) {
                excess.plus(1, demand[sender][channel.index()]);
            }
            model.atMostZero(excess);
        }
        for (int sender : cost.commons(clique)) {
            both.plus(1, demand[sender][2]);
        }
        model.atMostZero(both);
    }

    public LinearModel model() {
        return model;
    }

    public Candidate decode(double[] solution) {
        return cost.recount(channels.decode(solution));
    }
}
