package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Channel.A;
import static org.flexslot.model.Channel.B;
import static org.flexslot.model.check.TestBus.key;

import java.util.List;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Channel;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.FrameTiming;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResourcesTest {
    private final TestBus bus = new TestBus(TestBus.PDUS);

    @Test
    void threeColdStartNodesHaveAFrameInTheirKeySlotOnEveryChannel() {
        startedByOneAndTwo();
        assertThat(bus.faults()).containsExactly(key(Rule.P5, ""));
        assertThat(bus.frame("GW", A, new FrameTiming(3, 0, 1)).faults()).containsExactly(key(Rule.P5, ""));
        assertThat(bus.frame("GW", B, new FrameTiming(4, 0, 1)).faults()).containsExactly(key(Rule.P5, ""));
        assertThat(bus.frame("GW", B, new FrameTiming(3, 0, 1)).faults()).isEmpty();
    }

    @Test
    void aNodeThatOnlySynchronisesDoesNotCount() {
        startedByOneAndTwo();
        inKeySlot("GW", 3);
        assertThat(bus.keySlot("GW", 3, false).faults()).containsExactly(key(Rule.P5, ""));
    }

    @Test
    void eachVariantNeedsItsOwn() {
        startedByOneAndTwo();
        inKeySlot("GW", 3);
        assertThat(bus.variants("Base", "Sport").fitted("Two", 0).faults()).containsExactly(key(Rule.P5, "Sport"));
    }

    @Test
    void aVariantOfFewerNodesNeedsThemAll() {
        startedByOneAndTwo();
        bus.variants("Base", "Sport").fitted("Left", 1).fitted("Right", 1).fitted("GW", 1);
        assertThat(bus.faults()).containsExactly(key(Rule.P5, "Sport"));
    }

    @ParameterizedTest
    @CsvSource({"true,2,true", "true,1,false", "false,3,true", "false,2,false"})
    void aNodeNeedsABufferForEachSlotOrEachTriggering(boolean reuse, int buffers, boolean isValid) {
        threeFramesInTwoSlots(new BufferLimits(0, List.of(new BufferLimits.OfNode("Left", buffers)), reuse));
        assertThat(bus.faults()).isEqualTo(isValid ? List.of() : List.of(key(Rule.P6, "Left")));
    }

    @Test
    void receiversAndDynamicFramesCountToo() {
        threeFramesInTwoSlots(new BufferLimits(2, List.of(), true));
        assertThat(bus.faults()).isEmpty();
        assertThat(bus.frame("Two", B, new FrameTiming(11, 0, 1)).readBy("One").faults())
                .containsExactly(key(Rule.P6, "One"));
        assertThat(BufferUse.of(bus.database()))
                .contains(new BufferUse("One", 3, 4), new BufferUse("Two", 1, 1), new BufferUse("Right", 0, 0));
    }

    @Test
    void onlyTheBusiestVariantCounts() {
        bus.variants("Base", "Sport").frame("Left", A, new FrameTiming(4, 0, 1)).frameIn(0);
        bus.frame("Left", A, new FrameTiming(5, 0, 1))
                .frameIn(1)
                .frame("Left", A, new FrameTiming(6, 0, 1))
                .frameIn(1);
        assertThat(BufferUse.of(bus.database())).contains(new BufferUse("Left", 2, 2));
    }

    @ParameterizedTest
    @CsvSource({"A,4,true", "A,5,false", "A,6,false", "A,7,true", "B,5,true"})
    void reservedSlotsStayFree(Channel channel, int slot, boolean isValid) {
        Segment segment = new Segment.ToDesign(0, List.of(new Segment.Reserved(Wiring.A, 5, 6)));
        bus.settings(old -> old.withProfile(TestBus.PDUS.withSegment(segment)));
        assertThat(bus.frame("One", channel, new FrameTiming(slot, 0, 1)).faults())
                .isEqualTo(isValid ? List.of() : List.of(key(Rule.P7, "One")));
    }

    private void startedByOneAndTwo() {
        bus.settings(old -> old.withProfile(TestBus.pdus(true, 3, 0)));
        inKeySlot("One", 1);
        inKeySlot("Two", 2);
    }

    private void inKeySlot(String node, int slot) {
        Channel.BOTH.forEach(channel -> bus.frame(node, channel, new FrameTiming(slot, 0, 1)));
    }

    private void threeFramesInTwoSlots(BufferLimits limits) {
        bus.settings(old -> old.withProfile(TestBus.PDUS.withBuffers(limits)));
        bus.frame("Left", A, new FrameTiming(4, 0, 2)).readBy("One");
        bus.frame("Left", A, new FrameTiming(4, 1, 2)).readBy("One");
        bus.frame("Left", A, new FrameTiming(5, 0, 1)).readBy("One");
    }
}
