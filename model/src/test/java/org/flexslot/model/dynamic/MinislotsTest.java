package org.flexslot.model.dynamic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.Bus;
import org.flexslot.model.Protocol;
import org.flexslot.model.ProtocolParameters;
import org.flexslot.model.database.Cluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MinislotsTest {
    private final Map<String, String> parameters = new HashMap<>(Map.of(
            ProtocolParameters.STATIC_SLOTS,
            "10",
            ProtocolParameters.MINISLOTS,
            "40",
            ProtocolParameters.MINISLOT,
            "5"));

    @Test
    void whatTheClusterLeavesOpenIsTakenAtItsLongest() {
        assertThat(read(0)).contains(new Minislots(10, 40, 5, 0.1, 15, 2));
    }

    @Test
    void whatItStatesHolds() {
        parameters.putAll(Map.of(
                ProtocolParameters.MACROTICK,
                "1.5",
                ProtocolParameters.START_BITS,
                "9",
                ProtocolParameters.IDLE_PHASE,
                "0"));
        assertThat(read(5_000_000)).contains(new Minislots(10, 40, 7.5, 0.2, 9, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {ProtocolParameters.STATIC_SLOTS, ProtocolParameters.MINISLOTS, ProtocolParameters.MINISLOT})
    void thereAreNoneWithoutTheirStartNumberAndLength(String parameter) {
        parameters.remove(parameter);
        assertThat(read(0)).isEmpty();
    }

    @Test
    void norIfTheyTakeNoTime() {
        parameters.put(ProtocolParameters.MINISLOT, "0");
        assertThat(read(0)).isEmpty();
    }

    /** A frame has 93 bits and 20 for each word. It takes one minislot more than those fill, and the idle phase. */
    @ParameterizedTest
    @CsvSource({"0,3,38", "1,4,37", "10,4,37", "11,5,36", "254,29,12"})
    void aFrameTakesWholeWordsAndMustEndWithinTheSegment(int bytes, int length, int latestStart) {
        Minislots minislots = new Minislots(10, 40, 10, 0.1, 9, 1);
        assertThat(minislots.ofFrame(bytes)).isEqualTo(length);
        assertThat(minislots.latestStart(bytes)).isEqualTo(latestStart);
    }

    @Test
    void aFrameLongerThanTheSegmentNeverStarts() {
        assertThat(new Minislots(10, 20, 10, 0.1, 9, 1).latestStart(254)).isZero();
    }

    private Optional<Minislots> read(int bitRate) {
        return Minislots.of(Cluster.of("", new Bus(5000, 64, bitRate, Protocol.V2_1, false, false), "GW", parameters));
    }
}
