package org.flexslot.worker;

import java.util.concurrent.atomic.AtomicBoolean;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Lazy;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.slots.LoadModel;

/** A problem on a worker process, with the tables that its tasks share. */
public final class Workspace {
    private final AtomicBoolean cancelled = new AtomicBoolean();
    private final Instance instance;
    private final Lazy<Hypergraph> hypergraph;
    private final Lazy<LoadModel> loadModel;
    private final Lazy<int[]> leastDemand;

    public Workspace(Problem problem) {
        Instance shared = new Instance(problem, cancelled::get);
        instance = shared;
        hypergraph = new Lazy<>(() -> new Hypergraph(shared));
        loadModel = new Lazy<>(() -> new LoadModel(shared));
        leastDemand = new Lazy<>(() -> SenderBounds.demand(shared));
    }

    /** Ends the tasks that are running on this workspace. */
    public void cancel() {
        cancelled.set(true);
    }

    boolean isCancelled() {
        return cancelled.get();
    }

    Instance instance() {
        return instance;
    }

    Hypergraph hypergraph() {
        return hypergraph.get();
    }

    LoadModel loadModel() {
        return loadModel.get();
    }

    int[] leastDemand() {
        return leastDemand.get();
    }
}
