package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexslot.model.Role;
import org.flexslot.model.Shared;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The autosar profile from end to end. The independent judges see what they can read. */
class AutosarProfileTest {
    private static final Path CHASSIS = Cli.CAR.resolveSibling("chassis.dbc");
    private static final String HEADER = "signal,sender,bits,period_ms,receivers\n";

    @TempDir
    Path folder;

    private Cli solve(Path input, Object... flags) {
        return Cli.run("solve", input, "--profile", "autosar", "--out", folder, "--effort", 1, List.of(flags));
    }

    private JsonNode solved(Path input, Object... flags) throws IOException {
        Cli cli = solve(input, flags);
        assertThat(cli.exitCode()).as(cli.err()).isZero();
        JsonNode schedule = Cli.json(folder.resolve("schedule.json"));
        Cli.ok(
                "validate",
                input,
                "--schedule",
                folder.resolve("schedule.json"),
                "--payload",
                schedule.path("payload").asText());
        return schedule;
    }

    private String judge(Path source, Object... flags) throws IOException {
        Path fibex = folder.resolve("network.fibex.xml");
        Cli.ok(
                "validate",
                source,
                "--schedule",
                fibex,
                "--payload",
                Cli.json(folder.resolve("schedule.json")).path("payload").asText());
        assertThat(Tools.run(Tools.find("python3"), Tools.JUDGES.resolve("check_cluster.py"), fibex))
                .endsWith(": ok\n");
        return Tools.run(
                Tools.find("python3"),
                Tools.JUDGES.resolve("check_fibex.py"),
                fibex,
                "--source",
                source,
                "--gateway-delay",
                500,
                List.of(flags));
    }

    private Path table(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "in", ".csv"), text);
    }

    @ParameterizedTest
    @CsvSource({
        "real/ford_lincoln_base_pt.dbc,34B,yes,9",
        "real/ford_lincoln_base_pt.dbc,34B,no,9",
        "car,16B,yes,41",
        "car,32B,no,30"
    })
    void meetsItsTargets(String name, String payload, String reuse, int slots) throws IOException {
        Path input = name.equals("car") ? Cli.CAR : Shared.file(name);
        JsonNode schedule = solved(
                input,
                "--payload",
                payload,
                "--buffer-reuse",
                reuse,
                "--event-gap",
                reuse.equals("no") ? "off" : "auto");
        assertThat(schedule.path("slots").asInt()).isLessThanOrEqualTo(slots);
        assertThat(schedule.path("lowerBoundScope").asText()).isEqualTo("any");
        assertThat(judge(input, "--no-buffer-reuse", "--buffers", reuse.equals("no") ? 128 : 451))
                .startsWith("valid");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--protocol=2.1",
                "--protocol=3.0",
                "--single-channel",
                "--strategy=paper",
                "--prove",
                "--byte-order=big",
                "--reserve=1-2,B5"
            })
    void messagesStayWhole(String flag) throws IOException {
        for (Path input : List.of(CHASSIS, Cli.sample("protected-group.dbc"), Cli.sample("multiplexed.dbc"))) {
            solved(input, flag);
            Function<Database, List<Object>> layouts = database -> database.messages().stream()
                    .<Object>map(pdu -> List.of(pdu.name(), pdu.bytes(), pdu.signals(), pdu.groups()))
                    .toList();
            assertThat(layouts.apply(Cli.database(folder.resolve("network.fibex.xml"))))
                    .isEqualTo(layouts.apply(Cli.database(input)));
            assertThat(judge(input)).startsWith("valid");
        }
    }

    @ParameterizedTest
    @CsvSource({"2.5,2", "1.25,4", "3,2"})
    void aPeriodBelowTheCycleGetsEvenlySpacedSlots(String period, int places) throws IOException {
        Path input = table("# common = A B\n# pin C = A\n# pin D = B\n" + HEADER + "Fast,C,16," + period
                + ",D\nAlso,A,8," + period + ",C D\nSlow,D,8,10,C\nOther,B,8,5,A\n");
        JsonNode schedule = solved(input, "--payload", "16B");
        assertThat(schedule.path("placements")
                        .valueStream()
                        .filter(p -> p.path("signal").asText().equals("Fast")))
                .hasSize(2 * places);
        assertThat(schedule.path("slots").asInt() - schedule.path("lowerBound").asInt())
                .isLessThanOrEqualTo(2);
        assertThat(judge(input)).startsWith("valid");
        assertThat(Cli.ok(
                                "solve",
                                input,
                                "--baseline",
                                folder.resolve("network.fibex.xml"),
                                "--out",
                                folder.resolve("next"),
                                "--effort",
                                0)
                        .out())
                .contains("0 signal(s) moved");
    }

    @ParameterizedTest
    @CsvSource({"schedule.json,GW", "network.fibex.xml,GW", "schedule.json,ESP", "network.fibex.xml,ESP"})
    void aBaselineBringsItsProfileAndKeepsItsPdus(String file, String gateway) throws IOException {
        Path input = folder.resolve("car.csv");
        Cli.ok(
                "generate",
                "--signals",
                300,
                "--ecus",
                8,
                "--common",
                3,
                "--windows",
                0.2,
                "--fault-tolerant",
                0.1,
                "--out",
                input);
        String host = gateway.equals("GW")
                ? gateway
                : Cli.database(input).nodes().stream()
                        .filter(node -> node.role() == Role.COMMON)
                        .findFirst()
                        .orElseThrow()
                        .name();
        JsonNode before = solved(input, "--gateway", host, "--gateway-delay", "300us");
        Path more = table(HEADER + "Added,Newcomer,12,10,"
                + before.at("/placements/0/sender").asText() + "\n");
        Path next = folder.resolve("next");
        assertThat(Cli.ok(
                                "solve",
                                input,
                                more,
                                "--gateway",
                                host,
                                "--baseline",
                                folder.resolve(file),
                                "--out",
                                next,
                                "--effort",
                                0)
                        .out())
                .contains("0 signal(s) moved", "300 us, assumed");
        JsonNode after = Cli.json(next.resolve("schedule.json"));
        assertThat(after.path("pdus"))
                .containsAll(before.path("pdus"))
                .hasSizeGreaterThan(before.path("pdus").size());
        assertThat(after.path("placements")).containsAll(before.path("placements"));
    }

    @Test
    void aGatewayWithinAnEcuIsOneNode() throws IOException {
        JsonNode schedule = solved(CHASSIS, "--gateway", "Brake", "--pin", "Camera=A,Display=B,Battery=A");
        assertThat(schedule.path("pdus").findValuesAsText("sender")).contains("Brake", "Brake_Gateway");
        Path fibex = folder.resolve("network.fibex.xml");
        Database exported = Cli.database(fibex);
        assertThat(exported.nodes())
                .hasSize(6)
                .filteredOn(node -> node.keySlot().isPresent())
                .hasSize(3);
        Function<Signal, Object> route =
                signal -> List.of(signal.name(), signal.sender(), Set.copyOf(signal.receivers()));
        assertThat(exported.signals().stream().map(route))
                .isEqualTo(Cli.database(CHASSIS).signals().stream().map(route).toList());
        Cli.ok("validate", fibex);
        Cli.ok("validate", CHASSIS, "--schedule", fibex);
    }

    @Test
    void everyVariantsFileIsValid() throws IOException {
        Path input = folder.resolve("line.csv");
        Cli.ok("generate", "--signals", 400, "--ecus", 8, "--variants", 3, "--out", input);
        solved(input);
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> fibex =
                    files.filter(file -> file.toString().endsWith(".xml")).toList();
            assertThat(fibex).hasSize(3);
            Cli.ok("validate", fibex);
            for (Path file : fibex) {
                assertThat(Tools.run(
                                Tools.find("python3"),
                                Tools.JUDGES.resolve("check_fibex.py"),
                                file,
                                "--gateway-delay",
                                500))
                        .startsWith("valid");
            }
        }
    }

    @Test
    void aTablesMessageIsLaidOutAroundWhatItStatesAndTakesItsEventsAlong() throws IOException {
        Path input = table(
                "signal,sender,bits,period_ms,receivers,message,message_bytes,start_bit\na,A,8,20,B,M,4,\nb,A,8,10,B,M,4,0\nc,A,4,event,B,M,4,\nd,B,8,10,A,-,,\n");
        assertThat(solved(input)
                        .path("placements")
                        .valueStream()
                        .filter(p -> p.path("pdu").asText().equals("M"))
                        .map(p -> p.path("signal").asText() + " " + p.path("position") + " " + p.path("period")))
                .containsOnly("b 0 2", "a 8 2", "c 16 2");
    }

    @Test
    void aFixedSegmentIsExportedAndSaysWhatStaysFree() throws IOException {
        Cli cli = solve(
                CHASSIS,
                "--single-channel",
                "--payload",
                "32B",
                "--static-slots",
                20,
                "--reserve",
                "2-4",
                "--write",
                "fibex");
        assertThat(cli.out()).startsWith("9 slots, proven optimal").contains("11 on A, of 20");
        assertThat(Cli.database(folder.resolve("network.fibex.xml")).cluster().staticSlots())
                .isEqualTo(20);
        assertThat(folder.resolve("schedule.json")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--buffers=Brake=1|3|Brake needs|--buffers Brake=",
                "--static-slots=2|3|the static segment has 2|--static-slots",
                "--cold-start-nodes=5 --common=Brake,Engine|3|3 cold-start node(s), and needs 5|more --common",
                "--payload=8B|2|'BrakeState' takes 9 bytes|--payload 10B",
                "--gateway-delay=5ms --common=Engine,Battery|2|'BrakeState' is sent every 5 ms|shorter --gateway-delay",
                "--buffers=Break=9|2|'Break' is no node|Brake",
                "--reserve=C4|2|'C4'|5-8 A12",
                "--reserve=9 --static-slots=8|2|slot 9 is past|--static-slots",
                "--static-slots=900|2|the cycle holds only|--payload"
            })
    void whatCannotBeMetIsNamedWithWhatWouldWork(String flags, int exitCode, String cause, String remedy) {
        Cli cli = solve(CHASSIS, (Object[]) flags.split(" "));
        assertThat(cli.err()).contains(cause, remedy);
        assertThat(cli.exitCode()).isEqualTo(exitCode);
        assertThat(cli.out()).matches(exitCode == 3 ? "(?s)(Too few|Does not fit).*" : "");
    }

    @ParameterizedTest
    @CsvSource({"updateBit,P3", "offset,P1", "slot,P1"})
    void validateFindsAnEditedPdu(String field, String rule) throws IOException {
        JsonNode schedule = solved(CHASSIS, "--payload", "32B");
        ObjectNode place = (ObjectNode) schedule.at("/pdus/0");
        place.put(
                field,
                field.equals("updateBit")
                        ? place.path("offset").asInt()
                        : place.path(field).asInt() + 8);
        Cli cli = Cli.run(
                "validate",
                CHASSIS,
                "--schedule",
                Files.writeString(folder.resolve("edited.json"), schedule.toString()));
        assertThat(cli.exitCode()).isEqualTo(1);
        assertThat(cli.out()).contains(rule + " ");
    }

    @Test
    void aScheduleOfSignalsSaysWhatItLacksAndFailsTheProfile() {
        assertThat(Cli.ok("solve", CHASSIS, "--out", folder).out())
                .containsPattern("(?m)^Not for AUTOSAR.*messages do not stay whole.*--profile autosar");
        assertThat(Cli.run(
                                "validate",
                                CHASSIS,
                                "--profile",
                                "autosar",
                                "--schedule",
                                folder.resolve("network.fibex.xml"))
                        .out())
                .contains("P1 ", "P3 ", "P5 ");
    }

    @Test
    void resumesAndAdvises() throws IOException {
        JsonNode first = solved(CHASSIS, "--payload", "32B");
        assertThat(solve(CHASSIS, "--payload", "32B", "--resume").err())
                .contains("resumed with " + first.path("slots"));
        assertThat(Cli.json(folder.resolve("schedule.json")).path("pdus")).isEqualTo(first.path("pdus"));
        assertThat(solve(CHASSIS, "--payload", "32B", "--resume", "--gateway-delay", "1ms")
                        .err())
                .contains("other input");
        assertThat(Cli.ok("advise", CHASSIS, "--profile", "autosar", "--payload", "32B")
                        .out())
                .contains("A payload of " + solved(CHASSIS).path("payload").asText());
    }
}
