package org.flexslot.coordinator.plan;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.flexslot.model.problem.Network;
import org.flexslot.protocol.Task;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Seeds;

/** What all parts of a plan share. */
final class SearchState {
    final Instance instance;
    final PlanSettings settings;
    final Incumbent incumbent = new Incumbent();
    /** Tasks that must run, whatever the effort. */
    final Deque<Task> agenda = new ArrayDeque<>();
    /** The proven least demand of each ECU; empty until the survey is in. */
    List<Integer> leastDemand = List.of();

    private long seedsDrawn;

    SearchState(Instance instance, PlanSettings settings) {
        this.instance = instance;
        this.settings = settings;
    }

    Network network() {
        return instance.network();
    }

    /** Tasks are made in the same order on any number of workers, so their seeds are the same too. */
    long nextSeed() {
        return Seeds.derive(settings.seed(), seedsDrawn++);
    }

    /** The packer's effort per item that spends about this much work on that many items. */
    static int effortFor(long work, int items) {
        return (int) Math.max(100, Math.min(40_000, work / Math.max(1, items)));
    }
}
