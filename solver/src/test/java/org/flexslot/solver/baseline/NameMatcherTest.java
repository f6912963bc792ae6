package org.flexslot.solver.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexslot.model.Buses;
import org.flexslot.model.InputException;
import org.flexslot.model.Networks;
import org.flexslot.model.Profile;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.junit.jupiter.api.Test;

class NameMatcherTest {
    private static final Network TWO =
            new Networks(32, 4).signal(2, 8, 2, 3).signal(2, 8, 2).build();
    private static final Network PDUS = TWO.withBus(TWO.bus().withProfile(Profile.AUTOSAR));

    private static Baseline baseline(Buses bus, String... variants) {
        return Baseline.ofExport(bus.build(Profile.SIGNALS, variants), true);
    }

    @Test
    void findsSignalsImagesAndEcusAndLeavesOutWhatIsGone() {
        Buses bus = new Buses()
                .signal("gone", "E2", 8)
                .frame("E2", A, 5, 0, 1)
                .signal("s0", "E2", 8)
                .frame("E2", A, 3, 1, 2)
                .frame("GW", B, 4, 1, 2);
        assertThat(NameMatcher.match(TWO, 2, baseline(bus)))
                .isEqualTo(new OldPositions(
                        Map.of(0, Wiring.AB, 1, Wiring.AB, 2, Wiring.A, 3, Wiring.B),
                        List.of(new KeySlot(0, 1), new KeySlot(1, 2)),
                        List.of(new Placement(0, 2, false, A, 3, 1, 0), new Placement(0, 4, true, B, 4, 1, 0)),
                        Set.of()));
    }

    @Test
    void transmissionsPastTheWholeOnesAreNotMatched() {
        Baseline both = baseline(new Buses()
                .signal("s0", "E2", 8)
                .frame("E2", A, 3, 0, 2)
                .signal("s1", "E2", 8)
                .frame("E2", A, 3, 1, 2));
        assertThat(NameMatcher.match(TWO, 2, both).placements())
                .extracting(Placement::transmission)
                .containsExactly(0, 1);
        assertThat(NameMatcher.match(TWO, 1, both).placements())
                .extracting(Placement::transmission)
                .containsExactly(0);
    }

    @Test
    void ofSeveralPlacesTheMostFrequentCounts() {
        Buses bus = new Buses()
                .signal("s0", "E2", 8)
                .frame("E2", A, 3, 0, 4)
                .frame("E2", A, 5, 1, 4)
                .frame("E2", A, 5, 3, 4);
        assertThat(NameMatcher.match(TWO, 2, baseline(bus)).placements())
                .containsExactly(new Placement(0, 2, false, A, 5, 1, 0));
    }

    @Test
    void aNameMayLoseItsMessagesPrefixButNotItsSender() {
        Buses bus = new Buses()
                .signal("M.s0", "E2", 8)
                .frame("E2", A, 3, 0, 2)
                .signal("M.s1", "E3", 8)
                .frame("E3", B, 3, 0, 2);
        assertThat(NameMatcher.match(TWO, 2, baseline(bus)).placements())
                .extracting(Placement::transmission)
                .containsExactly(0);
    }

    @Test
    void whatIsLongerFasterOrInMoreVariantsHasGrown() {
        Networks now = new Networks(32, 4);
        for (int s = 0; s < 5; s++) {
            now.signal(2, 8, 2).in(0, 1);
        }
        Buses then = new Buses()
                .signal("s0", "E2", 7)
                .frame("E2", A, 3, 0, 2)
                .signal("s1", "E2", 8)
                .frame("E2", A, 4, 0, 4)
                .signal("s2", "E2", 8, 0)
                .frame("E2", A, 5, 0, 2)
                .signal("s3", "E2", 9)
                .frame("E2", A, 6, 0, 1)
                .signal("s4", "E2", 0)
                .frame("E2", A, 7, 0, 0);
        OldPositions old = NameMatcher.match(now.build(), 5, baseline(then, "V1", "V0"));
        assertThat(old.placements()).hasSize(5);
        assertThat(old.changed()).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    void aPdusPlacesAreItsCopiesByRisingSlot() {
        Transmission pdu = PDUS.transmission(0);
        Network twice = PDUS.withTransmissions(List.of(pdu, pdu.asCopy(1)));
        Buses bus = new Buses()
                .signal("a", "E2", 8)
                .inMessage("s0", 31)
                .frame("E2", A, 9, 0, 1)
                .frame("E2", A, 3, 0, 1);
        assertThat(NameMatcher.match(twice, 2, baseline(bus)).placements())
                .extracting(Placement::transmission, Placement::slot, Placement::updateBit)
                .containsExactly(tuple(0, 3, 31), tuple(1, 9, 31));
    }

    @Test
    void aBaselineThatCannotServeIsRefused() {
        Baseline other = baseline(new Buses().signal("other", "E2", 8).frame("E2", A, 3, 0, 1));
        Baseline broken = baseline(new Buses().signal("s0", "E2", 8).frame("E2", A, 0, 0, 1));
        assertThatThrownBy(() -> BaselineFit.of(TWO, 2, other))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("none of the input's signals");
        assertThatThrownBy(() -> BaselineFit.of(PDUS, 2, other))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no PDUs to keep");
        assertThatThrownBy(() -> BaselineFit.of(TWO, 2, broken))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("in slot 0");
    }
}
