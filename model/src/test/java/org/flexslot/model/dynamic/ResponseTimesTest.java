package org.flexslot.model.dynamic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;

import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cycle lasts 1,000 us, a minislot 10 and the gateway 300. */
class ResponseTimesTest {
    private static final ResponseTimes.Clock CLOCK = new ResponseTimes.Clock(1000, 64, 10, 300);
    private static final ResponseTimes.Hop RARE = new ResponseTimes.Hop(100_000, -1);

    @ParameterizedTest
    @CsvSource({"1,1040", "4,4040", "64,64040"})
    void aLoneFrameWaitsForItsNextCycleAndIsSent(int repetition, double response) {
        assertThat(of(List.of(RARE), slot(A, 3, Cycles.of(repetition, 0), 4, 20, 0)))
                .containsExactly(response);
    }

    @Test
    void anEarlierFrameDelaysItByAllButOneOfItsMinislots() {
        assertThat(of(List.of(RARE, RARE), slot(A, 2, Cycles.ALL, 4, 20, 1), slot(A, 1, Cycles.ALL, 5, 20, 0)))
                .containsExactly(1050, 1080);
    }

    @Test
    void framesOfOtherChannelsAndCyclesDoNot() {
        assertThat(of(
                        List.of(RARE, RARE, RARE),
                        slot(B, 1, Cycles.ALL, 9, 20, 0),
                        slot(A, 1, Cycles.of(2, 1), 9, 20, 1),
                        slot(A, 2, Cycles.of(2, 0), 4, 20, 2))[2])
                .isEqualTo(2040);
    }

    @Test
    void ofFramesThatShareAnIdOnlyTheLongestCounts() {
        assertThat(of(
                        List.of(RARE, RARE, RARE),
                        slot(A, 1, Cycles.of(2, 0), 5, 20, 0),
                        slot(A, 1, Cycles.of(2, 1), 8, 20, 1),
                        slot(A, 2, Cycles.ALL, 4, 20, 2))[2])
                .isEqualTo(1110);
    }

    @ParameterizedTest
    @CsvSource({"5,1040", "6,Infinity"})
    void aFrameMustStartByItsLatestMinislot(int index, double response) {
        assertThat(of(List.of(RARE), slot(A, index, Cycles.ALL, 4, 5, 0))).containsExactly(response);
    }

    @Test
    void aPduWithoutAFrameNeverArrives() {
        assertThat(of(List.of(RARE))).containsExactly(ResponseTimes.UNBOUNDED);
    }

    /** The earlier frame pushes it out of the cycle each time that it is sent. */
    @ParameterizedTest
    @CsvSource({"100000,2070", "2500,2070", "1600,3070", "1000,Infinity", "0,Infinity"})
    void aDisplacedFrameLosesACycleForEachRequestBeforeIt(long gap, double response) {
        assertThat(of(
                        List.of(new ResponseTimes.Hop(gap, -1), RARE),
                        slot(A, 1, Cycles.ALL, 10, 20, 0),
                        slot(A, 2, Cycles.ALL, 4, 5, 1)))
                .containsExactly(1100, response);
    }

    @Test
    void aFrameIsSentForEachOfItsPdus() {
        assertThat(of(List.of(RARE, RARE, RARE), slot(A, 1, Cycles.ALL, 10, 20, 0, 1), slot(A, 2, Cycles.ALL, 4, 5, 2)))
                .containsExactly(1100, 1100, 3070);
    }

    @Test
    void andInEveryCycleIfItHasNone() {
        assertThat(of(List.of(RARE), slot(A, 1, Cycles.ALL, 10, 20), slot(A, 2, Cycles.ALL, 4, 5, 0)))
                .containsExactly(ResponseTimes.UNBOUNDED);
    }

    @Test
    void anImageAddsItsOriginalAndTheGateway() {
        List<ResponseTimes.Hop> hops = List.of(RARE, new ResponseTimes.Hop(100_000, 0));
        ResponseTimes.Slot image = slot(B, 1, Cycles.of(2, 0), 4, 20, 1);
        assertThat(of(hops, slot(A, 1, Cycles.ALL, 4, 20, 0), image)).containsExactly(1040, 1040 + 300 + 2040);
        assertThat(of(hops, image)).containsOnly(ResponseTimes.UNBOUNDED);
    }

    private static double[] of(List<ResponseTimes.Hop> hops, ResponseTimes.Slot... slots) {
        return ResponseTimes.of(CLOCK, hops, List.of(slots));
    }

    private static ResponseTimes.Slot slot(
            Channel channel, int index, long cycles, int minislots, int latestTx, Integer... hops) {
        return new ResponseTimes.Slot(channel, index, cycles, minislots, latestTx, List.of(hops));
    }
}
