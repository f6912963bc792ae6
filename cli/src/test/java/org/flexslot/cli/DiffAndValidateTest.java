package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.Shared;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code diff}, {@code validate} and the summary tell the same, and all of it. */
class DiffAndValidateTest {
    @TempDir
    Path folder;

    private Cli solve(String out, Object... arguments) {
        return Cli.ok("solve", Cli.words(arguments), "--effort", 0, "--out", folder.resolve(out));
    }

    private Cli autosar(String out, String input, Object... flags) {
        return solve(out, Cli.sample(input), "--profile", "autosar", Cli.words(flags));
    }

    private String diff(String older, String newer, Object... flags) {
        return Cli.ok("diff", folder.resolve(older), folder.resolve(newer), List.of(flags))
                .out();
    }

    @ParameterizedTest
    @ValueSource(strings = {"schedule.json", "network.fibex.xml", "network.arxml"})
    void aChangeWithinAnEventPduIsSeenByAll(String output) {
        autosar("old", "event-old.csv");

        Cli next = autosar("new", "event-new.csv", "--baseline", folder.resolve("old/" + output));

        assertThat(next.out())
                .contains("1 signal(s) moved, 1 added, 0 removed", "its place in Key has changed")
                .containsPattern("new software: +for BCM, ESP\\R");
        assertThat(diff("old/" + output, "new/" + output))
                .contains(
                        "~ ECU BCM: sends Key",
                        "~ ECU ESP: receives Key",
                        "~ PDU Key of BCM: Batt added, Id resized from 8 bits to 16 bits and moved from bit 8 to bit 16",
                        "New software for: BCM, ESP")
                .doesNotContain("Id in PDU Key");
        assertThat(diff("old/" + output, "new/" + output, "--details")).contains("~ Id in PDU Key: bit 8 -> bit 16");
        Cli validation =
                Cli.run("validate", Cli.sample("event-new.csv"), "--schedule", folder.resolve("old/" + output));
        assertThat(validation.exitCode()).isEqualTo(1);
        assertThat(validation.out()).contains("R7 Id has 8 bits", "P1 Id is not in its message");
    }

    @ParameterizedTest
    @ValueSource(strings = {"network.fibex.xml", "network.arxml"})
    void bothSlotsOfAFastPduAreInEveryOutput(String export) {
        autosar("out", "twice-a-cycle.csv", "--cycle", "1ms");

        assertThat(diff("out/schedule.json", "out/" + export)).startsWith("no differences");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void messagesOfOneNameKeepTheirOwnLayoutsInAnyOrder(boolean reversed) throws IOException {
        List<Object> flags = List.of("--profile", "autosar", "--payload", "8B", "--single-channel", "--ecus", "Third");
        Path input = Cli.sample("one-name-two-senders.csv");
        solve("old", input, flags);
        List<String> lines = new ArrayList<>(Files.readAllLines(input));
        if (reversed) {
            Collections.reverse(lines.subList(1, lines.size()));
        }

        solve(
                "new",
                Files.write(folder.resolve("again.csv"), lines),
                flags,
                "--baseline",
                folder.resolve("old/schedule.json"));

        Cli.ok("validate", input, flags, "--schedule", folder.resolve("old/schedule.json"));
        assertThat(diff("old/network.arxml", "new/network.arxml")).startsWith("no differences");
    }

    @Test
    void aModelYearIsSummedUpByEcuAndPdu() throws IOException {
        List<Object> settings = List.of("--settings", Cli.sample("year.settings"));
        solve("old", Cli.sample("year-1.xlsx"), settings, "--static-slots", 30);
        Path baseline = folder.resolve("old/schedule.json");

        Cli next = solve("new", Cli.sample("year-2.xlsx"), settings, "--baseline", baseline);

        Map<String, Set<String>> before = places(baseline);
        Map<String, Set<String>> after = places(folder.resolve("new/schedule.json"));
        long moved = before.keySet().stream()
                .filter(signal ->
                        after.containsKey(signal) && !after.get(signal).containsAll(before.get(signal)))
                .count();
        assertThat(next.out())
                .contains(" " + moved + " signal(s) moved")
                .containsPattern("free bytes/s on .*Trailer \\d+");
        assertThat(Cli.ok("diff", Cli.sample("year-1.xlsx"), Cli.sample("year-2.xlsx"), settings)
                        .out()
                        .lines())
                .hasSizeLessThan(25)
                .contains("+ ECU RearSteer: sends RWS_State, RWS_Err", "~ PDU IC_Odo of IC: FuelLevel removed")
                .noneMatch(line -> line.contains("ECU Premium"));
        Cli forgetful =
                Cli.run("solve", Cli.sample("year-2.xlsx"), "--baseline", baseline, "--out", folder.resolve("bad"));
        assertThat(forgetful.exitCode()).isEqualTo(2);
        assertThat(forgetful.err()).contains("Base, Premium, Tow would be ECUs", "--column \"Base=variant\"");
    }

    private static Map<String, Set<String>> places(Path schedule) throws IOException {
        JsonNode json = Cli.json(schedule);
        return Stream.of("placements", "dynamicPlacements")
                .flatMap(list -> json.path(list).valueStream())
                .collect(Collectors.groupingBy(
                        at -> at.path("signal").asText(),
                        Collectors.mapping(
                                at -> at.path("channel") + " " + at.path("slot") + " " + at.path("cycle") + " "
                                        + at.path("offset"),
                                Collectors.toSet())));
    }

    @Test
    void theSummaryNamesTheNodesThatDiffDoes() {
        autosar("old", "event-old.csv");
        Path old = folder.resolve("old/network.arxml");

        Cli next = solve("new", old, Cli.sample("first-event.csv"), "--baseline", old);

        assertThat(next.err()).contains("new software is needed for EPS, ESP.").doesNotContain("every ECU");
        assertThat(diff("old/network.arxml", "new/network.arxml"))
                .contains("New software for: EPS, ESP" + System.lineSeparator());
    }

    @ParameterizedTest
    @CsvSource({
        "signals,dynamic-frame.xml",
        "autosar,dynamic-frame.xml",
        "signals,multiplexed-pdu.xml",
        "autosar,multiplexed-pdu.xml",
        "autosar,static-without-signals.arxml"
    })
    void allOutputsOfAnExtendedBusAreOneBus(String profile, String name) {
        solve(
                "out",
                Cli.sample(name),
                Cli.sample("one-byte.csv"),
                "--baseline",
                Cli.sample(name),
                "--profile",
                profile);

        assertThat(diff("out/schedule.json", "out/network.fibex.xml")).startsWith("no differences");
    }

    @Test
    void aCyclicPduOfTheDynamicSegmentIsValidInAStaticSlot() {
        solve("out", Cli.sample("cyclic-in-dynamic.arxml"));

        Cli.ok("validate", Cli.sample("cyclic-in-dynamic.arxml"), "--schedule", folder.resolve("out/schedule.json"));
    }

    @Test
    void settingsDoNotHideWhatTwoBusesDifferIn() {
        autosar("old", "event-old.csv", "--payload", "8B");
        autosar("new", "event-old.csv", "--payload", "12B");

        assertThat(diff("old/network.arxml", "new/network.arxml", "--payload", "8B"))
                .startsWith("~ bus: payload changed from 8B to 12B");
    }

    @ParameterizedTest
    @CsvSource({"Front,1,100", "Rear,5,500"})
    void anEcuHasTheControllerOfTheClusterThatIsRead(String cluster, int keySlot, int latestTx) {
        Path file = Cli.sample("two-controllers.xml");

        Node pump = Inputs.read(List.of(file), new Settings().set(Settings.Key.CLUSTER, cluster, ""), new Settings())
                .database()
                .nodes()
                .get(0);

        assertThat(pump.keySlot()).contains(new Node.KeySlotUse(keySlot, true));
        assertThat(pump.parameter("LATEST-TX")).contains(latestTx);
        Cli.ok("validate", file, "--cluster", cluster);
    }

    @Test
    void variationPointsAreNamedAsIgnored() {
        assertThat(Cli.run("validate", Cli.sample("variation-points.arxml")).err())
                .contains("variation point, which is ignored", "FT_DieselFrame, FT_PetrolFrame");
    }

    @Test
    void aBusThatNeverCouldStartIsExtendedWithAWarning() throws IOException {
        Path old = Shared.file("real/busmaster_TestFlexRayNew_3.1.0.xml");
        Signal like = Cli.database(old).signals().stream()
                .filter(Signal::isSchedulable)
                .findFirst()
                .orElseThrow();
        Path more = Files.writeString(
                folder.resolve("more.csv"), "signal,sender,bits,period_ms\nWear," + like.sender() + ",4,80\n");

        Cli run = solve("out", old, more, "--baseline", old);

        assertThat(run.out()).containsPattern("^\\d+ slots.*fits the existing bus");
        assertThat(run.err()).contains("cannot start. Its key slots stay as they are.");
    }

    private Path table(String name, String rows) throws IOException {
        return Files.writeString(folder.resolve(name), rows.replace(';', '\n') + "\n");
    }

    @Test
    void aNewVariantIsADifferenceBetweenSchedules() throws IOException {
        String rows = "signal,sender,bits,period_ms,receivers,variants;A,BCM,8,10,ESP,Base;B,ESP,8,10,BCM,Base";
        solve("old", table("1.csv", rows), "--single-channel");
        solve(
                "new",
                table("2.csv", rows.replace("Base", "Base Sport") + ";C,Radar,8,10,ESP,Sport"),
                "--single-channel");

        assertThat(diff("old/schedule.json", "new/schedule.json")).contains("variant Sport added", "+ ECU Radar");
    }

    @ParameterizedTest
    @CsvSource({
        "# common = A B,# common = A C",
        "# pin C = A,# pin C = B",
        "# ecu-delay = 1ms,# ecu-delay = 2ms",
        "'-,,little','-,,big'",
        "'M,17','M,18'"
    })
    void whatOnlyATableStatesIsCompared(String was, String is) throws IOException {
        String rows =
                "# pin D = A;# ecu-delay = 1ms;signal,sender,bits,period_ms,receivers,message,message_id,byte_order;X,A,16,10,B C D,-,,little;Y,B,8,10,A,M,17,";
        String before = rows.contains(was) ? rows : was + ";" + rows;
        table("1.csv", before);
        table("2.csv", before.replace(was, is));

        assertThat(diff("1.csv", "2.csv")).contains("difference(s)");
    }

    @Test
    void whatATableLeavesOpenDiffersFromNoSchedule() throws IOException {
        solve(
                "out",
                table("in.csv", "message,signal,sender,bits,period_ms,receivers;M,X,A,8,10,B;N,Y,B,8,10,A"),
                "--profile",
                "autosar",
                "--single-channel");

        assertThat(diff("in.csv", "out/network.arxml")).startsWith("no differences");
        assertThat(diff("in.csv", "out/schedule.json")).startsWith("no differences");
    }

    @ParameterizedTest
    @ValueSource(strings = {"schedule.json", "network.fibex.xml", "network.arxml"})
    void swappedPagesAreInvalid(String output) throws IOException {
        String rows =
                "message,signal,sender,bits,period_ms,receivers,start_bit,multiplex;M,S,A,8,10,B,0,;M,P,A,8,10,B,8,S=%s;M,Q,A,8,10,B,8,S=%s";
        solve("out", table("1.csv", rows.formatted("0", "1-3")), "--profile", "autosar");

        assertThat(Cli.run(
                                "validate",
                                table("2.csv", rows.formatted("1..3", "0")),
                                "--schedule",
                                folder.resolve("out/" + output))
                        .out())
                .contains("P1 P", "P1 Q");
    }

    @ParameterizedTest
    @ValueSource(strings = {"X,A,7,10,B,0.5", "X,A,8,10,B C,0.5", "X,A,8,10,B,0.25"})
    void anExportThatDescribesASignalOtherwiseDrawsAWarning(String row) throws IOException {
        String head = "signal,sender,bits,period_ms,receivers,factor;Y,C,8,10,A,;";
        solve("out", table("1.csv", head + "X,A,8,10,B,0.5"), "--profile", "autosar", "--single-channel");
        Path export = folder.resolve("out/network.arxml");

        assertThat(Cli.ok("validate", folder.resolve("1.csv"), "--schedule", export)
                        .err())
                .doesNotContain("need new software");
        assertThat(Cli.ok("validate", table("2.csv", head + row), "--schedule", export)
                        .err())
                .contains("need new software (see flexslot diff): X");
    }
}
