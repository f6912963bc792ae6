package org.flexslot.solver.search;

import java.util.List;
import java.util.function.BooleanSupplier;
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
    private record Tables(Lazy<Hypergraph> hypergraph, Lazy<LoadModel> loadModel, Lazy<int[]> leastDemand) {}

    private final Instance instance;
    private final Tables tables;
    private final IlpSolver ilp;
    private final Score cutoff;

    private Workspace(Instance instance, Tables tables, IlpSolver ilp, Score cutoff) {
        this.instance = instance;
        this.tables = tables;
        this.ilp = ilp;
        this.cutoff = cutoff;
    }

    public static Workspace of(Problem problem) {
        Instance instance = Instance.of(problem);
        Tables tables = new Tables(
                new Lazy<>(() -> new Hypergraph(instance)),
                new Lazy<>(() -> new LoadModel(instance)),
                new Lazy<>(() -> SenderBounds.demand(instance)));
        return new Workspace(instance, tables, IlpSolver.NONE, Score.WORST);
    }

    /** The same tables, for one task. */
    public Workspace forTask(IlpSolver solver, Score scoreToBeat) {
        return new Workspace(instance, tables, solver, scoreToBeat);
    }

    /** A task in it ends soon after the flag is raised. */
    public Workspace cancelledBy(BooleanSupplier flag) {
        return new Workspace(instance.cancelledBy(flag), tables, ilp, cutoff);
    }

    public Instance instance() {
        return instance;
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
