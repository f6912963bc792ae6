package org.flexslot.model.check;

import static org.assertj.core.api.Assertions.assertThat;

import org.flexslot.model.Profile;
import org.flexslot.model.database.Database;
import org.junit.jupiter.api.Test;

class StartUpTest {
    private final TestBus bus = new TestBus(Profile.SIGNALS).keySlot("GW", 3, false);

    @Test
    void twoColdStartNodesStartTheBus() {
        assertThat(StartUp.stalled(bus.database())).isEmpty();
        assertThat(StartUp.problem(bus.database())).isEmpty();
    }

    @Test
    void nodesThatOnlySynchroniseDoNot() {
        Database stalled = bus.keySlot("Two", 2, false).database();
        assertThat(StartUp.stalled(stalled)).containsExactly(0);
        assertThat(StartUp.problem(stalled)).isPresent();
    }

    @Test
    void eachVariantStartsOnItsOwn() {
        Database line = bus.variants("Base", "Sport", "Van").fitted("Two", 1).database();
        assertThat(StartUp.stalled(line)).containsExactly(0, 2);
        assertThat(StartUp.problem(line).orElseThrow()).contains("Base", "Van").doesNotContain("Sport");
    }
}
