package org.flexslot.solver.bound;

import org.flexslot.model.Limits;
import org.flexslot.model.problem.Transmission;

/**
 * A way to weigh signals such that those in one slot never weigh more than {@link #capacity()}: a dual-feasible
 * function of the length, times the transmissions that must fall into a range of cycles. Plain volume is one of them.
 *
 * @param shares if positive, a signal counts the times that it exceeds a (shares + 1)-th of the frame, and a frame
 *     holds this many counts
 * @param negligible otherwise: signals shorter than this count nothing, and those that leave less count a whole frame
 */
public record DualFeasibleFunction(int payloadBits, int shares, int negligible, int fromCycle, int toCycle) {
    public static DualFeasibleFunction volume(int payloadBits) {
        return new DualFeasibleFunction(payloadBits, 0, 0, 0, Limits.CYCLES);
    }

    DualFeasibleFunction within(int from, int to) {
        return new DualFeasibleFunction(payloadBits, shares, negligible, from, to);
    }

    public long capacity() {
        return (long) frameCapacity() * (toCycle - fromCycle);
    }

    public long weight(Transmission transmission) {
        int period = transmission.period();
        int firstInside = (Math.max(0, fromCycle - transmission.firstCycle()) + period - 1) / period;
        int lastInside = Math.floorDiv(toCycle - transmission.endCycle(), period);
        return (long) size(transmission.bits()) * Math.max(0, lastInside - firstInside + 1);
    }

    int frameCapacity() {
        return shares > 0 ? shares : payloadBits;
    }

    int size(int bits) {
        if (shares > 0) {
            return (bits * (shares + 1) - 1) / payloadBits;
        }
        if (bits > payloadBits - negligible) {
            return payloadBits;
        }
        return bits < negligible ? 0 : bits;
    }
}
