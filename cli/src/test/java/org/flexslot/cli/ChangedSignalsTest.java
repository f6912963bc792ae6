package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a row that states an old signal anew, or meets an old name, does to the user's file. */
class ChangedSignalsTest {
    private static final String EVERY_10_MS =
            "<I-PDU-TIMING><TRANSMISSION-MODE-DECLARATION><TRANSMISSION-MODE-TRUE-TIMING><CYCLIC-TIMING><TIME-PERIOD><VALUE>0.01</VALUE></TIME-PERIOD></CYCLIC-TIMING></TRANSMISSION-MODE-TRUE-TIMING>";

    @TempDir
    Path folder;

    /** A sample with pairs of old and new text. */
    private Path altered(String sample, String... pairs) throws IOException {
        String text = Files.readString(Cli.sample(sample));
        for (int at = 0; at < pairs.length; at += 2) {
            assertThat(text).contains(pairs[at]);
            text = text.replace(pairs[at], pairs[at + 1]);
        }
        return Files.writeString(folder.resolve(sample), text);
    }

    private Extension extend(Path bus, String rows, Object... flags) throws IOException {
        Path table = Files.writeString(
                folder.resolve("new.csv"),
                (rows.startsWith("signal") ? "" : Extension.HEADER) + rows.replace(';', '\n'));
        return Extension.of(List.of(bus), folder.resolve("out"), table, List.of(flags));
    }

    @ParameterizedTest
    @ValueSource(strings = {"signals", "autosar"})
    void aFasterSignalHastensItsPduAndNothingElse(String profile) throws IOException {
        String otherMode =
                "<TRANSMISSION-MODE-FALSE-TIMING><CYCLIC-TIMING><TIME-PERIOD><VALUE>1.0</VALUE></TIME-PERIOD></CYCLIC-TIMING></TRANSMISSION-MODE-FALSE-TIMING>";
        Path bus = altered(
                "end-to-end.arxml",
                EVERY_10_MS,
                EVERY_10_MS
                        .replace(
                                "<TRANSMISSION-MODE-DECLARATION>",
                                "<MINIMUM-DELAY>0.008<!-- agreed --></MINIMUM-DELAY><TRANSMISSION-MODE-DECLARATION>"
                                        + otherMode)
                        .replace(
                                "</CYCLIC-TIMING></TRANSMISSION-MODE-TRUE",
                                "</CYCLIC-TIMING><EVENT-CONTROLLED-TIMING><NUMBER-OF-REPETITIONS>3</NUMBER-OF-REPETITIONS></EVENT-CONTROLLED-TIMING></TRANSMISSION-MODE-TRUE"));

        Extension extension = extend(bus, "Opening,Valve,8,5,Pump", "--profile", profile);

        assertThat(extension.run().out()).contains("0 signal(s) moved").containsPattern("new software: +for .*Valve");
        assertThat(extension.text().lines().filter(line -> line.startsWith("<I-SIGNAL-I-PDU><SHORT-NAME>ValvePdu")))
                .singleElement()
                .asString()
                .contains(
                        "<MINIMUM-DELAY>0.005<!-- agreed --></MINIMUM-DELAY>",
                        otherMode,
                        "<VALUE>0.005</VALUE>",
                        "<NUMBER-OF-REPETITIONS>3<");
        assertThat(extension.losses()).hasSize(2);
        extension.assertValidForItsSchema();
    }

    @Test
    void aFasterSignalHastensItsFibexPdu() throws IOException {
        Path bus = altered(
                "two-controllers.xml",
                "ID=\"ptValveFPdu\">",
                "ID=\"ptValveFPdu\"><fx:TIMINGS><fx:CYCLIC-TIMING><fx:REPEATING-TIME-RANGE><fx:VALUE>PT0.02S</fx:VALUE></fx:REPEATING-TIME-RANGE></fx:CYCLIC-TIMING></fx:TIMINGS>");

        assertThat(extend(bus, "Opening,Valve,8,10,Pump", "--cluster", "Front").text())
                .contains("PT0.01S")
                .doesNotContain("PT0.02S");
    }

    @Test
    void whatCannotChangeInPlaceIsNamed() throws IOException {
        Extension extension = extend(
                Cli.sample("end-to-end.arxml"),
                "signal,sender,bits,period_ms,factor;Opening,Valve,4,10,;Heat,Pump,8,10,0.5");

        assertThat(extension.run().err()).containsPattern("2 signal.s. stay in place.*(Opening, Heat|Heat, Opening)");
        assertThat(extension.files().get(0)).hasSameBinaryContentAs(Cli.sample("end-to-end.arxml"));
    }

    @Test
    void aCopyThatHasNotGrownIsNamed() throws IOException {
        Cli run =
                extend(Cli.sample("minimal.arxml"), "CoolantTemp,Engine,16,40,").run();

        assertThat(run.err()).contains("CoolantTemp_Image still has the old length");
        assertThat(run.out()).contains("it has grown");
    }

    @Test
    void aFibexSignalThatAnotherPduHoldsCannotGrow() throws IOException {
        Path bus = altered(
                "two-controllers.xml",
                "</fx:PDUS>",
                "<fx:PDU ID=\"pCan\"><ho:SHORT-NAME>CanPdu</ho:SHORT-NAME><fx:BYTE-LENGTH>1</fx:BYTE-LENGTH><fx:SIGNAL-INSTANCES><fx:SIGNAL-INSTANCE ID=\"iCan\"><fx:BIT-POSITION>0</fx:BIT-POSITION><fx:SIGNAL-REF ID-REF=\"sOpening\"/></fx:SIGNAL-INSTANCE></fx:SIGNAL-INSTANCES></fx:PDU></fx:PDUS>");

        Extension extension = extend(bus, "Opening,Valve,16,10,Pump", "--cluster", "Front");

        assertThat(extension.run().err()).contains("Opening has grown, and CanPdu holds it too");
        assertThat(extension.files().get(0)).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"signals", "autosar"})
    void severalVariantsDoNotGoIntoOneCarsFile(String profile) throws IOException {
        Extension extension = extend(
                Cli.sample("end-to-end.arxml"),
                "signal,sender,bits,period_ms,receivers,variants;A,Pump,8,10,Valve,D;B,Pump,8,10,Valve,P",
                "--profile",
                profile);

        assertThat(extension.run().err()).contains("the input has several variants");
        assertThat(extension.files().get(0)).doesNotExist();
        assertThat(extension.out().resolve("schedule.csv")).content().contains("A,", "B,");
    }

    @Test
    void aNewSignalNeverTakesTheNameOfAnOldOne() throws IOException {
        Path bus = Cli.sample("minimal.arxml");
        Path loose = Files.writeString(folder.resolve("slip.csv"), Extension.HEADER + "Gear,Brake,4,10,Dash");
        Cli refused = Cli.run("solve", bus, loose, "--baseline", bus, "--out", folder.resolve("refused"));
        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("'Gear' is defined differently", "slip.csv");

        Extension extension = extend(bus, "signal,sender,bits,period_ms,receivers,message;Gear,Brake,4,10,Dash,Shift")
                .assertSound();

        assertThat(extension.run().out()).contains("0 signal(s) moved, 1 added");
        assertThat(extension.losses()).isEmpty();
    }

    @Test
    void anEcuOfAnotherBusJoinsThisOne() throws IOException {
        Path bus = altered(
                "end-to-end.arxml",
                "<ECU-INSTANCE><SHORT-NAME>Pump<",
                "<ECU-INSTANCE><SHORT-NAME>Radar</SHORT-NAME><COMM-CONTROLLERS><CAN-COMMUNICATION-CONTROLLER><SHORT-NAME>Controller</SHORT-NAME></CAN-COMMUNICATION-CONTROLLER></COMM-CONTROLLERS></ECU-INSTANCE><ECU-INSTANCE><SHORT-NAME>Pump<");

        Extension extension = extend(bus, "Range,Radar,8,10,Pump").assertSound();

        assertThat(extension.text().split("<ECU-INSTANCE>", -1)).hasSize(4);
        assertThat(extension.losses()).isEmpty();
        extension.assertValidForItsSchema();
    }

    @Test
    void anEcuOfAnotherFibexClusterJoinsThisOne() throws IOException {
        Path bus = Cli.sample("two-controllers.xml");

        Extension extension = extend(bus, "Range,Meter,8,10,Pump", "--cluster", "Front");

        assertThat(extension.text().split("<fx:ECU ", -1))
                .hasSameSizeAs(Files.readString(bus).split("<fx:ECU ", -1));
        assertThat(extension.losses()).isEmpty();
        assertThat(Cli.ok(
                                "diff",
                                extension.files().get(0),
                                extension.out().resolve("network.fibex.xml"),
                                "--cluster",
                                "Front")
                        .out())
                .startsWith("no differences");
        assertThat(Cli.ok("diff", bus, extension.files().get(0), "--cluster", "Rear")
                        .out())
                .startsWith("no differences");
    }

    @Test
    void aPduForALooseSignalIsSentCyclically() throws IOException {
        Extension extension = extend(Cli.sample("minimal.arxml"), "Wear,Engine,8,10,Brake", "--profile", "signals");

        assertThat(extension.text()).doesNotContain("<TRANSMISSION-MODE-TRUE-TIMING/>");
    }

    @Test
    void aBaselineThatIsNoInputIsPointedOut() throws IOException {
        Path table = Files.writeString(folder.resolve("w.csv"), Extension.HEADER + "Wear,Engine,8,10,Dash");

        assertThat(Cli.run("solve", table, "--baseline", Cli.sample("minimal.arxml"), "--out", folder)
                        .err())
                .contains("Give the baseline as an input too");
    }

    @Test
    void aChannelThatListsNoConnectorsHasThoseOfItsPorts() throws IOException {
        Path bus = Files.writeString(
                folder.resolve("bus.arxml"),
                Files.readString(Cli.sample("end-to-end.arxml"))
                        .replaceAll("<COMM-CONNECTORS>.*</COMM-CONNECTORS>", ""));

        Extension extension =
                extend(bus, "Wear,Valve,8,10,Pump;Range,Radar,8,10,Pump").assertSound();

        assertThat(extension.run().out()).contains("0 signal(s) moved, 2 added");
        assertThat(extension.losses()).isEmpty();
        extension.assertValidForItsSchema();
    }
}
