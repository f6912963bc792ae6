package org.flexslot.model.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.util.ArrayList;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleCheckTest {
    private static final Network NETWORK = new Networks(80, 4)
            .signal(2, 8, 2, 3)
            .signal(0, 8, 1, 1)
            .faultTolerant()
            .signal(2, 70, 4)
            .build();
    private static final Assignment WIRED = new Assignment(List.of(Wiring.AB, Wiring.AB, Wiring.A, Wiring.B));
    private static final List<KeySlot> KEYS = List.of(new KeySlot(0, 1), new KeySlot(1, 2));
    private static final List<Placement> VALID = List.of(
            NETWORK.placement(0, 2, A, 3, 0, 64),
            NETWORK.placement(0, NETWORK.gateway(), B, 4, 0, 0),
            NETWORK.placement(1, 0, A, 1, 0, 0),
            NETWORK.placement(1, 0, B, 1, 0, 0),
            NETWORK.placement(2, 2, A, 3, 1, 0));

    @Test
    void acceptsAValidSchedule() {
        assertThat(rules(NETWORK, WIRED, KEYS, VALID)).isEmpty();
    }

    @ParameterizedTest(name = "{7}: {8}")
    @CsvSource({
        "4, 2, 2, B, 3, 1, 0, R2, a channel that the sender is not on",
        "4, 2, 3, A, 5, 1, 0, R2, another sender",
        "1, 0, 4, B, 3, 0, 0, R4, an image at the same time",
        "3, 1, 0, B, 1, 0, 8, R5, twins apart",
        "4, 2, 2, A, 5, 4, 0, R6, a base cycle past the period",
        "4, 2, 2, A, 3, 2, 0, R7, an overlap in a later cycle and the second word",
        "4, 2, 2, A, 3, 1, 11, R7, past the end of the frame",
        "4, 2, 2, A, 1024, 1, 0, R7, past the last slot id",
        "4, 2, 2, A, 0, 1, 0, R7, before the first slot id",
        "4, 2, 2, A, 2, 1, 0, R8, in the key slot of another ECU"
    })
    void namesTheBrokenRule(
            int replaced,
            int transmission,
            int sender,
            Channel channel,
            int slot,
            int cycle,
            int offset,
            String rule,
            String why) {
        List<Placement> placements = new ArrayList<>(VALID);
        placements.set(replaced, NETWORK.placement(transmission, sender, channel, slot, cycle, offset));
        assertThat(rules(NETWORK, WIRED, KEYS, placements)).as(why).containsOnly(rule);
    }

    @Test
    void missesNoMissingPlacement() {
        for (Placement missing : VALID) {
            assertThat(rules(
                            NETWORK,
                            WIRED,
                            KEYS,
                            VALID.stream().filter(p -> !p.equals(missing)).toList()))
                    .isNotEmpty();
        }
    }

    @Test
    void checksPinsAndKeySlots() {
        assertThat(rules(NETWORK.withRole(2, Role.PINNED_B), WIRED, KEYS, VALID))
                .containsOnly("R1");
        assertThat(rules(NETWORK, WIRED, KEYS.subList(0, 1), VALID)).containsOnly("R9");
    }

    @Test
    void sendersShareASlotOnlyAcrossVariantsOrUnderProtocol3() {
        Assignment together = new Assignment(List.of(Wiring.AB, Wiring.AB, Wiring.A, Wiring.A));
        List<Placement> shared = List.of(NETWORK.placement(0, 2, A, 3, 0, 0), NETWORK.placement(1, 3, A, 3, 1, 0));
        Network plain = new Networks(8, 4).signal(2, 8, 2).signal(3, 8, 2).build();
        assertThat(rules(plain, together, KEYS, shared)).containsOnly("R8");
        assertThat(rules(plain.withBus(plain.bus().withProtocol(Protocol.V3_0)), together, KEYS, shared))
                .isEmpty();
        assertThat(rules(
                        new Networks(8, 4).signal(2, 8, 2).signal(3, 8, 2).in(1).build(), together, KEYS, shared))
                .isEmpty();
    }

    private static List<String> rules(
            Network network, Assignment assignment, List<KeySlot> keys, List<Placement> placements) {
        return ScheduleCheck.check(network, new Schedule(assignment, keys, placements)).stream()
                .map(fault -> fault.rule().name())
                .toList();
    }
}
