package org.flexslot.formats.ctu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.flexslot.formats.Samples;
import org.flexslot.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CtuReaderTest {
    @Test
    void aDeadlineNamesTheLastAllowedMillisecond() {
        assertThat(Samples.lines(Samples.read(Samples.file("three.txt"))))
                .containsExactly(
                        "a ECU1>[ECU3] 8/2 0-2 FT [V1, V2]",
                        "b ECU2>[ECU1, ECU3] 16/4 1-3 [V1]",
                        "c ECU3>[] 32/8 0-8 [V2]");
    }

    @ParameterizedTest
    @CsvSource({"1000000000 5 32 1 3, 500000", "3 5 32 257 3, 256", "3 5 32 1 513, 512"})
    void refusesAHeaderPastALimit(String header, String limit, @TempDir Path folder) {
        assertThatThrownBy(() -> Samples.read(folder, header))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("line 1", "limit of " + limit);
    }
}
