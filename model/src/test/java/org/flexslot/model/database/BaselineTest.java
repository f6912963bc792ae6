package org.flexslot.model.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.util.List;
import java.util.Map;
import org.flexslot.model.Buses;
import org.flexslot.model.Profile;
import org.flexslot.model.database.Baseline.Keep;
import org.junit.jupiter.api.Test;

class BaselineTest {
    private static Buses plain() {
        return new Buses().frame("E0", A, 1, 0, 1).signal("a", "E2", 8).frame("E2", A, 3, 0, 2);
    }

    private static Keep keep(Buses bus, Profile profile) {
        return Baseline.ofExport(bus.build(profile), true).keep();
    }

    @Test
    void onlyABusThatFlexslotDesignedIsMadeAnew() {
        assertThat(keep(plain(), Profile.SIGNALS)).isEqualTo(Keep.POSITIONS);
        assertThat(Baseline.ofExport(plain().build(Profile.SIGNALS), false).keep())
                .isEqualTo(Keep.WHOLE_BUS);
    }

    @Test
    void aFramesOwnNameWouldBeLost() {
        assertThat(keep(plain().frame("Doors", "E2", A, new FrameTiming(4, 0, 1)), Profile.SIGNALS))
                .isEqualTo(Keep.WHOLE_BUS);
    }

    @Test
    void aFrameWithoutSignalsWouldBeLostOutsideAKeySlot() {
        assertThat(keep(new Buses().frame("E0", A, 5, 0, 1), Profile.SIGNALS)).isEqualTo(Keep.WHOLE_BUS);
    }

    @Test
    void aDynamicFrameWouldBeLostUnlessEventsAreScheduled() {
        assertThat(keep(plain().frame("E2", A, 11, 0, 1), Profile.SIGNALS)).isEqualTo(Keep.WHOLE_BUS);
        assertThat(keep(plain().frame("E2", A, 11, 0, 1), Profile.AUTOSAR)).isEqualTo(Keep.POSITIONS);
    }

    @Test
    void layoutsAreOfTheMessagesInBothSegments() {
        Buses bus = plain().signal("e", "E2", 3)
                .inMessage("Event", -1)
                .frame("E2", A, 12, 1, 4)
                .signal("b", "E2", 9)
                .inMessage("Cyclic", 31)
                .frame("E2", A, 4, 0, 4)
                .frame("E2", A, 4, 2, 4);
        Baseline baseline = Baseline.ofExport(bus.build(Profile.AUTOSAR), true);
        assertThat(baseline.layouts())
                .containsExactly(
                        new PduLayout("Cyclic", 2, 2, List.of(new PduLayout.Member("b", 9, 0, false))),
                        new PduLayout("Event", 2, 4, List.of(new PduLayout.Member("e", 3, 0, false))));
        assertThat(baseline.events()).isEqualTo(Map.of("Event", Map.of(A, new FrameTiming(12, 1, 4))));
    }

    @Test
    void aRenamedSenderStillSendsItsOriginals() {
        Baseline baseline = Baseline.ofExport(plain().frame("GW", B, 4, 0, 2).build(Profile.SIGNALS), true)
                .renamed(Map.of("a", "Angle", "E2", "Steering", "E3", "E0"));
        Deployment segment = FramePlaces.of(baseline.bus(), baseline.gateway());
        assertThat(segment.places())
                .extracting(p -> baseline.bus().signal(p.signal()).name(), segment::senderName, SignalPlace::isImage)
                .containsExactly(tuple("Angle", "Steering", false), tuple("Angle", "GW", true));
        assertThat(baseline.wirings().keySet()).containsExactly("E0", "E1", "Steering", "E3");
    }
}
