package org.flexslot.model.problem;

import java.util.List;

/**
 * What one plan is to decide.
 *
 * @param problem as it is stated; if the payload is open, with any that suits
 * @param payloads in bits and rising: the stated one, or all that suit if it is open or advice is wanted
 */
public record Designs(Problem problem, List<Integer> payloads, boolean isPayloadOpen, Purpose purpose) {
    public enum Purpose {
        /** A bus to be built: the winner is polished, and if it lacks buffers, a remedy is tried. */
        BUILD,
        /** A comparison of all payloads that could be shorter, and of a second port for each ECU. */
        ADVICE,
        /** The length alone. */
        MEASURE
    }

    public Designs {
        payloads = List.copyOf(payloads);
    }

    /** Just this problem. */
    public static Designs of(Problem problem, Purpose purpose) {
        return new Designs(problem, List.of(problem.network().bus().payloadBits()), false, purpose);
    }

    public Design stated() {
        return Design.of(problem.network().bus().payloadBits());
    }

    public Designs withProblem(Problem other) {
        return new Designs(other, payloads, isPayloadOpen, purpose);
    }
}
