package org.flexslot.solver.assign;

/** The paper's equation 1: max(β·P_A, P_B) + α·P_G. */
public record Criterion(double alpha, double beta, long totalWeight) {
    public double of(long payloadA, long payloadB) {
        double weightedA = beta * payloadA;
        return (weightedA > payloadB ? weightedA : payloadB) + alpha * gateway(payloadA, payloadB);
    }

    public double of(Cut cut) {
        return of(cut.payloadA(), cut.payloadB());
    }

    /** Equation 4: what is on both channels went through the gateway. */
    public long gateway(long payloadA, long payloadB) {
        return payloadA + payloadB - totalWeight;
    }
}
