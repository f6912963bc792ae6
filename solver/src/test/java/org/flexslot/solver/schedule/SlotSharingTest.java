package org.flexslot.solver.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.flexslot.model.Networks;
import org.flexslot.model.problem.Network;
import org.junit.jupiter.api.Test;

class SlotSharingTest {
    @Test
    void findsAnOrderInWhichPartnersMeet() {
        // In the order given, E2 and E3 share a slot, and shut E4 and E5 out of it and apart.
        Network network = new Networks(16, 7)
                .signal(2, 8, 1)
                .in(0)
                .signal(3, 8, 1)
                .in(1)
                .signal(4, 8, 1)
                .in(1, 2)
                .signal(5, 8, 1)
                .in(0, 2)
                .signal(6, 8, 1)
                .in(0, 1, 2)
                .build();
        List<Integer> order = SlotSharing.improve(
                network, List.of(2, 3, 4, 5, 6), new int[] {0, 0, 1, 1, 1, 1, 1}, new SplittableRandom(1));
        assertThat(order).containsExactlyInAnyOrder(2, 3, 4, 5, 6).startsWith(6);
        assertThat(Set.of(order.get(1), order.get(2))).isNotEqualTo(Set.of(2, 3));
    }
}
