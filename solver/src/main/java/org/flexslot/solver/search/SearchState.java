package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.Seeds;

/** What the strategies of one search share. */
public final class SearchState {
    /** Branch-and-bound nodes that take the place of the clock under {@code --effort}. */
    private static final int NODES_PER_ROUND = 20;

    final Instance instance;
    final PlanSettings settings;
    final Incumbent incumbent = new Incumbent();

    /** Tasks that must run, whatever the effort. */
    final Deque<Task<?>> agenda = new ArrayDeque<>();

    /** The proven least demand of each ECU; empty until the opening is over. */
    List<Integer> leastDemand = List.of();

    private long seedsDrawn;
    private final List<Subsolver> subsolvers;

    SearchState(Instance instance, PlanSettings settings) {
        this.instance = instance;
        this.settings = settings;
        subsolvers = Subsolvers.create(this);
    }

    Network network() {
        return instance.network();
    }

    <S extends Subsolver> S subsolver(Class<S> type) {
        for (Subsolver subsolver : subsolvers) {
            if (type.isInstance(subsolver)) {
                return type.cast(subsolver);
            }
        }
        throw new IllegalArgumentException(type + " is not registered");
    }

    /** Tasks are made in the same order on any number of workers, so their seeds are the same too. */
    long nextSeed() {
        return Seeds.derive(settings.seed(), seedsDrawn++);
    }

    /** Takes a bound on the number of slots in use, among which reserved ones may lie. */
    void raise(int slots, LowerBound.Source source) {
        incumbent.raise(new LowerBound(network().bus().idOfSlot(slots), source));
    }

    void offer(Schedule schedule, Task<?> origin) {
        incumbent.offer(network(), schedule, origin.kind());
    }

    /** With an effort, nodes take the place of the clock. */
    int ilpNodeLimit() {
        long perRound = NODES_PER_ROUND;
        return settings.effort().isPresent()
                ? (int) Math.min(Integer.MAX_VALUE, (1L + settings.effort().getAsInt()) * perRound)
                : Integer.MAX_VALUE;
    }
}
