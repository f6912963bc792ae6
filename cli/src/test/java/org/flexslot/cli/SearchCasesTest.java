package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchCasesTest {

    @TempDir
    Path out;

    @Test
    void anotherPairOfKeySlotsIsFound() {
        assertThat(solve("misses-optimum-5.txt", "--prove")).startsWith("3 slots, proven optimal");
    }

    @Test
    void keySlotsCountOnBothChannels() {
        assertThat(solve("four-nobus.csv", "--common", "E1,E2,E3,E4")).startsWith("3 slots, proven optimal");
    }

    @Test
    void protocol3IsNeverLonger() {
        assertThat(slots(solve("protocol3-worse.txt", "--protocol", "3.0")))
                .isLessThanOrEqualTo(slots(solve("protocol3-worse.txt")));
    }

    private String solve(String name, Object... flags) {
        return Cli.ok("solve", Cli.sample(name), "--effort", 1, "--write", "json", "--out", out, List.of(flags))
                .out();
    }

    private static int slots(String summary) {
        return Integer.parseInt(summary.split(" ")[0]);
    }
}
