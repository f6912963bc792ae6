package org.flexslot.solver.bound;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Arithmetic;
import org.flexslot.solver.Instance;
import org.flexslot.solver.subset.Endpoints;

/**
 * A bound for networks with too many ECUs to enumerate: a short schedule must balance the channels, and every balanced
 * split cuts many signals. With x = ±1 for each one-port ECU's channel, in one variant and in slots:
 *
 * <pre>
 * mean of both channels ≥ meanBase + xᵀ(cuts)x
 * longer channel        ≥ sideBase + xᵀ(stars)x + |lean·x|
 * </pre>
 *
 * The second line limits the imbalance lean·x of any schedule that beats the known one. The first is then minimised
 * under that limit, by {@link QuadraticMinimum}. Pins are ignored, which only weakens the bound.
 */
public final class RelaxationBound {
    private final double[][] cuts;
    private final double[][] stars;
    private final double[] lean;
    private double meanBase;
    private double sideBase;

    private RelaxationBound(int ecus) {
        cuts = new double[ecus][ecus];
        stars = new double[ecus][ecus];
        lean = new double[ecus];
    }

    /**
     * Computes the bound.
     *
     * @param demand the least demand of each ECU
     * @param knownSlots the length of a known schedule; the result is at most this
     */
    public static int of(Instance instance, int[] demand, int variant, int knownSlots) {
        Network network = instance.network();
        BitSet clique = Cliques.of(network, demand).get(0);
        RelaxationBound bound = new RelaxationBound(demand.length);
        clique.stream()
                .filter(ecu -> !network.ecu(ecu).isCommon())
                .forEach(ecu -> bound.addOnePort(ecu, (double) demand[ecu] / instance.demandPerSlot()));
        VariantSet only = VariantSet.of(variant);
        double capacity = (double) network.bus().usableBits() * Limits.CYCLES;
        for (Transmission transmission : network.transmissions()) {
            if (transmission.variants().contains(variant)) {
                int[] endpoints = Endpoints.of(network, transmission, only);
                if (!network.ecu(transmission.sender()).isCommon()) {
                    bound.addForwarded(transmission.sender(), endpoints, transmission.volume() / capacity);
                } else if (clique.get(transmission.sender())) {
                    bound.addCommon(transmission.faultTolerant(), endpoints, transmission.volume() / capacity);
                }
            }
        }
        return Math.min(knownSlots, Arithmetic.ceilBound(bound.solve(knownSlots - 1)));
    }

    private void addOnePort(int ecu, double slots) {
        meanBase += slots / 2;
        sideBase += slots / 2;
        lean[ecu] += slots / 2;
    }

    /** An image is at least as likely as a receiver picked at random is on the other channel. */
    private void addForwarded(int sender, int[] endpoints, double slots) {
        addCut(endpoints, slots);
        for (int receiver : endpoints) {
            if (receiver != sender) {
                double share = slots / (endpoints.length - 1);
                addPair(stars, sender, receiver, share);
                lean[receiver] += share / 4;
                lean[sender] -= share / 4;
            }
        }
    }

    private void addCommon(boolean faultTolerant, int[] receivers, double slots) {
        double each = faultTolerant ? slots : slots / 2;
        meanBase += each;
        sideBase += faultTolerant || receivers.length > 0 ? each : 0;
        if (!faultTolerant) {
            addCut(receivers, slots);
            for (int receiver : receivers) {
                lean[receiver] += slots / (2 * receivers.length);
            }
        }
    }

    /** A split of m endpoints separates at most ⌊m/2⌋·⌈m/2⌉ pairs, so each pair may carry that share. */
    private void addCut(int[] endpoints, double slots) {
        int mostPairs = endpoints.length * endpoints.length / 4;
        for (int i = 0; i < endpoints.length; i++) {
            for (int j = 0; j < i; j++) {
                addPair(cuts, endpoints[i], endpoints[j], slots / mostPairs);
            }
        }
    }

    /** Adds half the weight when the two are on different channels. */
    private static void addPair(double[][] matrix, int i, int j, double weight) {
        matrix[i][i] += weight / 8;
        matrix[j][j] += weight / 8;
        matrix[i][j] -= weight / 8;
        matrix[j][i] -= weight / 8;
    }

    /** A bound on every schedule of at most this many slots; above that number if there is none. */
    private double solve(int slots) {
        double room = slots - sideBase;
        if (room <= 0) {
            return sideBase;
        }
        double price = Math.min(neutralPrice(stars), 1 / (2 * room));
        double slack = room - minimum(stars, price);
        if (slack < 0) {
            return slots + 1.0;
        }
        // y − price·y² ≤ slack, and the left side rises for all y up to room.
        double discriminant = 1 - 4 * price * slack;
        double imbalance = discriminant < 0 ? room : Math.min(room, 2 * slack / (1 + Math.sqrt(discriminant)));
        price = neutralPrice(cuts);
        return meanBase + Math.max(0, minimum(cuts, price) - price * imbalance * imbalance);
    }

    /** The price of imbalance at which all ECUs on one channel cost as much as a random split. */
    private double neutralPrice(double[][] matrix) {
        double total = Arrays.stream(lean).sum();
        double average =
                IntStream.range(0, lean.length).mapToDouble(i -> matrix[i][i]).sum();
        return total < 1e-9 ? 0 : average / (total * total);
    }

    private double minimum(double[][] matrix, double price) {
        double[][] priced = new double[lean.length][lean.length];
        for (int i = 0; i < lean.length; i++) {
            for (int j = 0; j < lean.length; j++) {
                priced[i][j] = matrix[i][j] + price * lean[i] * lean[j];
            }
        }
        return QuadraticMinimum.lowerBound(priced);
    }
}
