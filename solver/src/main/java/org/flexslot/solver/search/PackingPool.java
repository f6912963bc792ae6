package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexslot.solver.schedule.Packing;

/** The best packing of each one-port ECU. */
final class PackingPool {
    private final SortedMap<Integer, Packing> best = new TreeMap<>();

    /** Returns whether its ECU now takes less. */
    boolean offer(Packing packing) {
        Packing known = best.get(packing.ecu());
        if (known == null || !known.beats(packing)) {
            best.put(packing.ecu(), packing);
        }
        return known != null && packing.demand() < known.demand();
    }

    List<Packing> all() {
        return List.copyOf(best.values());
    }

    Stream<Packing> above(List<Integer> leastDemand) {
        return best.values().stream().filter(packing -> packing.demand() > leastDemand.get(packing.ecu()));
    }

    /** An ECU without a packing counts with its bound. */
    List<Integer> demand(List<Integer> leastDemand) {
        List<Integer> demand = new ArrayList<>(leastDemand);
        best.forEach((ecu, packing) -> demand.set(ecu, packing.demand()));
        return demand;
    }
}
