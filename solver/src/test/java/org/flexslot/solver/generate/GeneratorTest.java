package org.flexslot.solver.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.LongFunction;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GeneratorTest {
    @ParameterizedTest
    @EnumSource(Family.class)
    void followsItsRecipeAndSeed(Family family) {
        LongFunction<Network> draw =
                seed -> Generator.generate(new Recipe(family, family.defaultBus(), 500, 12, 3, 2, 0.5, 1, 4, seed));
        Network network = draw.apply(7);
        assertThat(network).isEqualTo(draw.apply(7)).isNotEqualTo(draw.apply(8));
        assertThat(network.ecus()).hasSize(12).filteredOn(Ecu::isCommon).hasSize(3);
        assertThat(network.transmissions())
                .hasSize(500)
                .anyMatch(transmission -> transmission.firstCycle() > 0)
                .allSatisfy(transmission -> {
                    assertThat(transmission.receivers()).hasSizeBetween(1, 2).doesNotContain(transmission.sender());
                    assertThat(transmission.faultTolerant())
                            .isEqualTo(network.ecu(transmission.sender()).isCommon());
                    assertThat(network.ecu(transmission.sender()).variants().containsAll(transmission.variants()))
                            .isTrue();
                });
    }
}
