package org.flexslot.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.flexslot.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlexSlotTest {
    @Test
    void readsSolvesAndWrites(@TempDir Path out) throws IOException {
        List<Progress> seen = new CopyOnWriteArrayList<>();
        Solution solution = FlexSlot.read(List.of(Cli.EXAMPLE), Map.of("pin ECU3", "B"))
                .solve(
                        SolveOptions.defaults()
                                .withEffort(1)
                                .withSeed(3)
                                .withWorkers(1)
                                .withProof(),
                        seen::add);
        solution.write(out);
        assertThat(List.of(
                        solution.slots(),
                        solution.lowerBound(),
                        seen.get(seen.size() - 1).slots()))
                .containsOnly(5);
        assertThat(Cli.json(out.resolve("schedule.json"))
                        .at("/ecuChannels/ECU3")
                        .asText())
                .isEqualTo("B");
        assertThat(FlexSlot.read(List.of(Cli.EXAMPLE), Map.of(), out.resolve("schedule.json"))
                        .solve(SolveOptions.defaults(), progress -> {})
                        .summary())
                .contains("for this baseline");
    }

    @Test
    void badInputHasItsOwnException() {
        assertThatThrownBy(() -> FlexSlot.read(List.of(Cli.EXAMPLE), Map.of("colour", "red")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("colour");
    }
}
