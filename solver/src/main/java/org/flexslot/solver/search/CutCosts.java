package org.flexslot.solver.search;

import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.solver.slots.Costs;

/** What the builds have shown that PDUs of loose signals cost. */
final class CutCosts {
    private Costs known = Costs.UNKNOWN;
    private int builds;
    private long nextMean = 1;
    private double gatewaySum;
    private double commonSum;

    /** An ECU counts with the least that it has taken. Returns whether one has taken less than before. */
    boolean add(Costs measured) {
        if (measured.demand().isEmpty()) {
            return false;
        }
        List<Integer> before = builds == 0 ? measured.demand() : known.demand();
        List<Integer> least = IntStream.range(0, before.size())
                .mapToObj(ecu -> Math.min(before.get(ecu), measured.demand().get(ecu)))
                .toList();
        gatewaySum += measured.ofGateway();
        commonSum += measured.ofCommonEcus();
        // Each change starts the ranking of wirings afresh, so the means are taken ever more seldom.
        boolean isDue = ++builds == nextMean;
        nextMean *= isDue ? 8 : 1;
        known = isDue
                ? new Costs(least, gatewaySum / builds, commonSum / builds)
                : new Costs(least, known.ofGateway(), known.ofCommonEcus());
        return !least.equals(before);
    }

    /** Takes what is known of the ECUs without loose signals. */
    Costs applyTo(List<Integer> demand) {
        return builds == 0
                ? Costs.of(demand)
                : new Costs(
                        IntStream.range(0, demand.size())
                                .mapToObj(ecu ->
                                        Math.max(demand.get(ecu), known.demand().get(ecu)))
                                .toList(),
                        known.ofGateway(),
                        known.ofCommonEcus());
    }
}
