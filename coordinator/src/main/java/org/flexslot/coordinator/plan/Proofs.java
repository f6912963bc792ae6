package org.flexslot.coordinator.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.flexslot.model.Packing;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.protocol.Result;
import org.flexslot.protocol.Task;
import org.flexslot.solver.bound.SenderBounds;

/** The ILP tasks of {@code --prove}: first the ECUs whose packing and bound differ, then the assignment model. */
final class Proofs {
    /** With {@code --effort}, nodes per round take the place of the clock. */
    private static final int NODES_PER_ROUND = 20;

    enum Stage {
        PACKINGS,
        ASSIGNMENT,
        DONE
    }

    private final SearchState state;
    private final BoundSearch bounds;
    private final Portfolio portfolio;
    private Stage stage;
    private boolean boundsRose;

    Proofs(SearchState state, BoundSearch bounds, Portfolio portfolio) {
        this.state = state;
        this.bounds = bounds;
        this.portfolio = portfolio;
        this.stage = state.settings.prove() ? Stage.PACKINGS : Stage.DONE;
    }

    boolean isDone() {
        return stage == Stage.DONE;
    }

    /** The tasks of the next stage, once those of the last are merged. */
    List<Task> advance() {
        if (stage == Stage.PACKINGS) {
            stage = Stage.ASSIGNMENT;
            return packingTasks();
        }
        stage = Stage.DONE;
        if (boundsRose) {
            int[] demand = state.leastDemand.stream().mapToInt(unit -> unit).toArray();
            state.incumbent.raise(SenderBounds.overall(state.instance, demand));
            bounds.renew();
        }
        // Enumeration has solved this very model already.
        return bounds.isExact()
                ? List.of()
                : List.of(new Task.ProveAssignment(
                        state.leastDemand,
                        state.incumbent.schedule().orElseThrow().assignment(),
                        state.incumbent.bound().slots(),
                        nodeLimit()));
    }

    private List<Task> packingTasks() {
        List<Packing> open = state.instance.sharesSlotsByCycle()
                ? List.of()
                : portfolio.packings.aboveBound().toList();
        List<Task> tasks = new ArrayList<>();
        for (Packing packing : open) {
            double timeShare = 1.0 / (open.size() - tasks.size() + 1);
            tasks.add(new Task.ProvePacking(packing, state.leastDemand.get(packing.ecu()), timeShare, nodeLimit()));
        }
        return tasks;
    }

    private int nodeLimit() {
        OptionalInt effort = state.settings.effort();
        return effort.isPresent()
                ? (int) Math.min(Integer.MAX_VALUE, (1L + effort.getAsInt()) * NODES_PER_ROUND)
                : Integer.MAX_VALUE;
    }

    void merge(Task task, Result.Proved proved) {
        if (task instanceof Task.ProvePacking packing) {
            int ecu = packing.start().ecu();
            if (proved.bound() > state.leastDemand.get(ecu)) {
                List<Integer> demand = new ArrayList<>(state.leastDemand);
                demand.set(ecu, proved.bound());
                state.leastDemand = List.copyOf(demand);
                boundsRose = true;
            }
            List<Integer> before = portfolio.packings.demand();
            portfolio.packings.merge(proved.packings());
            if (!portfolio.packings.demand().equals(before)) {
                state.agenda.add(portfolio.candidates.build(false));
            }
        } else {
            state.incumbent.raise(new LowerBound(proved.bound(), LowerBound.Source.ILP));
            proved.candidates().stream()
                    .filter(candidate -> candidate.slots() < state.incumbent.slots())
                    .forEach(candidate -> state.agenda.add(portfolio.candidates.build(candidate.assignment())));
        }
    }
}
