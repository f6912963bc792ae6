package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;
import static org.flexslot.model.check.TestBus.key;

import java.util.List;
import org.flexslot.model.Profile;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules about nodes, key slots and the bus as a whole. */
class ValidatorTest {
    private final TestBus bus = new TestBus(Profile.SIGNALS);

    @Test
    void aBusWithoutTrafficBreaksNoRule() {
        assertThat(bus.faults()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "FREE,A,true",
        "FREE,B,true",
        "FREE,AB,false",
        "FREE,,false",
        "COMMON,AB,true",
        "COMMON,A,false",
        "PINNED_A,A,true",
        "PINNED_A,B,false",
        "PINNED_B,B,true",
        "PINNED_B,A,false"
    })
    void aNodeIsWiredAsItsRoleAllows(Role role, Wiring wiring, boolean isValid) {
        assertThat(bus.node("Left", role, wiring).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.R1, "Left")));
    }

    @Test
    void aNodeOfTheInputMustBeOnTheBus() {
        assertThat(bus.faultsAgainst(new TestBus(Profile.SIGNALS).node("Extra", Role.FREE, Wiring.A)))
                .containsExactly(key(Rule.R1, "Extra"));
    }

    @Test
    void aNodeOfAnotherVariantNeedNotBe() {
        TestBus wanted = new TestBus(Profile.SIGNALS)
                .variants("Base", "Sport")
                .node("Extra", Role.FREE, Wiring.A)
                .fitted("Extra", 1);
        assertThat(bus.variants("base").faultsAgainst(wanted)).isEmpty();
        assertThat(bus.variants("Sport").faultsAgainst(wanted)).containsExactly(key(Rule.R1, "Extra"));
    }

    @Test
    void oneChannelMayBeCalledBAndNeedsNoKeySlots() {
        assertThat(bus.singleChannel(Wiring.B).faults()).isEmpty();
        assertThat(bus.singleChannel(Wiring.A).faults()).isEmpty();
        assertThat(bus.node("Right", Role.FREE, Wiring.B).faults()).containsExactly(key(Rule.R1, "Right"));
    }

    @Test
    void theBusHasAVariantOfTheInput() {
        assertThat(bus.variants("Van").faultsAgainst(new TestBus(Profile.SIGNALS).variants("Base")))
                .containsExactly(key(Rule.R2, ""));
    }

    @Test
    void onlyAnExistingBusCarriesSignalsThatTheInputLacks() {
        TestBus wanted = new TestBus(Profile.SIGNALS);
        bus.signal("x", "Left").send("x", "Left", A, 4, 0, 2);
        assertThat(bus.faultsAgainst(wanted)).containsExactly(key(Rule.R2, "x"));
        bus.settings(old -> old.withProfile(Profile.SIGNALS.withSegment(new Segment.Existing(10, List.of(), 100, 64))));
        assertThat(bus.faultsAgainst(wanted)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"7,true", "8,true", "9,false"})
    void aSignalHasAllItsBits(int wantedBits, boolean isValid) {
        TestBus wanted = new TestBus(Profile.SIGNALS).signal("x", "Left").bits(wantedBits);
        bus.signal("x", "Left").send("x", "Left", A, 4, 0, 2);
        assertThat(bus.faultsAgainst(wanted)).isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "x")));
        assertThat(Validator.undelivered(wanted.database(), bus.database())).hasSize(isValid ? 0 : 1);
    }

    @ParameterizedTest
    @CsvSource({"1023,true", "1024,false"})
    void slotIdsEndAt1023(int slot, boolean isValid) {
        bus.parameters.remove(ProtocolParameters.STATIC_SLOTS);
        bus.signal("x", "Left").send("x", "Left", A, slot, 0, 2);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.R7, "")));
        assertThat(Validator.checkAnyLength(bus.database(), bus.database())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"6,true", "7,false"})
    void noSlotIsPastAFixedSegment(int slot, boolean isValid) {
        bus.settings(old -> old.withProfile(Profile.SIGNALS.withSegment(new Segment.ToDesign(6, List.of()))));
        bus.signal("x", "Left").send("x", "Left", A, slot, 0, 2);
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.P7, "")));
        assertThat(Validator.checkAnyLength(bus.database(), bus.database())).isEmpty();
    }

    @Test
    void twoNodesOnBothChannelsHaveKeySlots() {
        assertThat(bus.node("GW", Role.GATEWAY, Wiring.AB).faults()).isEmpty();
        assertThat(bus.node("Two", Role.COMMON, Wiring.AB)
                        .keySlot("Left", 2, true)
                        .faults())
                .containsExactly(key(Rule.R9, ""));
    }

    @Test
    void aKeySlotIsASlotIdOfItsOwn() {
        assertThat(bus.keySlot("GW", 0, true).faults()).containsExactly(key(Rule.R9, "GW"));
        assertThat(bus.keySlot("GW", 2, true).faults())
                .containsExactlyInAnyOrder(key(Rule.R9, "GW"), key(Rule.R8, "A2"), key(Rule.R8, "B2"));
    }

    @Test
    void undeliveredSignalsAreJudgedWithoutTheGatewaysDelay() {
        TestBus pdus =
                new TestBus(TestBus.PDUS).signal("early", "Left", "Right").signal("lost", "Left", "Right");
        pdus.send("early", "Left", A, 4, 0, 2).send("early", "GW", B, 5, 0, 2).send("lost", "Left", A, 6, 0, 2);
        assertThat(pdus.faults()).containsExactlyInAnyOrder(key(Rule.P4, "early"), key(Rule.R3, "lost"));
        assertThat(Validator.undelivered(pdus.database(), pdus.database())).containsExactly("lost");
    }

    @Test
    void aFaultsKeyLeavesOutItsFigures() {
        assertThat(Fault.of(Rule.P6, "Left", "needs 3").key())
                .isEqualTo(Fault.of(Rule.P6, "Left", "needs 4").key())
                .isNotEqualTo(Fault.of(Rule.P6, "Right", "needs 3").key());
    }
}
