package org.flexslot.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BusTimingTest {
    @Test
    void slotLengthAgreesWithAPublishedCluster() {
        assertThat(BusTiming.slotLength(8, 0.1, 1.375, 2)).isEqualTo(24);
    }

    @Property(seed = "1", tries = 300)
    void theSegmentsOfAFittingScheduleAddUpToTheCycle(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Bus bus = Bus.of(1000 * random.nextInt(1, 17), 16 * random.nextInt(1, 128));
        int capacity = new BusTiming(bus, 0).slotCapacity();
        BusTiming timing = new BusTiming(bus, random.nextInt(capacity + 1));
        assertThat(timing.staticSlots() * timing.slotLength()
                        + timing.minislots() * timing.minislotLength()
                        + timing.networkIdleTime())
                .isEqualTo(timing.cycleLength());
        assertThat(timing.fits()).isTrue();
        assertThat(new BusTiming(bus, capacity + 1).fits()).isFalse();
    }
}
