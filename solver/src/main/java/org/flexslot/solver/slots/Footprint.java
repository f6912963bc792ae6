package org.flexslot.solver.slots;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.Assignment;
import org.flexslot.solver.Instance;

/**
 * The room that the senders of one schedule take.
 *
 * @param demand of each one-port ECU; 0 for the others
 * @param extent by sender, in slots on both channels, with the emptiest of each channel counted by how full it is
 */
public record Footprint(Assignment assignment, List<Integer> demand, List<Double> extent) {
    /** A factor beyond this comes from rounding a volume that is next to nothing. */
    private static final double MOST_FACTOR = 2.5;

    /** Against what the search for wirings takes the gateway and the common ECUs to need. */
    public Costs toCosts(Instance instance, LoadModel loadModel) {
        SlotCost cost = new SlotCost(instance, loadModel.withinTerms(TabuSearch.MOST_TERMS), Costs.of(demand));
        cost.recount(instance.freeOn(Channel.B, assignment));
        int[] commons = instance.commonEcus();
        return new Costs(
                demand,
                factor(extent.get(instance.network().gateway()), cost.volumeInSlots(0)),
                factor(
                        Arrays.stream(commons).mapToDouble(extent::get).sum(),
                        IntStream.rangeClosed(1, commons.length)
                                .mapToDouble(cost::volumeInSlots)
                                .sum()));
    }

    private static double factor(double taken, double volume) {
        return volume <= 0 ? 1 : Math.max(1, Math.min(MOST_FACTOR, taken / volume));
    }
}
