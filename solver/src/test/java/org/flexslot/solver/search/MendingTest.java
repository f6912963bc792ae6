package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Cars;
import org.flexslot.model.Profile;
import org.flexslot.model.Role;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.result.Result;
import org.flexslot.solver.Solves;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bus that works beats a shorter one that does not. */
class MendingTest {
    /** E2 and E3 each fill two slots, so the shortest bus has them on different channels. */
    private static Cars twoBusyEcus() {
        return new Cars(4)
                .cyclic(0, 16, 10, 1)
                .cyclic(1, 16, 10, 0)
                .cyclic(2, 48, 5, 0)
                .cyclic(2, 48, 5, 0)
                .cyclic(3, 48, 5, 0)
                .cyclic(3, 48, 5, 0);
    }

    private static boolean shareAChannel(Result result) {
        return result.schedule().assignment().of(2)
                == result.schedule().assignment().of(3);
    }

    @ParameterizedTest
    @CsvSource({"8,7,true", "10,7,true", "11,5,false", "100,5,false"})
    void anEventThatCannotCrossInTimeKeepsItsEcusTogether(int gapMillis, int slots, boolean together) {
        Result result = Solves.solve(twoBusyEcus().event(2, 8, gapMillis, 3).build(64), 0);
        assertThat(result.fits()).isTrue();
        assertThat(result.slots()).isEqualTo(slots);
        assertThat(shareAChannel(result)).isEqualTo(together);
    }

    /** Each could cross alone. Together they need more minislots than a cycle has, twice over. */
    @Test
    void soDoEventsThatAreOnlyLateTogether() {
        Cars car = twoBusyEcus();
        IntStream.range(0, 24).forEach(n -> car.event(2 + n % 2, 2000, 16, 3 - n % 2));
        Result result = Solves.solve(car.build(64), 0);
        assertThat(result.fits()).isTrue();
        assertThat(shareAChannel(result)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void soDoesAGatewayWithoutBuffers(boolean reuse) {
        Cars car = twoBusyEcus().cyclic(2, 8, 5, 3);
        assertThat(shareAChannel(Solves.solve(car.build(64), 0))).isFalse();
        Result result = Solves.solve(
                car.buffers(new BufferLimits(128, List.of(new BufferLimits.OfNode("GW", 2)), reuse))
                        .build(64),
                0);
        assertThat(result.fits()).isTrue();
        assertThat(shareAChannel(result)).isTrue();
    }

    @Property(seed = "1", tries = 25)
    void ifTheEventsAreInTimeOnOneChannelTheSearchFindsAWiringWhereTheyAre(@ForAll long seed) {
        Database drawn = Cars.random(seed, 128);
        Database car =
                drawn.withCluster(Cluster.of("", drawn.cluster().bus().withProfile(Profile.AUTOSAR), "GW", Map.of()));
        Database onA = car.withNodes(car.nodes().stream()
                .map(node -> node.role() == Role.FREE ? node.withRole(Role.PINNED_A) : node)
                .toList());
        Assume.that(Solves.solve(onA, 0).fits());
        assertThat(Solves.solve(car, 0).verdict().unmet()).isEmpty();
    }
}
