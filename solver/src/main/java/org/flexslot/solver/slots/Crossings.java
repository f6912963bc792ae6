package org.flexslot.solver.slots;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Event;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.subset.Endpoints;

/** What it costs, in slots, that traffic passes through the gateway. It follows an assignment flip by flip, from all on A. */
final class Crossings {
    /** An event that is sure to be late outweighs what any wiring saves. */
    private static final double SURE_TO_BE_LATE = 1000;

    /** The one-port ECUs of a transmission, by their index among the free ones, and whether any is pinned. */
    private record Tie(List<Integer> free, boolean hasA, boolean hasB) {
        boolean crosses(int freeOnB) {
            return (hasA || freeOnB < free.size()) && (hasB || freeOnB > 0);
        }
    }

    private final Tie[] ties;
    private final double[] prices;
    private final int[] freeOnB;
    private final int[][] tiesByEcu;
    private double total;

    Crossings(Instance instance, Tolls tolls) {
        Network network = instance.network();
        Map<Tie, Double> priced = new LinkedHashMap<>();
        for (int e = 0; e < network.events().size(); e++) {
            Event event = network.events().get(e);
            double toll = tolls.byEvent().isEmpty() ? 0 : tolls.byEvent().get(e);
            add(instance, event.pdu(), event.cannotCross(network.bus()) ? SURE_TO_BE_LATE : toll, priced);
        }
        if (tolls.perSlot() > 0) {
            double perVolume = tolls.perSlot() / Limits.CYCLES / network.bus().usableBits();
            network.transmissions().forEach(sent -> add(instance, sent, perVolume * sent.volume(), priced));
        }
        if (tolls.perPressing() > 0) {
            network.transmissions().stream()
                    .filter(instance.imageOrder()::isPressing)
                    .forEach(sent -> add(instance, sent, tolls.perPressing(), priced));
        }
        ties = priced.keySet().toArray(Tie[]::new);
        prices = priced.values().stream().mapToDouble(price -> price).toArray();
        freeOnB = new int[ties.length];
        tiesByEcu = IntStream.range(0, instance.freeEcus().length)
                .mapToObj(ecu -> IntStream.range(0, ties.length)
                        .filter(t -> ties[t].free().contains(ecu))
                        .toArray())
                .toArray(int[][]::new);
        total = of(new BitSet());
    }

    /** What no wiring can change has no price. */
    private static void add(Instance instance, Transmission sent, double price, Map<Tie, Double> priced) {
        if (price > 0 && !instance.network().ecu(sent.sender()).isCommon()) {
            Tie tie = tie(instance, sent);
            if (!(tie.hasA() && tie.hasB())) {
                priced.merge(tie, price, Double::sum);
            }
        }
    }

    private static Tie tie(Instance instance, Transmission pdu) {
        Network network = instance.network();
        int[] ecus = Endpoints.of(network, pdu, pdu.variants()::intersects);
        return new Tie(
                Arrays.stream(ecus)
                        .map(instance::freeIndex)
                        .filter(free -> free >= 0)
                        .boxed()
                        .toList(),
                Arrays.stream(ecus).anyMatch(ecu -> network.ecu(ecu).role() == Role.PINNED_A),
                Arrays.stream(ecus).anyMatch(ecu -> network.ecu(ecu).role() == Role.PINNED_B));
    }

    /** The price of any assignment, from scratch. */
    double of(BitSet onB) {
        return IntStream.range(0, ties.length)
                .filter(t -> ties[t].crosses(
                        (int) ties[t].free().stream().filter(onB::get).count()))
                .mapToDouble(t -> prices[t])
                .sum();
    }

    double total() {
        return total;
    }

    /** The total if an ECU came to B (1) or left it (-1). */
    double totalAfter(int ecu, int arrival) {
        double after = total;
        for (int t : tiesByEcu[ecu]) {
            after += (ties[t].crosses(freeOnB[t] + arrival) ? prices[t] : 0)
                    - (ties[t].crosses(freeOnB[t]) ? prices[t] : 0);
        }
        return after;
    }

    void move(int ecu, int arrival) {
        total = totalAfter(ecu, arrival);
        for (int t : tiesByEcu[ecu]) {
            freeOnB[t] += arrival;
        }
    }
}
