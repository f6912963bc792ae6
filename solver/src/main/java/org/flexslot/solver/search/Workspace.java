package org.flexslot.solver.search;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.flexslot.model.Protocol;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.slots.LoadModel;

/** A problem on a worker: the tables that all its tasks share, and what the task at hand is given. */
public final class Workspace {
    private record Tables(
            AtomicBoolean cancelled,
            Instance instance,
            Lazy<Hypergraph> hypergraph,
            Lazy<LoadModel> loadModel,
            Lazy<int[]> leastDemand) {}

    private final Tables tables;
    private final IlpSolver ilp;
    private final Score cutoff;

    private Workspace(Tables tables, IlpSolver ilp, Score cutoff) {
        this.tables = tables;
        this.ilp = ilp;
        this.cutoff = cutoff;
    }

    public static Workspace of(Problem problem) {
        return of(problem, new AtomicBoolean());
    }

    /** The same network without a baseline under another protocol, which is cancelled along with this one. */
    Workspace under(Protocol protocol) {
        Network network = instance().network();
        return of(Problem.of(network.withBus(network.bus().withProtocol(protocol))), tables.cancelled());
    }

    private static Workspace of(Problem problem, AtomicBoolean cancelled) {
        Instance instance = new Instance(problem, cancelled::get);
        Tables tables = new Tables(
                cancelled,
                instance,
                new Lazy<>(() -> new Hypergraph(instance)),
                new Lazy<>(() -> new LoadModel(instance)),
                new Lazy<>(() -> SenderBounds.demand(instance)));
        return new Workspace(tables, IlpSolver.NONE, Score.WORST);
    }

    /** The same tables, for one task. */
    public Workspace forTask(IlpSolver solver, Score scoreToBeat) {
        return new Workspace(tables, solver, scoreToBeat);
    }

    /** Ends the tasks that are running on these tables. */
    public void cancel() {
        tables.cancelled().set(true);
    }

    public boolean isCancelled() {
        return tables.cancelled().get();
    }

    public Instance instance() {
        return tables.instance();
    }

    Hypergraph hypergraph() {
        return tables.hypergraph().get();
    }

    LoadModel loadModel() {
        return tables.loadModel().get();
    }

    int[] leastDemand() {
        return tables.leastDemand().get();
    }

    IlpSolver ilp() {
        return ilp;
    }

    public Score cutoff() {
        return cutoff;
    }

    /** Tasks carry lists, so that they compare by value; the algorithms take arrays. */
    static int[] array(List<Integer> values) {
        return values.stream().mapToInt(value -> value).toArray();
    }
}
