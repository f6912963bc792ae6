package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexslot.model.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The autosar profile on the reference sets of loose signals and of whole PDUs. */
class ShortestPdusTest {
    @TempDir
    Path folder;

    private Cli solve(Path input, Object... flags) {
        return Cli.ok("solve", input, "--profile", "autosar", "--out", folder, List.of(flags));
    }

    private JsonNode schedule() throws IOException {
        return Cli.json(folder.resolve("schedule.json"));
    }

    private static String judge(Path fibex, Object... flags) throws IOException {
        return Tools.run(
                Tools.find("python3"),
                Tools.JUDGES.resolve("check_fibex.py"),
                fibex,
                "--gateway-delay",
                500,
                List.of(flags));
    }

    @Test
    void theQuickStartsCarIsProvenForEveryGrouping() throws IOException {
        Cli cli = solve(
                Cli.CAR, "--settings", Cli.CAR.resolveSibling("car.settings"), "--effort", 4, "--write", "json,fibex");
        assertThat(cli.out()).startsWith("21 slots, proven optimal" + System.lineSeparator());
        assertThat(schedule().path("lowerBoundScope").asText()).isEqualTo("any");
        assertThat(judge(folder.resolve("network.fibex.xml"), "--source", Cli.CAR))
                .startsWith("valid");
    }

    @ParameterizedTest
    @CsvSource({"car-2000,14", "car-6000,24", "sae4-5000,43", "synth-4000,24"})
    void looseSignalsAreCutToTheRoom(String name, int slots) throws IOException {
        Path input = Shared.file("pdus/loose-" + name + ".csv");
        solve(input, "--effort", 2, "--write", "json,fibex");
        assertThat(schedule().path("slots").asInt()).isLessThanOrEqualTo(slots);
        assertThat(schedule().path("lowerBound").asInt()).isGreaterThanOrEqualTo(slots - 1);
        assertThat(judge(folder.resolve("network.fibex.xml"), "--source", input))
                .startsWith("valid");
    }

    @Test
    void slowerSignalsFillTheLastByteOfAFasterPdu() throws IOException {
        solve(
                Cli.sample("beaten-grouping.csv"),
                "--cycle",
                "2ms",
                "--payload",
                "10B",
                "--common",
                "NAa0,NBb1,NCc2",
                "--effort",
                2);
        assertThat(schedule().path("slots").asInt()).isEqualTo(6);
    }

    @ParameterizedTest
    @CsvSource({"1,27", "2,25", "3,23", "4,25", "5,27"})
    void wholePdusAreProvenWithoutTheIlp(int set, int slots) {
        assertThat(solve(
                                Shared.file("pdus/whole-" + set + ".csv"),
                                "--single-channel",
                                "--payload",
                                "42B",
                                "--effort",
                                1,
                                "--write",
                                "json")
                        .out())
                .startsWith(slots + " slots, proven optimal");
    }

    @Test
    void whereFastPdusFixTheLengthTheSlotsInUseAreSavedAndReported() throws IOException {
        Cli cli = solve(
                Shared.file("pdus/fast-1.csv"),
                "--single-channel",
                "--payload",
                "16B",
                "--update-bits",
                "no",
                "--buffers",
                1000,
                "--effort",
                1,
                "--write",
                "json");
        int inUse = Set.copyOf(schedule().path("pdus").findValuesAsText("slot")).size();
        assertThat(inUse)
                .isLessThanOrEqualTo(68)
                .isEqualTo(
                        Cli.json(folder.resolve("run.json")).path("slotsInUse").asInt());
        assertThat(cli.out()).startsWith("82 slots, proven optimal").containsPattern("slots in use: +" + inUse + ", ");
    }

    @Test
    void signalsOfDifferentVariantsShareBitsAndEachExportHasOnlyItsOwn() throws IOException {
        Path input = Cli.generate(
                folder.resolve("line.csv"),
                "--signals 900 --ecus 9 --common 3 --variants 4 --windows 0.2 --fault-tolerant 0.1 --payload 24B");
        solve(input, "--effort", 0);
        JsonNode first = schedule();
        Map<List<String>, Set<String>> byPosition = new HashMap<>();
        first.path("placements")
                .forEach(p -> byPosition
                        .computeIfAbsent(
                                List.of(
                                        p.path("pdu").asText(),
                                        p.path("position").asText()),
                                key -> new HashSet<>())
                        .add(p.path("signal").asText()));
        assertThat(byPosition.values()).anyMatch(signals -> signals.size() > 1);
        for (String variant : List.of("V1", "V4")) {
            assertThat(judge(folder.resolve("network." + variant + ".fibex.xml")))
                    .startsWith("valid");
            Cli.ok("validate", input, "--schedule", folder.resolve("network." + variant + ".fibex.xml"));
            Cli.ok("validate", input, "--schedule", folder.resolve("network." + variant + ".arxml"));
        }
        Cli.ok("validate", input, "--schedule", folder.resolve("schedule.json"));
        Path kept = Files.copy(folder.resolve("schedule.json"), folder.resolve("kept.json"));
        assertThat(solve(input, "--baseline", kept, "--effort", 0).out())
                .contains("0 signal(s) moved, 0 added, 0 removed");
        assertThat(schedule().path("pdus")).containsExactlyInAnyOrderElementsOf(first.path("pdus"));
    }

    @Test
    void imagesThatAreReadInDifferentVariantsShareBytesAndValidateAgrees() throws IOException {
        Path input = Cli.sample("images-of-other-variants.csv");
        solve(input, "--payload", "4B", "--effort", 1);
        assertThat(schedule()
                        .path("pdus")
                        .valueStream()
                        .filter(pdu -> pdu.path("sender").asText().equals("GW"))
                        .map(pdu -> pdu.path("slot").asInt() + "/" + pdu.path("offset"))
                        .distinct())
                .hasSize(1);
        Cli.ok("validate", input, "--schedule", folder.resolve("schedule.json"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void soItDoesOnRandomCarLines(int seed) {
        Path input = Cli.generate(
                folder.resolve("line.csv"),
                "--family synth --signals 300 --ecus 10 --variants 5 --payload 12B --seed " + seed);
        solve(input, "--effort", 0, "--write", "json");
        Cli.ok("validate", input, "--schedule", folder.resolve("schedule.json"));
    }

    @Test
    void aWarningSaysWhenTheGatewaysDelayMakesTheLength() throws IOException {
        Path input = Files.writeString(folder.resolve("tight.csv"), """
                # common = C1 C2
                # pin X = A
                # pin Y = B
                signal,sender,bits,period_ms,receivers,deadline_ms
                Urgent,X,8,10,Y,5
                Other,C1,8,10,C2,
                """);
        assertThat(solve(input, "--payload", "8B", "--effort", 0).err())
                .contains("slot ids stay empty", "wait 500 us for the gateway");
        assertThat(solve(input, "--payload", "8B", "--effort", 0, "--gateway-delay", "0us")
                        .err())
                .doesNotContain("stay empty");
    }

    @Test
    void aNewSignalTakesBytesThatAreFreeOnlyInItsVariant() throws IOException {
        String table = """
                # variants = V1 V2
                signal,sender,bits,period_ms,receivers,variants
                Both,X,8,5,Y,
                First,X,16,10,Y,V1
                Also,X,16,10,Y,V1
                Back,Y,8,5,X,
                """;
        solve(
                Files.writeString(folder.resolve("old.csv"), table),
                "--single-channel",
                "--payload",
                "4B",
                "--effort",
                0);
        Path kept = Files.copy(folder.resolve("schedule.json"), folder.resolve("kept.json"));
        Path next = Files.writeString(folder.resolve("new.csv"), table + "Second,X,16,5,Y,V2\n");
        assertThat(solve(next, "--baseline", kept, "--effort", 0).out()).startsWith("2 slots");
    }

    @Test
    void withoutAStatedLimitTheSearchEndsSoonerAndSaysHowToGoOn() throws IOException {
        Path input = Cli.sample("late-through-gateway.csv");
        assertThat(solve(input, "--payload", "8B").out())
                .contains("it made no more progress (to search longer, give --time-limit");
        int brief = Cli.json(folder.resolve("run.json")).path("tasks").asInt();
        assertThat(solve(input, "--payload", "8B", "--time-limit", "10min").out())
                .doesNotContain("to search longer");
        assertThat(Cli.json(folder.resolve("run.json")).path("tasks").asInt()).isGreaterThan(2 * brief);
    }

    @Test
    void aFewLooseSignalsLeaveWholePdusTheirExactPacking(@TempDir Path scratch) throws IOException {
        Path whole = Shared.file("pdus/whole-4.csv");
        Path flags = Files.writeString(
                scratch.resolve("flags.csv"),
                Cli.database(whole).nodes().stream()
                        .map(node -> "Flag" + node.name() + "," + node.name() + ",1,320\n")
                        .collect(Collectors.joining("", "signal,sender,bits,period_ms\n", "")));

        assertThat(Cli.ok(
                                "solve",
                                whole,
                                flags,
                                "--profile",
                                "autosar",
                                "--single-channel",
                                "--payload",
                                "42B",
                                "--effort",
                                2,
                                "--write",
                                "json",
                                "--out",
                                scratch.resolve("out"))
                        .out())
                .startsWith("25 slots, proven optimal");
    }
}
