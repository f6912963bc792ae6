package org.flexslot.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.flexslot.model.problem.Network;
import org.junit.jupiter.api.Test;

/** The judge of all bounds is itself checked on cases that can be counted by eye. */
class BruteForceTest {
    @Test
    void keySlotsCarryTheirOwnersSignals() {
        assertThat(BruteForce.optimum(
                        new Networks(4, 2).signal(0, 4, 1, 1).signal(0, 4, 1, 1).build()))
                .isEqualTo(2);
    }

    @Test
    void faultTolerantSignalsTakeBothChannels() {
        assertThat(BruteForce.optimum(new Networks(4, 2)
                        .signal(0, 4, 1)
                        .faultTolerant()
                        .signal(0, 4, 1)
                        .build()))
                .isEqualTo(3);
    }

    @Test
    void sendersShareASlotByCycleOnlyUnderProtocol3() {
        Network network = new Networks(4, 5)
                .signal(2, 4, 2)
                .signal(3, 4, 2)
                .signal(4, 4, 2)
                .build();
        assertThat(BruteForce.optimum(network)).isEqualTo(4);
        assertThat(BruteForce.optimum(network.withBus(network.bus().withProtocol(Protocol.V3_0))))
                .isEqualTo(3);
    }
}
