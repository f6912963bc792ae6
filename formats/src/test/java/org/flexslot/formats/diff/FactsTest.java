package org.flexslot.formats.diff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.util.List;
import java.util.Map;
import org.flexslot.model.Buses;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.FrameTiming;
import org.junit.jupiter.api.Test;

class FactsTest {
    private static Facts whole(Buses bus) {
        return Facts.of(bus.build(Profile.AUTOSAR));
    }

    private static Facts schedule(Buses bus) {
        return Facts.ofSchedule(Baseline.ofExport(bus.build(Profile.AUTOSAR), true));
    }

    private static Buses signal() {
        return new Buses().signal("a", "E2", 8);
    }

    @Test
    void aMovedImageConcernsTheGatewayAndItsReceiver() {
        Buses before = signal().frame("E2", A, 3, 0, 2).frame("GW", B, 4, 0, 2);
        Buses after = signal().frame("E2", A, 3, 0, 2).frame("GW", B, 5, 0, 2);
        Facts.Difference difference = whole(before).to(whole(after));
        assertThat(difference.lines())
                .contains(
                        "~ place of a on B: bit 0 of slot 4, cycle 0/2 -> bit 0 of slot 5, cycle 0/2",
                        "- frame in B slot 4, cycle 0/2: Frame_B4_0_2 from GW, 4 bytes",
                        "+ frame in B slot 5, cycle 0/2: Frame_B5_0_2 from GW, 4 bytes");
        assertThat(difference.nodes()).containsExactly("E3", "GW");
        Facts.Difference listed = schedule(before).to(schedule(after));
        assertThat(listed.lines())
                .containsExactly(
                        "~ place of a on B: 8 bits at 0 of slot 4, cycle 0/2 -> 8 bits at 0 of slot 5, cycle 0/2");
        assertThat(listed.nodes()).containsExactly("GW");
    }

    @Test
    void aScheduleSaysNothingOfTheFramesThatMakeUpAPlace() {
        Buses one = signal().frame("Doors", "E2", A, new FrameTiming(3, 0, 2));
        Buses two = signal().frame("E2", A, 3, 0, 4).frame("E2", A, 3, 2, 4);
        assertThat(schedule(one).to(schedule(two)).lines()).isEmpty();
        assertThat(whole(one).to(whole(two)).lines()).isNotEmpty().noneMatch(line -> line.contains("place of"));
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
        assertThat(schedule(before).to(schedule(after)).lines())
                .containsExactly(
                        "~ place of a on A: 8 bits at 0 of slot 3, cycle 0/1 -> 8 bits at 0 of slot 3, cycle 0/1; 8 bits at 0 of slot 8, cycle 0/1",
                        "~ update bit of P on A: 31 -> 30",
                        "~ dynamic frame of Q on B: slot 11, cycle 0/1 -> slot 12, cycle 0/1",
                        "+ update bit of P#2 on A: 30");
    }

    @Test
    void aLongerSignalInANewMessageConcernsBothEnds() {
        Facts.Difference difference =
                whole(signal()).to(whole(new Buses().signal("a", "E2", 9).inMessage("P", -1)));
        assertThat(difference.lines())
                .containsExactly(
                        "~ signal a: 8 bits from E2 -> 9 bits from E2", "+ PDU P: 2 bytes", "+ a in PDU P: bit 0");
        assertThat(difference.nodes()).containsExactly("E2", "E3");
    }

    @Test
    void parametersAreComparedAsNumbers() {
        assertThat(withDrift("2.0").to(withDrift("2")).lines()).isEmpty();
        assertThat(withDrift("2.0").to(withDrift("3")).lines()).containsExactly("~ MAX-DRIFT of E0: 2 -> 3");
    }

    private static Facts withDrift(String value) {
        Database bus = new Buses().build(Profile.SIGNALS);
        return Facts.of(bus.withNodes(List.of(bus.nodes().get(0).withParameters(Map.of("MAX-DRIFT", value)))));
    }
}
