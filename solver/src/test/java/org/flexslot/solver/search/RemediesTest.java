package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.BufferLimits;
import org.flexslot.model.Bus;
import org.flexslot.model.Cars;
import org.flexslot.model.check.Fault;
import org.flexslot.model.check.Rule;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.problem.Design;
import org.flexslot.model.result.Result;
import org.flexslot.solver.Solves;
import org.junit.jupiter.api.Test;

class RemediesTest {
    @Property(seed = "1", tries = 20)
    void buffersThatAreSaidToWorkDoAtAnyEffort(@ForAll long seed, @ForAll boolean reuse) {
        Database car = withBuffers(
                Cars.random(seed, seed % 4 == 0 ? Cluster.AUTO_PAYLOAD : 128), new BufferLimits(3, List.of(), reuse));
        Result first = Solves.solve(car, (int) (seed & 1));
        Assume.that(first.verdict().unmet(Rule.P9).isEmpty());
        assertThat(first.verdict().unmet(Rule.P6)).isNotEmpty();
        Design remedy = first.verdict().remedy().orElseThrow();
        Database mended =
                car.withCluster(Cluster.of("", remedy.applyTo(car.cluster().bus()), "GW", Map.of()));
        for (int effort : List.of(0, 1)) {
            assertThat(Solves.solve(mended, effort).verdict().unmet()).isEmpty();
        }
    }

    @Test
    void noneIsNamedWhereEventsWouldStillBeLate() {
        Result result = Solves.solve(
                new Cars(3)
                        .cyclic(0, 8, 5, 1)
                        .cyclic(2, 8, 5, 0)
                        .event(2, 8, 2, 0)
                        .buffers(new BufferLimits(2, List.of(), true))
                        .build(64),
                0);
        assertThat(result.verdict().unmet()).extracting(Fault::rule).contains(Rule.P6, Rule.P9);
        assertThat(result.verdict().remedy()).isEmpty();
    }

    private static Database withBuffers(Database car, BufferLimits limits) {
        Bus bus = car.cluster().bus();
        return car.withCluster(Cluster.of("", bus.withProfile(bus.profile().withBuffers(limits)), "GW", Map.of()));
    }
}
