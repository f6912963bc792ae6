package org.flexslot.solver.search;

import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.problem.Problem;
import org.flexslot.solver.Instance;
import org.flexslot.solver.slots.Costs;

/** What the builds have shown that the senders take, beyond the volume of their signals. */
final class MeasuredCosts {
    /** Each change starts the ranking of wirings afresh, so the means are taken each time the builds have grown by this factor. */
    private static final int GROWTH = 3;

    private Costs known = Costs.UNKNOWN;
    private int builds;
    private long nextMean = 2;
    private double gatewaySum;
    private double commonSum;

    /** Single signals of one variant fill their slots to the last bits. PDUs and variants leave room unused. */
    static boolean matter(Instance instance) {
        Problem problem = instance.problem();
        return problem.loose().count() > 0 || (instance.network().variants().size() > 1 && !problem.hasBaseline());
    }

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
        boolean isDue = ++builds == nextMean;
        nextMean *= isDue ? GROWTH : 1;
        known = isDue
                ? new Costs(least, gatewaySum / builds, commonSum / builds)
                : new Costs(least, known.ofGateway(), known.ofCommonEcus());
        return !least.equals(before);
    }

    /** Takes the demands as packed, which hold for the ECUs without loose signals. */
    Costs applyTo(Instance instance, List<Integer> packed) {
        List<Integer> demand = IntStream.range(0, packed.size())
                .mapToObj(ecu -> builds > 0 && instance.sendsLooseSignals(ecu)
                        ? Math.max(packed.get(ecu), known.demand().get(ecu))
                        : packed.get(ecu))
                .toList();
        return new Costs(demand, known.ofGateway(), known.ofCommonEcus());
    }
}
