package org.flexslot.benchmarks;

import java.util.concurrent.TimeUnit;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.assign.Cah;
import org.flexslot.solver.assign.Cut;
import org.flexslot.solver.assign.Hypergraph;
import org.flexslot.solver.schedule.PaperScheduler;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The paper's two phases on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class Kernels {
    @Param({"sae1", "sae2", "sae3", "sae4", "sae5", "sae6", "sae7", "synth", "windows", "fault-tolerant", "ecus48"})
    public String name;

    private Instance instance;
    private Cah cah;
    private Assignment assignment;
    private long seed;

    @Setup
    public void prepare() {
        instance = Instance.of(Benchmarks.network(name));
        Hypergraph graph = new Hypergraph(instance);
        cah = new Cah(graph, graph.criterion(graph.defaultAlpha(), 1));
        assignment = cah.search(100, 0).assignment();
    }

    @Benchmark
    public Cut thousandRestarts() {
        return cah.search(1000, ++seed);
    }

    @Benchmark
    public Schedule channelSchedule() {
        return PaperScheduler.schedule(instance, assignment);
    }
}
