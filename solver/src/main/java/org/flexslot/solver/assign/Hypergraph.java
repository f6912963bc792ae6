package org.flexslot.solver.assign;

import java.util.BitSet;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.subset.ChannelLoad;
import org.flexslot.solver.subset.DeltaCursor;
import org.flexslot.solver.subset.Endpoints;
import org.flexslot.solver.subset.SubsetCursor;
import org.flexslot.solver.subset.TableCursor;

/**
 * The signals aggregated by their one-port endpoints. An edge weighs bits per 64 cycles in the average variant.
 * Fault-tolerant signals and edges between common ECUs stay out, since no assignment changes them.
 */
public final class Hypergraph {
    /** A table for this many ECUs takes 64 MB. */
    private static final int MOST_TABLE_ECUS = 24;

    private final Instance instance;
    private final ChannelLoad payload;
    private final long totalWeight;
    private final Lazy<int[][]> tables = new Lazy<>(this::tabulate);

    public Hypergraph(Instance instance) {
        this.instance = instance;
        Network network = instance.network();
        ChannelLoad.Builder builder = new ChannelLoad.Builder(instance);
        long total = 0;
        for (Transmission transmission : network.transmissions()) {
            int[] endpoints = Endpoints.of(network, transmission, transmission.variants()::intersects);
            if (!transmission.faultTolerant() && endpoints.length > 0) {
                long weight = Arithmetic.ceilDiv(
                        (long) transmission.volume() * transmission.variants().size(),
                        network.variants().size());
                builder.addWhereAny(endpoints, weight);
                total += weight;
            }
        }
        payload = builder.build();
        totalWeight = total;
    }

    public Instance instance() {
        return instance;
    }

    public int ecuCount() {
        return instance.freeEcus().length;
    }

    /** P_A and P_B. */
    public ChannelLoad payload() {
        return payload;
    }

    public long totalWeight() {
        return totalWeight;
    }

    /** With this α the gateway only breaks ties. */
    public double defaultAlpha() {
        return 1.0 / Math.max(1, totalWeight);
    }

    public Criterion criterion(double alpha, double beta) {
        return new Criterion(alpha, beta, totalWeight);
    }

    public Cut cut(BitSet onB) {
        Assignment assignment = instance.assignment(onB);
        return new Cut(
                assignment, payload.onA().valueAt(onB), payload.onB().valueAt(instance.freeOn(Channel.A, assignment)));
    }

    /** The fastest cursor that the number of ECUs allows. */
    SubsetCursor cursor(Channel channel) {
        return ecuCount() <= MOST_TABLE_ECUS && payload.fitsTable()
                ? new TableCursor(tables.get()[channel.index()])
                : new DeltaCursor(payload.on(channel));
    }

    private int[][] tabulate() {
        int[] onA = new int[1 << ecuCount()];
        payload.onA().tabulate(onA, 0);
        if (instance.isSymmetric()) {
            return new int[][] {onA, onA};
        }
        int[] onB = new int[onA.length];
        payload.onB().tabulate(onB, 0);
        return new int[][] {onA, onB};
    }
}
