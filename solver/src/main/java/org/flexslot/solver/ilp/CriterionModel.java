package org.flexslot.solver.ilp;

import org.flexslot.model.Channel;
import org.flexslot.solver.Instance;
import org.flexslot.solver.assign.Criterion;
import org.flexslot.solver.assign.Cut;
import org.flexslot.solver.assign.Hypergraph;

/** The paper's model of Fig. 5. */
public final class CriterionModel {
    private final Hypergraph graph;
    private final LinearModel model = new LinearModel();
    private final ChannelVariables channels;

    public CriterionModel(Hypergraph graph, Criterion criterion, Cut start) {
        this.graph = graph;
        Instance instance = graph.instance();
        channels = new ChannelVariables(
                model,
                graph.ecuCount(),
                instance.freeOn(Channel.B, start.assignment()),
                instance.isSymmetric() && criterion.beta() == 1);
        Expression payloadA = channels.load(Channel.A, graph.payload());
        Expression payloadB = channels.load(Channel.B, graph.payload());
        int longer = model.add(new LinearModel.Column(
                1, 0, LinearModel.INFINITY, false, Math.max(criterion.beta() * start.payloadA(), (double)
                        start.payloadB())));
        int gateway = model.add(new LinearModel.Column(criterion.alpha(), 0, LinearModel.INFINITY, false, (double)
                criterion.gateway(start.payloadA(), start.payloadB())));
        model.atMostZero(new Expression().plus(criterion.beta(), payloadA).plus(-1, longer));
        model.atMostZero(new Expression().plus(1, payloadB).plus(-1, longer));
        model.atMostZero(new Expression()
                .plus(1, payloadA)
                .plus(1, payloadB)
                .plus((double) -graph.totalWeight())
                .plus(-1, gateway));
    }

    public LinearModel model() {
        return model;
    }

    public Cut decode(double[] solution) {
        return graph.cut(channels.decode(solution));
    }
}
