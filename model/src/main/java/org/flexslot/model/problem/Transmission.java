package org.flexslot.model.problem;

import java.util.List;
import org.flexslot.model.Coding;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;

/**
 * A periodic signal. ECUs are given by their index in the network.
 *
 * @param period cycles between transmissions: 1, 2, 4 … 64
 * @param firstCycle the first allowed base cycle
 * @param endCycle one past the last allowed base cycle
 */
public record Transmission(
        String name,
        int sender,
        List<Integer> receivers,
        int bits,
        int period,
        int firstCycle,
        int endCycle,
        boolean faultTolerant,
        VariantSet variants,
        Coding coding) {
    public Transmission {
        receivers = List.copyOf(receivers);
        if (bits < 1 || Integer.bitCount(period) != 1 || period > Limits.CYCLES) {
            throw new IllegalArgumentException(name + ": " + bits + " bits every " + period + " cycles");
        }
        if (firstCycle < 0 || firstCycle >= endCycle || endCycle > period) {
            throw new IllegalArgumentException(name + ": window " + firstCycle + " to " + endCycle);
        }
    }

    /** Bits per 64 cycles. */
    public int volume() {
        return bits * (Limits.CYCLES / period);
    }

    public Transmission withVariants(VariantSet set) {
        return new Transmission(
                name, sender, receivers, bits, period, firstCycle, endCycle, faultTolerant, set, coding);
    }
}
