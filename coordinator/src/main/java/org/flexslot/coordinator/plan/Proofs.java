package org.flexslot.coordinator.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.flexslot.model.LowerBound;
import org.flexslot.model.Packing;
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

    private final Board board;
    private final BoundSearch bounds;
    private final Portfolio portfolio;
    private Stage stage;
    private boolean boundsRose;

    Proofs(Board board, BoundSearch bounds, Portfolio portfolio) {
        this.board = board;
        this.bounds = bounds;
        this.portfolio = portfolio;
        this.stage = board.settings.prove() ? Stage.PACKINGS : Stage.DONE;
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
            int[] units = board.leastUnits.stream().mapToInt(unit -> unit).toArray();
            board.incumbent.raise(SenderBounds.overall(board.instance, units));
            bounds.renew();
        }
        // Enumeration has solved this very model already.
        return bounds.isExact()
                ? List.of()
                : List.of(new Task.ProveAssignment(
                        board.leastUnits,
                        board.incumbent.schedule().orElseThrow().assignment(),
                        board.incumbent.bound().slots(),
                        nodeLimit()));
    }

    private List<Task> packingTasks() {
        List<Packing> open = board.instance.unitsPerSlot() > 1
                ? List.of()
                : portfolio.packings.aboveBound().toList();
        List<Task> tasks = new ArrayList<>();
        for (Packing packing : open) {
            double timeShare = 1.0 / (open.size() - tasks.size() + 1);
            tasks.add(new Task.ProvePacking(packing, board.leastUnits.get(packing.ecu()), timeShare, nodeLimit()));
        }
        return tasks;
    }

    private int nodeLimit() {
        OptionalInt effort = board.settings.effort();
        return effort.isPresent()
                ? (int) Math.min(Integer.MAX_VALUE, (1L + effort.getAsInt()) * NODES_PER_ROUND)
                : Integer.MAX_VALUE;
    }

    void merge(Task task, Result.Proved proved) {
        if (task instanceof Task.ProvePacking packing) {
            int ecu = packing.start().ecu();
            if (proved.bound() > board.leastUnits.get(ecu)) {
                List<Integer> units = new ArrayList<>(board.leastUnits);
                units.set(ecu, proved.bound());
                board.leastUnits = List.copyOf(units);
                boundsRose = true;
            }
            List<Integer> before = portfolio.packings.units();
            portfolio.packings.merge(proved.packings());
            if (!portfolio.packings.units().equals(before)) {
                board.agenda.add(portfolio.candidates.build(false));
            }
        } else {
            board.incumbent.raise(new LowerBound(proved.bound(), LowerBound.Source.ILP));
            proved.candidates().stream()
                    .filter(candidate -> candidate.slots() < board.incumbent.slots())
                    .forEach(candidate -> board.agenda.add(portfolio.candidates.build(candidate.assignment())));
        }
    }
}
