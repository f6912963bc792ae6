package org.flexslot.solver.subset;

import java.util.Arrays;
import java.util.function.Predicate;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;

/** The one-port ECUs that a signal touches. */
public final class Endpoints {
    private Endpoints() {}

    /** The one-port sender and the one-port receivers whose variants count, in rising order. */
    public static int[] of(Network network, Transmission transmission, Predicate<VariantSet> counts) {
        int[] ecus = new int[transmission.receivers().size() + 1];
        int count = 0;
        if (!network.ecu(transmission.sender()).isCommon()) {
            ecus[count++] = transmission.sender();
        }
        for (int nth = 0; nth < transmission.receivers().size(); nth++) {
            int receiver = transmission.receivers().get(nth);
            Ecu ecu = network.ecu(receiver);
            VariantSet fitted = transmission.readIn().isEmpty() ? ecu.variants() : network.readIn(transmission, nth);
            if (receiver != transmission.sender() && !ecu.isCommon() && counts.test(fitted)) {
                ecus[count++] = receiver;
            }
        }
        Arrays.sort(ecus, 0, count);
        return count == ecus.length ? ecus : Arrays.copyOf(ecus, count);
    }
}
