package org.flexslot.formats.diff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Buses;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.junit.jupiter.api.Test;

class DifferenceTest {
    private static Difference whole(Buses before, Buses after) {
        return Difference.between(Version.of(before.build(Profile.AUTOSAR)), Version.of(after.build(Profile.AUTOSAR)));
    }

    /** As a schedule.json and an export compare. */
    private static Difference listed(Buses before, Buses after) {
        return Difference.between(
                Version.of(new Baseline(
                        before.build(Profile.AUTOSAR), "GW", Baseline.Keep.POSITIONS, Baseline.Detail.PLACES_AND_ENDS)),
                Version.of(after.build(Profile.AUTOSAR)));
    }

    private static Buses signal() {
        return new Buses().signal("a", "E2", 8);
    }

    @Test
    void aMovedImageConcernsTheGatewayAndItsReceiver() {
        Buses before = signal().frame("E2", A, 3, 0, 2).frame("GW", B, 4, 0, 2);
        Buses after = signal().frame("E2", A, 3, 0, 2).frame("GW", B, 5, 0, 2);
        String moved = "~ place of a on B: bit 0 of slot 4, cycle 0/2 -> bit 0 of slot 5, cycle 0/2";

        assertThat(whole(before, after).details())
                .contains(
                        moved,
                        "- frame in B slot 4, cycle 0/2: Frame_B4_0_2 from GW, 4 bytes",
                        "+ frame in B slot 5, cycle 0/2: Frame_B5_0_2 from GW, 4 bytes");
        assertThat(whole(before, after).nodes()).containsExactly("E3", "GW");
        assertThat(listed(before, after).details()).containsExactly(moved);
        assertThat(listed(before, after).nodes()).containsExactly("E3", "GW");
        assertThat(listed(before, after).overview())
                .containsExactly("~ ECU E2: a moved on B", "~ ECU E3: receives a", "~ ECU GW: receives a");
    }

    @Test
    void aScheduleSaysNothingOfTheFramesThatMakeUpAPlace() {
        Buses one = signal().frame("Doors", "E2", A, new FrameTiming(3, 0, 2));
        Buses two = signal().frame("E2", A, 3, 0, 4).frame("E2", A, 3, 2, 4);

        assertThat(listed(one, two).isEmpty()).isTrue();
        assertThat(listed(one, two).caveats()).singleElement().asString().contains("not compared");
        assertThat(whole(one, two).details()).isNotEmpty().noneMatch(line -> line.contains("place of"));
        assertThat(whole(one, two).nodes()).containsExactly("E2");
    }

    @Test
    void aScheduleHasUpdateBitsCopiesAndDynamicFrames() {
        Buses before = signal().inMessage("P", 31)
                .frame("E2", A, 3, 0, 1)
                .signal("e", "E3", 8)
                .inMessage("Q", -1)
                .frame("E3", B, 11, 0, 1);
        Buses after = signal().inMessage("P", 30)
                .frame("E2", A, 3, 0, 1)
                .frame("E2", A, 8, 0, 1)
                .signal("e", "E3", 8)
                .inMessage("Q", -1)
                .frame("E3", B, 12, 0, 1);

        assertThat(listed(before, after).details())
                .containsExactly(
                        "~ place of PDU P on A: bit 0 of slot 3, cycle 0/1, update bit 31 -> bit 0 of slot 3, cycle 0/1, update bit 30; bit 0 of slot 8, cycle 0/1, update bit 30",
                        "~ place of PDU Q on B: bit 0 of slot 11, cycle 0/1 -> bit 0 of slot 12, cycle 0/1");
        assertThat(listed(before, after).overview()).endsWith("~ PDU P of E2: moved on A", "~ PDU Q of E3: moved on B");
    }

    @Test
    void aLongerSignalInANewMessageConcernsBothEnds() {
        Difference difference = whole(signal(), new Buses().signal("a", "E2", 9).inMessage("P", -1));

        assertThat(difference.details())
                .contains("~ length of a: 8 bits -> 9 bits", "+ PDU P: 2 bytes", "+ a in PDU P: bit 0");
        assertThat(difference.nodes()).containsExactly("E2", "E3");
    }

    @Test
    void parametersAreComparedAsNumbers() {
        assertThat(Difference.between(withDrift("2.0"), withDrift("2")).isEmpty())
                .isTrue();
        assertThat(Difference.between(withDrift("2.0"), withDrift("3")).overview())
                .containsExactly("~ ECU E0: MAX-DRIFT changed from 2 to 3");
    }

    private static Version withDrift(String value) {
        Database bus = signal().frame("E2", A, 3, 0, 2).build(Profile.SIGNALS);
        List<Node> nodes = new ArrayList<>(bus.nodes());
        nodes.set(0, nodes.get(0).withParameters(Map.of("MAX-DRIFT", value)));
        return Version.of(bus.withNodes(nodes));
    }
}
