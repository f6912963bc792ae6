package org.flexslot.model.problem;

import java.util.List;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.Role;

/**
 * A choice that changes the problem itself. One plan searches several, and compares them.
 *
 * @param secondPort the one-port ECU that is put on both channels, or {@link #NO_ECU}
 * @param moreBuffers limits in place of the stated ones
 */
public record Design(int payloadBits, int secondPort, List<BufferLimits.OfNode> moreBuffers) {
    public static final int NO_ECU = -1;

    public Design {
        moreBuffers = List.copyOf(moreBuffers);
    }

    public static Design of(int payloadBits) {
        return new Design(payloadBits, NO_ECU, List.of());
    }

    /** Whether it changes nothing that the user has fixed, so that it may be the result. */
    public boolean isPayloadOnly() {
        return secondPort == NO_ECU && moreBuffers.isEmpty();
    }

    public Bus applyTo(Bus bus) {
        return bus.withPayloadBits(payloadBits)
                .withProfile(bus.profile().withBuffers(bus.profile().buffers().with(moreBuffers)));
    }

    /** The very same problem if this changes nothing. */
    public Problem applyTo(Problem problem) {
        Network network = problem.network();
        if (equals(of(network.bus().payloadBits()))) {
            return problem;
        }
        Network resized = network.withBus(applyTo(network.bus()));
        return problem.withNetwork(secondPort == NO_ECU ? resized : resized.withRole(secondPort, Role.COMMON));
    }
}
