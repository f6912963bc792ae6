package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.flexslot.model.Shared;
import org.flexslot.model.database.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference instances, judged by the independent checker, and the public files. */
class ReferenceInputsTest {
    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource({
        "example1,5,true",
        "single-channel,127,true",
        "sae1,126,true",
        "sae2,131,true",
        "sae3,135,true",
        "sae4,147,true",
        "sae5,149,true",
        "sae6,147,true",
        "sae7,157,true",
        "synth,155,true",
        "windows,125,true",
        "fault-tolerant,118,false",
        "ecus48,132,false",
        "variants4,63,false",
        "carline,121,false"
    })
    void theDefaultMeetsItsTarget(String name, int target, boolean proven) throws IOException {
        JsonNode schedule = solve(name, "--effort", name.equals("carline") ? 0 : 1, "--write", "json");
        assertThat(schedule.path("slots").asInt()).isLessThanOrEqualTo(target);
        if (proven) {
            assertThat(schedule.path("status").asText()).isEqualTo("optimal");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "example1,5",
        "single-channel,127",
        "sae1,128",
        "sae2,132",
        "sae3,136",
        "sae4,148",
        "sae5,150",
        "sae6,148",
        "sae7,159",
        "synth,157",
        "windows,126",
        "fault-tolerant,123",
        "ecus48,133"
    })
    void thePapersMethodIsWithinOneSlotOfItsAuthors(String name, int authors) throws IOException {
        assertThat(solve(name, "--strategy", "paper", "--write", "json")
                        .path("slots")
                        .asInt())
                .isLessThanOrEqualTo(authors + 1);
    }

    @ParameterizedTest
    @CsvSource({"sae1,126", "sae2,130", "sae3,135", "sae4,147", "sae5,149", "sae6,147", "sae7,157"})
    void protocol3SavesThreeSlots(String name, int optimum) throws IOException {
        assertThat(solve(name, "--protocol", "3.0", "--effort", 0, "--write", "json")
                        .path("slots")
                        .asInt())
                .isLessThanOrEqualTo(optimum - 3);
    }

    @ParameterizedTest
    @CsvSource({
        "sae1,244067",
        "sae2,254784",
        "sae3,263617",
        "sae4,288931",
        "sae5,291509",
        "sae6,289947",
        "sae7,310622",
        "synth,311448",
        "windows,242213",
        "fault-tolerant,176538"
    })
    void theExactCriterionIsTheKnownOne(String name, int criterion) {
        assertThat(Cli.ok("assign", Shared.instance(name), "--method", "exact")
                        .out()
                        .lines())
                .contains("criterion: " + criterion);
    }

    @Test
    void validateAcceptsTheReferenceSchedule() {
        Cli.ok("validate", Shared.instance("example1"), "--schedule", Shared.file("instances/example1.schedule.json"));
    }

    @ParameterizedTest
    @CsvSource({
        "ford_lincoln_base_pt.dbc,1266,884",
        "ecubus_gbk.dbc,91,182",
        "busmaster_TestFlexRayNew_3.1.0.xml,4,0",
        "busmaster_TestFlexRay_3.0.0.xml,2,1",
        "canmatrix_cmTemplate.xlsx,2,0"
    })
    void solvesPublicFiles(String name, int scheduled, int skipped) throws IOException {
        Path input = Shared.file("real/" + name);
        assertThat(Cli.ok("solve", input, "--out", out, "--effort", 1).out())
                .contains(" " + scheduled + " scheduled, " + skipped + " not");
        assertThat(Cli.json(out.resolve("run.json")).path("skipped")).hasSize(skipped);
        Cli.ok("validate", input, "--schedule", out.resolve("schedule.json"));
        Cli.ok("validate", input, "--schedule", out.resolve("network.fibex.xml"));
    }

    @Test
    void theMeaningOfTheFordSignalsReachesTheExport() {
        Path dbc = Shared.file("real/ford_lincoln_base_pt.dbc");
        Cli.ok("solve", dbc, "--out", out, "--effort", 0);
        List<Signal> exported = Cli.database(out.resolve("network.fibex.xml")).signals();
        Function<Signal, Object> meaning =
                s -> List.of(s.name(), s.coding(), s.comment(), s.timing(), Set.copyOf(s.receivers()));
        assertThat(exported.stream().map(meaning))
                .isEqualTo(Cli.database(dbc).signals().stream()
                        .filter(Signal::isSchedulable)
                        .map(meaning)
                        .toList());
        assertThat(exported.stream().filter(s -> !s.coding().labels().isEmpty()).count())
                .isGreaterThan(800);
        assertThat(exported.stream().filter(s -> !s.comment().isEmpty()).count())
                .isGreaterThan(50);
    }

    @Test
    void refusesADatabaseWithoutSenders() {
        Cli cli = Cli.run("solve", Shared.file("real/ni_FlexRefMemDB_2.0.1.xml"), "--out", out);
        assertThat(cli.exitCode()).isEqualTo(2);
        assertThat(cli.err()).contains("senders are missing");
    }

    private JsonNode solve(String name, Object... options) throws IOException {
        Cli.ok("solve", Shared.instance(name), "--out", out, List.of(options));
        Tools.judge(Shared.instance(name), out);
        return Cli.json(out.resolve("schedule.json"));
    }
}
