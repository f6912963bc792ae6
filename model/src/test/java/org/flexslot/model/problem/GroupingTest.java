package org.flexslot.model.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import org.flexslot.model.Networks;
import org.flexslot.model.Profile;
import org.flexslot.model.VariantSet;
import org.flexslot.model.Wiring;
import org.junit.jupiter.api.Test;

class GroupingTest {
    /** s0 is a PDU already. */
    private static final Problem PROBLEM = Problem.of(withPdus(new Networks(64, 4)
                    .signal(2, 16, 1)
                    .signal(2, 5, 2, 3)
                    .signal(2, 9, 2, 0)
                    .signal(3, 8, 2)
                    .build()))
            .withLoose(new Loose(3, List.of("E2_10ms_1")));

    private static final Grouping.Group OF_E3 = new Grouping.Group(1, List.of(3), List.of(0));

    private static Network withPdus(Network network) {
        return network.withBus(network.bus().withProfile(Profile.AUTOSAR));
    }

    private static Grouping with(int bytes, List<Integer> members, List<Integer> positions) {
        return new Grouping(List.of(new Grouping.Group(bytes, members, positions), OF_E3));
    }

    @Test
    void aPduAsksForAllThatItsSignalsDoAndTakesAFreeName() {
        Grouping grouping = with(2, List.of(2, 1), List.of(0, 9));
        assertThat(grouping.suits(PROBLEM)).isTrue();
        Problem grouped = grouping.applyTo(PROBLEM);
        assertThat(grouped.loose()).isEqualTo(Loose.NONE);
        assertThat(grouped.network().transmissions())
                .extracting(Transmission::name)
                .containsExactly("s0", "E2_10ms_2", "E3_10ms_1");
        assertThat(grouped.network().transmission(1))
                .isEqualTo(new Transmission(
                        "E2_10ms_2",
                        2,
                        List.of(0, 3),
                        16,
                        Cadence.of(2, 0, 2),
                        false,
                        VariantSet.of(0),
                        Transmission.Alignment.WITHIN_BYTES));
    }

    @Test
    void itDoesNotSuitIfASignalIsLostOrMisplaced() {
        assertThat(List.of(
                        with(2, List.of(2), List.of(0)),
                        with(2, List.of(2, 1), List.of(0, 8)),
                        with(2, List.of(2, 1), List.of(0, 12)),
                        with(8, List.of(2, 1), List.of(0, 9)),
                        with(4, List.of(0, 2, 1), List.of(16, 0, 9)),
                        new Grouping(List.of(new Grouping.Group(3, List.of(1, 2, 3), List.of(0, 5, 16))))))
                .noneMatch(grouping -> grouping.suits(PROBLEM));
    }

    @Test
    void onlySignalsThatShareNoVariantMayShareBits() {
        Problem problem = Problem.of(new Networks(16, 4)
                        .signal(2, 8, 1, 0)
                        .in(0)
                        .signal(2, 8, 1, 3)
                        .in(1)
                        .signal(2, 8, 1, 0)
                        .in(0, 1)
                        .build())
                .withLoose(new Loose(3, List.of()));
        Function<List<Integer>, Grouping> at =
                positions -> new Grouping(List.of(new Grouping.Group(2, List.of(0, 1, 2), positions)));
        assertThat(at.apply(List.of(0, 0, 8)).suits(problem)).isTrue();
        assertThat(at.apply(List.of(0, 8, 8)).suits(problem)).isFalse();

        Network grouped = at.apply(List.of(0, 0, 8)).applyTo(problem).network();
        Assignment apart = new Assignment(List.of(Wiring.AB, Wiring.AB, Wiring.A, Wiring.B));
        assertThat(grouped.forwardedIn(grouped.transmission(0), apart))
                .as("E3 reads it in one variant")
                .isEqualTo(VariantSet.of(1));
    }
}
