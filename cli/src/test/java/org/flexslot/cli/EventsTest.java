package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.Condition;
import org.flexslot.model.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The dynamic segment, from input to export and back. */
class EventsTest {
    private static final String CYCLIC = """
            signal,sender,bits,period_ms,receivers,least_gap_ms,deadline_ms,variants,fault_tolerant
            Speed,Brake,16,10,Engine Left Right,,,,
            Torque,Engine,16,10,Brake,,,,
            LeftState,Left,8,20,Brake,,,,
            RightState,Right,8,20,Brake,,,,
            """;
    private static final String EVENTS = """
            Press,Left,8,event,Right,40,,,
            Alarm,Brake,8,event,Left Right,,10,,yes
            Log,Right,400,event,Engine,,,,
            """;
    private static final List<String> APART = List.of("--common", "Brake,Engine", "--pin", "Left=A,Right=B");

    @TempDir
    Path folder;

    private Path table(String name, String rows) throws IOException {
        return Files.writeString(folder.resolve(name + ".csv"), CYCLIC + rows);
    }

    private Cli solve(Path input, String out, Object... flags) {
        return Cli.run(
                "solve",
                input,
                "--profile",
                "autosar",
                "--payload",
                "8B",
                "--effort",
                0,
                "--out",
                folder.resolve(out),
                Cli.words(flags));
    }

    /** Such as "Press_Event A Left" to "5 0 1". */
    private Map<String, String> places(String out) throws IOException {
        return Cli.json(folder.resolve(out + "/schedule.json"))
                .path("dynamicPdus")
                .valueStream()
                .collect(Collectors.toMap(
                        at -> at.path("pdu").asText() + " " + at.path("channel").asText() + " "
                                + at.path("sender").asText(),
                        at -> at.path("slot") + " " + at.path("cycle") + " " + at.path("period")));
    }

    @Test
    void fordsEventMessagesArePlacedBesideItsCyclicOnes() throws IOException {
        Path ford = Shared.file("real/ford_lincoln_base_pt.dbc");
        Path fibex = folder.resolve("network.fibex.xml");

        Cli run = Cli.ok(
                "solve",
                ford,
                "--profile",
                "autosar",
                "--payload",
                "34B",
                "--event-gap",
                "100ms",
                "--effort",
                1,
                "--write",
                "fibex,csv",
                "--out",
                folder);

        assertThat(run.out()).contains("149, each with an update bit", "181 PDU(s)");
        assertThat(Files.readAllLines(folder.resolve("latency.csv")))
                .filteredOn(line -> line.contains(",dynamic,"))
                .isNotEmpty()
                .allMatch(line -> line.matches(".*,,100,\\d[\\d.]*"));
        String python = Tools.find("python3");
        assertThat(Tools.run(
                        python,
                        Tools.JUDGES.resolve("check_fibex.py"),
                        fibex,
                        "--source",
                        ford,
                        "--gateway-delay",
                        500))
                .startsWith("valid");
        assertThat(Tools.run(python, Tools.JUDGES.resolve("check_cluster.py"), fibex))
                .doesNotContain("FAIL", "WARN");
    }

    @ParameterizedTest
    @ValueSource(strings = {"schedule.json", "network.fibex.xml", "network.arxml"})
    void eachOutputReadsBackAndKeepsItsFramesAsABaseline(String name) throws IOException {
        Path input = table("car", EVENTS);
        assertThat(solve(input, "first", APART).exitCode()).isZero();
        Path stored = folder.resolve("first/" + name);
        Map<String, String> before = places("first");

        assertThat(before)
                .containsOnlyKeys(
                        "Press_Event A Left",
                        "Press_Event B GW",
                        "Alarm_Event A Brake",
                        "Alarm_Event B Brake",
                        "Log_Event B Right");
        assertThat(before.get("Alarm_Event A Brake")).isEqualTo(before.get("Alarm_Event B Brake"));
        assertThat(Cli.ok("validate", input, "--schedule", stored).out()).contains("3 PDU(s)", "tightest event");

        Cli next = solve(table("next", "Urgent,Left,8,event,Brake,8,,,\n" + EVENTS), "next", "--baseline", stored);
        assertThat(next.out()).contains("0 signal(s) moved");
        assertThat(places("next")).containsAllEntriesOf(before).containsKey("Urgent_Event A Left");
        assertThat(Cli.run("validate", folder.resolve("next.csv"), "--schedule", stored)
                        .out())
                .contains("P9 Urgent has no frame");
    }

    @ParameterizedTest
    @ValueSource(strings = {"network.fibex.xml", "network.arxml"})
    void anExportIsAnInputWithTheSameLatencies(String name) throws IOException {
        solve(table("car", EVENTS), "first", APART);
        Path export = folder.resolve("first/" + name);

        Cli.ok("validate", export);
        Cli.ok("solve", export, "--baseline", export, "--effort", 0, "--out", folder.resolve("again"));

        assertThat(Files.readAllLines(folder.resolve("again/latency.csv")))
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(folder.resolve("first/latency.csv")));
    }

    @Test
    void aStaticSegmentThatGrowsMovesOnlyTheIdsThatItTakes() throws IOException {
        Path input = table("car", EVENTS);
        solve(input, "first", APART);
        int slots = Cli.json(folder.resolve("first/schedule.json"))
                .path("staticSlots")
                .asInt();

        Cli next =
                solve(input, "next", "--baseline", folder.resolve("first/schedule.json"), "--static-slots", slots + 1);

        assertThat(next.out()).contains("1 signal(s) moved", "moved Alarm_Event", "has grown over its id");
    }

    @Test
    void aLateEventIsNamedWithARemedyAndTheResultIsWritten() throws IOException {
        Path input = table("car", "Press,Left,8,event,Right,8,,,\n");

        Cli late = solve(input, "late", APART);

        assertThat(late.exitCode()).isEqualTo(3);
        assertThat(late.out()).startsWith("Events can be late");
        assertThat(late.err()).contains("Press_Event can take 10.", "--event-gap) of 11 ms", "--common");
        assertThat(Cli.run("validate", folder.resolve("late/network.fibex.xml")).out())
                .startsWith("P9 Press_Event can take");
        assertThat(solve(input, "stated", APART, "--event-gap", "11ms").exitCode())
                .isZero();
        assertThat(solve(input, "off", APART, "--event-gap", "off").err()).contains("1 signal(s) not scheduled");
    }

    @Test
    void eventsDecideBetweenWiringsThatAreOtherwiseAlike() throws IOException {
        solve(table("car", "Ask,Tester,8,event,Right,,,,\nTell,Left,8,event,Logger,,,,\n"), "out", APART);

        JsonNode channels = Cli.json(folder.resolve("out/schedule.json")).path("ecuChannels");
        assertThat(List.of(
                        channels.path("Tester").asText(),
                        channels.path("Logger").asText()))
                .containsExactly("B", "A");
    }

    @Test
    void framesShareIdsWhereBuffersAreShort() throws IOException {
        Path input = table(
                "car",
                IntStream.range(0, 40)
                        .mapToObj(n -> "E" + n + ",Left,8,event,Right,,,,\n")
                        .collect(Collectors.joining()));

        assertThat(solve(input, "few", APART, "--buffers", 30).exitCode()).isZero();
        assertThat(solve(input, "plain", APART, "--buffers", 30, "--buffer-reuse", "no")
                        .out())
                .startsWith("Too few buffers");
    }

    @Test
    void variantsHaveOnlyTheirOwnEventsAndShareIds() throws IOException {
        Path input = table(
                "line",
                "Open,Left,8,event,Brake,,,Cabrio,\nTilt,Left,8,event,Brake,,,Coupe,\nBoth,Left,8,event,Right,,,,\n");

        assertThat(solve(input, "out", APART).exitCode()).isZero();

        assertThat(places("out").get("Open_Event A Left"))
                .isEqualTo(places("out").get("Tilt_Event A Left"));
        assertThat(Files.readString(folder.resolve("out/network.Coupe.fibex.xml")))
                .contains("Tilt_Event", "Both_Event")
                .doesNotContain("Open");
        Cli.ok(
                "validate",
                folder.resolve("out/network.Coupe.fibex.xml"),
                folder.resolve("out/network.Cabrio.fibex.xml"));
    }

    @Test
    void anExistingBusKeepsItsDynamicFramesAndTakesNewOnes() throws IOException {
        Path open = Cli.sample("dynamic-frame.xml");
        Path old = Files.writeString(
                folder.resolve("old.xml"),
                Files.readString(open)
                        .replaceFirst(
                                "<([\\w:]*)NUMBER-OF-STATIC-SLOTS>",
                                "<$1MINISLOT>7</$1MINISLOT><$1NUMBER-OF-MINISLOTS>99</$1NUMBER-OF-MINISLOTS>$0"));
        Path more = Files.writeString(
                folder.resolve("more.csv"), "signal,sender,bits,period_ms,receivers\nKnock,Valve,8,event,Pump\n");

        Cli run = Cli.run(
                "solve",
                old,
                more,
                "--baseline",
                old,
                "--profile",
                "autosar",
                "--effort",
                0,
                "--out",
                folder.resolve("out"));

        assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
        assertThat(places("out"))
                .containsValue("9 0 4")
                .hasKeySatisfying(new Condition<>(key -> key.startsWith("Knock_Event"), "new"));
        assertThat(Cli.ok("validate", old).out()).contains("tightest event");
        assertThat(Cli.run("solve", open, more, "--baseline", open, "--profile", "autosar", "--out", folder)
                        .err())
                .contains("does not state the number and length of its minislots");
    }
}
