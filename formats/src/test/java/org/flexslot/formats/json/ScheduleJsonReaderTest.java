package org.flexslot.formats.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.flexslot.formats.Samples;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalPlace;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScheduleJsonReaderTest {
    private static final String BARE = """
            {"slots": 4, "lowerBound": 3, "status": "feasible", "ecuChannels": {"L": "A", "R": "B"}, "placements": [
              {"signal": "a", "sender": "GW", "channel": "B", "slot": 4, "cycle": 3, "offset": 0},
              {"signal": "a", "sender": "L", "channel": "A", "slot": 3, "cycle": 1, "offset": 5}]}
            """;
    private static final String PDUS = """
            {"formatVersion": 2, "slots": 3, "lowerBound": 3, "status": "optimal", "byteOrder": "big",
             "ecuChannels": {"L": "A"}, "settings": {"profile": "autosar"},
             "pdus": [{"pdu": "P", "sender": "L", "channel": "A", "slot": 3, "cycle": 1, "offset": 16, "bits": 16, "period": 2, "updateBit": 63}],
             "placements": [{"signal": "a", "sender": "L", "channel": "A", "slot": 3, "cycle": 1, "offset": 24, "bits": 4, "period": 2,
                             "pdu": "P", "position": 15, "byteOrder": "big"}],
             "staticSlots": 7, "minislots": 90, "latestTx": {"L": 80},
             "dynamicPdus": [{"pdu": "Q", "sender": "L", "channel": "A", "slot": 8, "cycle": 0, "offset": 0, "bits": 8, "period": 1}],
             "dynamicPlacements": [{"signal": "e", "sender": "L", "channel": "A", "slot": 8, "cycle": 0, "offset": 0, "bits": 8, "period": 1,
                                    "pdu": "Q", "position": 0, "byteOrder": "little"}]}
            """;

    @TempDir
    Path folder;

    private StoredSchedule read(String text) throws IOException {
        return Inputs.readSchedule(Files.writeString(folder.resolve("schedule.json"), text), new Settings());
    }

    private static Deployment places(Baseline baseline) {
        return FramePlaces.of(baseline.bus(), baseline.gateway());
    }

    @Test
    void version1GivesTheClusterTheNodesAndTheSignals() {
        Baseline baseline = Inputs.readSchedule(Samples.file("schedule-v1.json"), new Settings())
                .baseline();
        Database bus = baseline.bus();
        assertThat(baseline.keep()).isEqualTo(Baseline.Keep.POSITIONS);
        assertThat(List.of(
                        bus.cluster().cycleMicros(),
                        bus.cluster().payloadBits(),
                        bus.cluster().staticSlots()))
                .containsExactly(5000, 64, 3);
        assertThat(baseline.keySlots()).isEqualTo(Map.of("ESP", 1, "Engine", 2));
        assertThat(baseline.wirings()).hasSize(4).containsEntry("Dampers", Wiring.A);
        assertThat(bus.signals())
                .extracting(
                        Signal::name,
                        Signal::sender,
                        Signal::bits,
                        s -> s.timing().period(),
                        s -> bus.variantNames(s.variants()))
                .hasSize(4)
                .contains(tuple("Damping", "Dampers", 8, 5000L, List.of("Sport")));
        assertThat(baseline.layouts()).isEmpty();
    }

    @Test
    void whatAFileLeavesOutStaysUnknown() throws IOException {
        StoredSchedule stored = read(BARE);
        Deployment segment = places(stored.baseline());
        assertThat(stored.claims()).contains(new StoredSchedule.Claims(4, 3, "feasible"));
        assertThat(segment.database().cluster().cycleMicros()).isZero();
        assertThat(segment.database().signals())
                .extracting(Signal::sender, Signal::bits, s -> s.timing().period())
                .containsExactly(tuple("L", 0, Timing.UNKNOWN));
        assertThat(segment.places())
                .extracting(
                        segment::senderName,
                        SignalPlace::channel,
                        SignalPlace::slot,
                        SignalPlace::baseCycle,
                        SignalPlace::repetition,
                        SignalPlace::offset)
                .containsExactly(tuple("L", A, 3, 1, 0, 5), tuple("GW", B, 4, 3, 0, 0));
    }

    @Test
    void theSettingsMayAskForMoreStaticSlotsThanAreUsed() throws IOException {
        String fixed = BARE.replace("{\"slots\"", "{\"settings\": {\"static-slots\": \"20\"}, \"slots\"");
        assertThat(read(BARE).baseline().bus().cluster().staticSlots()).isEqualTo(4);
        assertThat(read(fixed).baseline().bus().cluster().staticSlots()).isEqualTo(20);
    }

    @Test
    void version2GivesThePdusOfBothSegments() throws IOException {
        Baseline baseline = read(PDUS).baseline();
        assertThat(baseline.layouts())
                .containsExactly(
                        new PduLayout("P", 2, 2, List.of(new PduLayout.Member("a", 4, 15, true))),
                        new PduLayout("Q", 1, 1, List.of(new PduLayout.Member("e", 8, 0, false))));
        assertThat(baseline.pduPlaces())
                .extracting(PduPlace::sender, PduPlace::offset, PduPlace::updateBit)
                .containsExactly(tuple("L", 16, 63));
        assertThat(places(baseline).places()).extracting(SignalPlace::offset).containsExactly(24);
        assertThat(baseline.events()).isEqualTo(Map.of("Q", Map.of(A, new FrameTiming(8, 0, 1))));
        assertThat(baseline.bus().cluster().parameters())
                .isEqualTo(Map.of(ProtocolParameters.STATIC_SLOTS, "7", ProtocolParameters.MINISLOTS, "90"));
        assertThat(baseline.bus().nodes().get(0).parameter(ProtocolParameters.LATEST_TX))
                .contains(80);
    }

    @Test
    void aSignalThatIsListedAwayFromItsPduIsInBothPlaces() throws IOException {
        assertThat(places(read(PDUS.replace("\"offset\": 24", "\"offset\": 40")).baseline())
                        .places())
                .extracting(SignalPlace::offset)
                .containsExactly(24, 40);
    }
}
