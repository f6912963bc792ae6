package org.flexslot.solver.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.flexslot.model.problem.Placement;

/**
 * A slot's cycles as a binary tree: all, the even and the odd ones, and so on. Exchanging the two halves of any part keeps
 * every frame as it is, and only changes when it is sent.
 */
final class CycleTree {
    private final int period;
    private final List<Placement> own = new ArrayList<>();
    /** None where nothing slower is sent. */
    private final List<CycleTree> halves = new ArrayList<>();
    /** By base cycle, the least cost of this part if it goes there. */
    private final double[] costs;

    private CycleTree(
            int period, List<Placement> held, ToIntFunction<Placement> periodOf, ToDoubleFunction<Placement> cost) {
        this.period = period;
        List<List<Placement>> slower = List.of(new ArrayList<>(), new ArrayList<>());
        held.forEach(p -> (periodOf.applyAsInt(p) == period ? own : slower.get(p.cycle() / period % 2)).add(p));
        if (own.size() < held.size()) {
            slower.forEach(half -> halves.add(new CycleTree(2 * period, half, periodOf, cost)));
        }
        costs = new double[period];
        Arrays.setAll(costs, cycle -> Math.min(costOfHalves(cycle, 0), costOfHalves(cycle, 1)));
        for (Placement p : own) {
            Arrays.setAll(costs, cycle -> costs[cycle] + cost.applyAsDouble(p.movedTo(cycle, p.offset())));
        }
    }

    /** Hands on the placements of one slot in their cheapest such order. Their present cost must be finite. */
    static void reorder(
            List<Placement> slot,
            ToIntFunction<Placement> periodOf,
            ToDoubleFunction<Placement> cost,
            Consumer<Placement> moved) {
        new CycleTree(1, slot, periodOf, cost).moveTo(0, moved);
    }

    private double costOfHalves(int cycle, int first) {
        return halves.isEmpty() ? 0 : halves.get(first).costs[cycle] + halves.get(1 - first).costs[cycle + period];
    }

    private void moveTo(int cycle, Consumer<Placement> moved) {
        own.forEach(p -> moved.accept(p.movedTo(cycle, p.offset())));
        if (!halves.isEmpty()) {
            int first = costOfHalves(cycle, 1) < costOfHalves(cycle, 0) ? 1 : 0;
            halves.get(first).moveTo(cycle, moved);
            halves.get(1 - first).moveTo(cycle + period, moved);
        }
    }
}
