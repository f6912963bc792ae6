package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link ReferenceInputsTest} on made-up inputs, which every clone has. The figures are those of release 1d3f903. */
class GeneratedInputsTest {
    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource({
        "sae1,34,true",
        "sae4,42,false",
        "sae7,43,true",
        "synth,41,false",
        "sae2 --windows 0.3,35,true",
        "sae3 --fault-tolerant 0.2,38,false",
        "sae5 --ecus 30,44,true",
        "sae2 --variants 4,20,true"
    })
    void theDefaultMeetsItsTarget(String family, int target, boolean proven) throws IOException {
        JsonNode schedule = solve(network(family), "--effort", 1);
        assertThat(schedule.path("slots").asInt()).isLessThanOrEqualTo(target);
        assertThat(schedule.path("lowerBound").asInt()).isGreaterThanOrEqualTo(proven ? target : target - 1);
    }

    @ParameterizedTest
    @CsvSource({"sae1,34", "sae7,44", "synth,42", "sae2 --windows 0.3,35", "sae3 --fault-tolerant 0.2,38"})
    void soDoesThePapersMethod(String family, int target) throws IOException {
        assertThat(solve(network(family), "--strategy", "paper").path("slots").asInt())
                .isLessThanOrEqualTo(target);
    }

    @ParameterizedTest
    @CsvSource({"best", "paper"})
    void oneChannelIsProvenOptimal(String strategy) throws IOException {
        Path input = out.resolve("one-channel.txt");
        Cli.ok("convert", network("sae4"), "--single-channel", "--out", input);
        JsonNode schedule = solve(input, "--strategy", strategy, "--effort", 1);
        assertThat(schedule.path("slots").asInt()).isEqualTo(54);
        assertThat(schedule.path("status").asText()).isEqualTo("optimal");
    }

    @ParameterizedTest
    @CsvSource({"sae1,34", "sae4,41", "sae7,43"})
    void protocol3SavesThreeSlots(String family, int bound) throws IOException {
        assertThat(solve(network(family), "--protocol", "3.0", "--effort", 0)
                        .path("slots")
                        .asInt())
                .isLessThanOrEqualTo(bound - 3);
    }

    @ParameterizedTest
    @CsvSource({"sae1,55106", "sae7,75022", "synth,64579", "sae2 --windows 0.3,59855", "sae3 --fault-tolerant 0.2,61122"
    })
    void theExactCriterionIsTheKnownOne(String family, int criterion) {
        assertThat(Cli.ok("assign", network(family), "--method", "exact").out().lines())
                .contains("criterion: " + criterion);
    }

    @ParameterizedTest
    @CsvSource({
        "event-with-default-cycle.dbc,3,1",
        "dynamic-frame.xml,2,1",
        "update-bits.xml,3,0",
        "german-headers.xlsx,2,0"
    })
    void solvesEachFormat(String name, int scheduled, int skipped) throws IOException {
        Path input = Cli.sample(name);
        assertThat(Cli.ok("solve", input, "--out", out, "--effort", 1).out())
                .contains(" " + scheduled + " scheduled, " + skipped + " not");
        assertThat(Cli.json(out.resolve("run.json")).path("skipped")).hasSize(skipped);
        Cli.ok("validate", input, "--schedule", out.resolve("schedule.json"));
        Cli.ok("validate", input, "--schedule", out.resolve("network.fibex.xml"));
    }

    @Test
    void anOutsideReaderSeesTheExactReceivers() throws IOException {
        Cli.ok("solve", Cli.CAR, "--out", out, "--effort", 0);
        String count =
                "import sys; sys.path.insert(0, sys.argv[1]); from check_fibex import *; d = Database(sys.argv[2]);"
                        + " print(sum(len(r - {'GW'}) for r in d.readers.values()), [f for f in check_source(d, read_table(sys.argv[3]), 'GW') if f[:2] in ('P1', 'R3')])";
        assertThat(Tools.run(
                        Tools.find("python3"),
                        "-B",
                        "-c",
                        count,
                        Tools.JUDGES,
                        out.resolve("network.fibex.xml"),
                        Cli.CAR))
                .isEqualToIgnoringNewLines("8469 []");
    }

    private Path network(String family) {
        return Cli.generate(out.resolve("network.txt"), "--family " + family + " --signals 1200 --payload 4B");
    }

    private JsonNode solve(Path input, Object... options) throws IOException {
        Cli.ok("solve", input, "--out", out, "--write", "json", List.of(options));
        Tools.judge(input, out);
        return Cli.json(out.resolve("schedule.json"));
    }
}
