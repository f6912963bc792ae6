package org.flexslot.solver.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.flexslot.model.Cars;
import org.flexslot.model.database.Findings;
import org.flexslot.solver.compile.NetworkCompiler;
import org.junit.jupiter.api.Test;

class FrozenPdusTest {
    /** For each seed, how the hash of the problem starts with the PDUs of checkpoint version 2. Some of these buses are short of buffers. */
    private static final String THEN = "1a3f449ea1b9195c1d20b7fc6befdc7e62f76106dda7834cc8e9efc0644e"
            + "b16b4a18ea63d27b06ebff81f340c72b3cb30dbbb72c8a4eb6565dae962c";

    /** It runs today's tabu search and first fit. If those must change, it needs copies of the old ones. */
    @Test
    void formsThePdusThatOldCheckpointsWereMadeFor() {
        assertThat(LongStream.range(0, THEN.length() / 2)
                        .mapToObj(seed -> OldCheckpoints.asKnownThen(
                                NetworkCompiler.compile(Cars.random(seed, 64), "", new Findings())
                                        .problem()))
                        .map(problem -> FrozenPdus.of(problem)
                                .applyTo(problem)
                                .contentHash()
                                .substring(0, 2))
                        .collect(Collectors.joining()))
                .isEqualTo(THEN);
    }
}
