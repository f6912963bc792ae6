package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexslot.model.Role;
import org.flexslot.model.Shared;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Extending a bus gives the user's own file back, with only the additions. */
class ExtendedFilesTest {
    /** An ECU that sends its first event needs these two. */
    private static final String DYNAMIC_PARAMETER = ".*/(LATEST-TX|MAX(IMUM)?-DYNAMIC-PAYLOAD-LENGTH): .*";

    @TempDir
    Path folder;

    private static Path find(String name) {
        return name.contains("/") ? Shared.file(name) : Cli.sample(name);
    }

    private Path table(String name, String rows) throws IOException {
        return Files.writeString(folder.resolve(name), Extension.HEADER + rows.replace(';', '\n') + "\n");
    }

    /** A signal of an old ECU, a new ECU, and an event. */
    private Path additions(List<Path> bus, String suffix) throws IOException {
        List<String> ecus = Cli.database(bus.toArray(Path[]::new)).nodes().stream()
                .filter(node -> node.role() != Role.GATEWAY)
                .map(Node::name)
                .toList();
        return table(
                "more" + suffix + ".csv",
                "Größe#,%1$s,8,80,%2$s;Rain#,Wiper#,4,40,%1$s;Knock#,%2$s,4,event,Wiper#"
                        .formatted(ecus.get(0), ecus.get(1))
                        .replace("#", suffix));
    }

    private Extension extendInEveryWay(List<Path> bus) throws IOException {
        Extension same = Extension.of(bus, folder.resolve("same"), "--profile", "autosar");
        for (int file = 0; file < bus.size(); file++) {
            assertThat(same.files().get(file)).hasSameBinaryContentAs(bus.get(file));
        }

        Extension first = Extension.of(bus, folder.resolve("first"), additions(bus, ""), "--profile", "autosar")
                .assertSound();
        assertThat(first.losses()).allMatch(loss -> loss.matches(DYNAMIC_PARAMETER));
        assertThat(first.faults()).filteredOn(fault -> !fault.startsWith("P5")).isSubsetOf(same.faults());

        Extension second = Extension.of(
                        first.files(), folder.resolve("second"), additions(bus, "2"), "--profile", "autosar")
                .assertSound();
        assertThat(second.losses()).allMatch(loss -> loss.matches(DYNAMIC_PARAMETER));
        Extension again =
                Extension.of(first.files(), folder.resolve("again"), additions(bus, ""), "--profile", "autosar");
        assertThat(again.files().get(0))
                .as("a table that has been applied")
                .hasSameBinaryContentAs(first.files().get(0));
        return first;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "wake-up.xml",
                "faulty-bus.xml",
                "minimal.arxml",
                "end-to-end.arxml",
                "group-update-bit.arxml",
                "nm-vector.arxml",
                "pdu-behaviour.arxml",
                "cyclic-in-dynamic.arxml",
                "static-without-signals.arxml",
                "variation-points.arxml",
                "real/busmaster_TestFlexRayNew_3.1.0.xml",
                "real/busmaster_TestFlexRay_3.0.0.xml",
                "arxml/autosar-data_flexray.arxml"
            })
    void everyDatabaseTakesASignalAnEcuAndAnEvent(String name) throws IOException {
        Extension extension = extendInEveryWay(List.of(find(name)));

        if (Set.of("minimal.arxml", "end-to-end.arxml", "pdu-behaviour.arxml", "cyclic-in-dynamic.arxml")
                .contains(name)) {
            extension.assertValidForItsSchema();
        }
    }

    static Stream<Arguments> savedForms() {
        Map<String, Function<String, byte[]>> forms = new LinkedHashMap<>();
        forms.put(
                "UTF-16LE",
                text -> ("\uFEFF" + text.replace("\"UTF-8\"", "\"UTF-16\"")).getBytes(StandardCharsets.UTF_16LE));
        forms.put(
                "UTF-16BE",
                text -> ("\uFEFF" + text.replace("\"UTF-8\"", "\"UTF-16\"")).getBytes(StandardCharsets.UTF_16BE));
        forms.put(
                "Latin-1",
                text -> (text.replace("\"UTF-8\"", "\"ISO-8859-1\"") + "<!-- Prüfstand -->")
                        .getBytes(StandardCharsets.ISO_8859_1));
        forms.put("CRLF", text -> text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_8));
        forms.put("tabs", text -> text.replace("  ", "\t").getBytes(StandardCharsets.UTF_8));
        forms.put("one line", text -> text.replaceAll(">\\s+<", "><").getBytes(StandardCharsets.UTF_8));
        forms.put(
                "other prefixes",
                text -> (text.contains("<AUTOSAR")
                                ? text.replaceAll("<(/?)([A-Z])", "<$1ar:$2").replace("xmlns=", "xmlns:ar=")
                                : text.replace("fx:", "")
                                        .replace("xmlns:fx", "xmlns")
                                        .replace("ho:", "h:")
                                        .replace("xmlns:ho", "xmlns:h"))
                        .getBytes(StandardCharsets.UTF_8));
        return Stream.of("minimal.arxml", "real/busmaster_TestFlexRay_3.0.0.xml")
                .flatMap(name ->
                        forms.entrySet().stream().map(form -> Arguments.of(name, form.getKey(), form.getValue())));
    }

    @ParameterizedTest(name = "{0}, {1}")
    @MethodSource("savedForms")
    void aFileKeepsTheFormThatItWasSavedIn(String name, String form, Function<String, byte[]> save) throws IOException {
        Path bus = Files.write(
                folder.resolve("bus" + name.substring(name.lastIndexOf('.'))),
                save.apply(Files.readString(find(name)).replace("\uFEFF", "").replace("\r", "")));
        Charset charset = form.startsWith("UTF-16")
                ? Charset.forName(form)
                : form.equals("Latin-1") ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8;
        String old = Files.readString(bus, charset);

        Extension extension = Extension.of(
                        List.of(bus), folder.resolve("out"), additions(List.of(bus), ""), "--profile", "autosar")
                .assertSound();

        String extended = Files.readString(extension.files().get(0), charset);
        assertThat(extension.losses()).allMatch(loss -> loss.matches(DYNAMIC_PARAMETER));
        switch (form) {
            case "one line" ->
                assertThat(extended.lines()).hasSameSizeAs(old.lines().toList());
            case "CRLF" -> assertThat(extended).doesNotContainPattern("[^\r]\n");
            case "tabs" -> assertThat(extended).doesNotContainPattern("\n\t* +<");
            default ->
                assertThat(XmlJudge.hasLines(
                                extended, old.lines().filter(line -> !line.matches(".*(LATEST-TX|DYNAMIC-PAYLOAD).*"))))
                        .isTrue();
        }
    }

    /** Each package of the top level in a file of its own. */
    private List<Path> split(Path system) throws IOException {
        String text = Files.readString(system);
        String head = text.substring(0, text.indexOf("<AR-PACKAGE>"));
        List<Path> files = new ArrayList<>();
        for (MatchResult part : Pattern.compile("(?s)<AR-PACKAGE>\\s*<SHORT-NAME>(\\w+).*?</AR-PACKAGE>")
                .matcher(text)
                .results()
                .toList()) {
            files.add(Files.writeString(
                    Files.createDirectories(folder.resolve("system")).resolve(part.group(1) + ".arxml"),
                    head + part.group() + "\n  </AR-PACKAGES>\n</AUTOSAR>\n"));
        }
        return files;
    }

    @Test
    void aSystemInSeveralFilesGainsEachKindWhereItKeepsThat() throws IOException {
        Extension extension = extendInEveryWay(split(Cli.sample("minimal.arxml")));

        extension.assertValidForItsSchema();
        assertThat(extension.out().resolve("extended/Ecus.arxml"))
                .content()
                .contains("<SHORT-NAME>Wiper<")
                .doesNotContain("<I-SIGNAL>");
        assertThat(extension.out().resolve("extended/System.arxml"))
                .content()
                .contains(">/Ecus/Wiper<", ">/ISignals/Rain<");
        assertThat(extension.out().resolve("extended/Units.arxml"))
                .hasSameBinaryContentAs(folder.resolve("system/Units.arxml"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"system", "system/Topology.arxml", "system/Frames.arxml"})
    void aFolderOrOneOfTheInputsNamesTheWholeSystem(String baseline) throws IOException {
        List<Path> files = split(Cli.sample("minimal.arxml"));

        Cli.ok(
                "solve",
                folder.resolve("system"),
                additions(files, ""),
                "--baseline",
                folder.resolve(baseline),
                "--out",
                folder.resolve("out"),
                "--effort",
                0);

        assertThat(folder.resolve("out/extended").toFile().list()).hasSameSizeAs(files);
    }

    private Extension extend(String bus, String more, Object... flags) throws IOException {
        Extension extension =
                Extension.of(List.of(Cli.sample(bus)), folder.resolve("out"), Cli.sample(more), Cli.words(flags));
        assertThat(extension.assertSound().losses()).isEmpty();
        return extension;
    }

    @Test
    void ecusStillWakeTheBusAndDiffSeesIfTheyDoNot() throws IOException {
        Extension extension = extend("wake-up.xml", "one-byte.csv", "--profile", "autosar");
        Path asleep = Files.writeString(
                folder.resolve("asleep.xml"),
                extension.text().replace("WAKE-UP-CHANNEL>true", "WAKE-UP-CHANNEL>false"));

        assertThat(folder.resolve("out/network.fibex.xml"))
                .content()
                .contains("WAKE-UP-CHANNEL>true")
                .doesNotContain("WAKE-UP-CHANNEL>false");
        assertThat(folder.resolve("out/network.arxml"))
                .content()
                .contains("WAKE-UP-CHANNEL>true")
                .doesNotContain("WAKE-UP-CHANNEL>false");
        assertThat(Cli.ok("diff", extension.files().get(0), asleep).out())
                .contains("~ ECU Pump: WAKE-UP-CHANNEL removed");
    }

    @Test
    void aGroupKeepsItsUpdateBit() throws IOException {
        Extension extension = extend("group-update-bit.arxml", "one-flag.csv", "--profile", "signals");

        assertThat(extension.offsetOf("Leak")).isEqualTo(17);
    }

    @ParameterizedTest
    @ValueSource(strings = {"signals", "autosar"})
    void theNetworkManagementVectorStaysReserved(String profile) throws IOException {
        Extension extension = extend("nm-vector.arxml", "one-byte.csv", "--profile", profile);

        assertThat(Cli.database(extension.files().get(0)).frames())
                .filteredOn(frame -> frame.name().equals("PumpFrame"))
                .singleElement()
                .satisfies(
                        frame -> assertThat(frame.flags()).containsExactly(Frame.Flag.PREAMBLE),
                        frame -> assertThat(frame.pdus()).allMatch(held -> held.position() >= 16));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "end-to-end.arxml||",
                "group-update-bit.arxml|<I-SIGNAL-REFS>|<COM-BASED-SIGNAL-GROUP-TRANSFORMATIONS><X/></COM-BASED-SIGNAL-GROUP-TRANSFORMATIONS><I-SIGNAL-REFS>",
                "group-update-bit.arxml|</I-SIGNAL-I-PDU>|<PDU-COUNTERS><SIGNAL-I-PDU-COUNTER/></PDU-COUNTERS></I-SIGNAL-I-PDU>",
                "group-update-bit.arxml|</FLEXRAY-FRAME>|</FLEXRAY-FRAME><CAN-FRAME><SHORT-NAME>OnCan</SHORT-NAME><PDU-REF DEST=\"I-SIGNAL-I-PDU\">/Pdus/PumpPdu</PDU-REF></CAN-FRAME>"
            })
    void aProtectedPduTakesNoNewSignal(String name, String plain, String guarded) throws IOException {
        String text = Files.readString(Cli.sample(name));
        Path bus = Files.writeString(folder.resolve(name), plain == null ? text : text.replaceFirst(plain, guarded));

        Extension extension = Extension.of(
                        List.of(bus), folder.resolve("out"), Cli.sample("one-byte.csv"), "--profile", "signals")
                .assertSound();

        assertThat(Cli.database(extension.files().get(0)).messages())
                .filteredOn(pdu -> pdu.name().equals("PumpPdu"))
                .singleElement()
                .satisfies(pdu -> assertThat(pdu.signals()).hasSize(2));
    }

    @Test
    void whatTheExportsLackIsCountedAndDiffNamesIt() throws IOException {
        Extension extension = extend("pdu-behaviour.arxml", "one-byte.csv");
        Path edited = Files.writeString(
                folder.resolve("edited.arxml"), extension.text().replace("REPETITIONS>2<", "REPETITIONS>3<"));

        assertThat(extension.run().err())
                .contains(
                        "1 NUMBER-OF-REPETITIONS",
                        "1 TIME-OFFSET",
                        "1 TRANSFER-PROPERTY",
                        "1 UNUSED-BIT-PATTERN",
                        "Take extended/");
        assertThat(folder.resolve("out/network.arxml")).content().containsOnlyOnce("ALLOW-DYNAMIC-L-SDU-LENGTH>true");
        assertThat(Cli.ok("diff", extension.files().get(0), edited).err())
                .containsPattern("differ in what flexslot does not read.*: NUMBER-OF-REPETITIONS\\R");
        assertThat(Cli.ok("diff", extension.bus().get(0), extension.files().get(0))
                        .err())
                .doesNotContain("does not read");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<BASE-TYPE-ENCODING>NONE|<BASE-TYPE-ENCODING>SM",
                "<BASE-TYPE-ENCODING>NONE|<BASE-TYPE-ENCODING>BCD-P",
                "<PAYLOAD-PREAMBLE-INDICATOR>false|<PAYLOAD-PREAMBLE-INDICATOR>true",
                "<ALLOW-DYNAMIC-L-SDU-LENGTH>false|<ALLOW-DYNAMIC-L-SDU-LENGTH>true",
                "<WAKE-UP-OVER-BUS-SUPPORTED>false|<WAKE-UP-OVER-BUS-SUPPORTED>true",
                "<KEY-SLOT-ONLY-ENABLED>|<KEY-SLOT-ID>7</KEY-SLOT-ID><KEY-SLOT-ONLY-ENABLED>"
            })
    void aSettingIsComparedAndKeptByBothExports(String plain, String changed) throws IOException {
        Path bus = Files.writeString(
                folder.resolve("bus.arxml"),
                Files.readString(Cli.sample("minimal.arxml")).replaceFirst(plain, changed));

        Extension.of(List.of(bus), folder.resolve("out"));

        assertThat(Cli.ok("diff", Cli.sample("minimal.arxml"), bus).out()).contains("difference(s)");
        assertThat(Cli.ok("diff", bus, folder.resolve("out/network.arxml")).out())
                .startsWith("no differences");
        assertThat(Cli.ok("diff", bus, folder.resolve("out/network.fibex.xml")).out())
                .startsWith("no differences");
    }

    @Test
    void aPduThatMovesKeepsItsProtection() throws IOException {
        Path bus = Files.writeString(
                folder.resolve("bus.arxml"),
                Files.readString(Cli.sample("end-to-end.arxml"))
                        .replaceFirst("CYCLE-REPETITION-1<", "CYCLE-REPETITION-2<"));

        Extension extension = Extension.of(
                        List.of(bus),
                        folder.resolve("out"),
                        table("faster.csv", "Flow,Pump,8,5,Valve"),
                        "--update-bits",
                        "no")
                .assertSound();

        assertThat(extension.run().out()).contains("moved Flow");
        assertThat(extension.text())
                .contains(
                        "<DATA-ID>77</DATA-ID>",
                        "<I-SIGNAL-I-PDU-REF DEST=\"I-SIGNAL-I-PDU\">/Pdus/PumpPdu<",
                        "<VALUE>0.005</VALUE>");
        extension.assertValidForItsSchema();
    }

    @Test
    void whatGoesWithAMovedSignalIsNamed() throws IOException {
        Extension extension = Extension.of(
                        List.of(Cli.sample("end-to-end.arxml")),
                        folder.resolve("out"),
                        table("wider.csv", "Flow,Pump,12,10,Valve"))
                .assertSound();

        assertThat(extension.run().err())
                .contains("1 member of an I-SIGNAL-GROUP (removed)", "Flow has left PumpPdu, which is protected");
        assertThat(extension.text()).containsOnlyOnce("<I-SIGNAL><SHORT-NAME>Flow<");
    }

    @Test
    void aFileWithoutPdusOrEcusTakesSignalsInItsFrames() throws IOException {
        Path bus = Shared.file("real/ni_FlexRefMemDB_2.0.1.xml");

        Extension extension = Extension.of(
                List.of(bus),
                folder.resolve("out"),
                table("more.csv", "Rain,Wiper,4,1,Roof;Wind,Roof,8,2,Wiper"),
                "--profile",
                "autosar");

        assertThat(extension.run().out()).startsWith("Does not fit the existing bus");
        assertThat(XmlJudge.faults(extension.files())).isEmpty();
        assertThat(extension.text()).doesNotContain("PDU", "COMPLETE-FRAME");
        assertThat(extension.losses()).allMatch(loss -> loss.matches(".*/(NUMBER-OF-STATIC-SLOTS|N-I-T): .*"));
        assertThat(Cli.database(extension.files().get(0)).signals())
                .extracting(Signal::name, Signal::sender, Signal::receivers)
                .contains(tuple("Rain", "Wiper", List.of("Roof")));
    }

    @Test
    void aVersionThatCannotBeEditedIsNamedAndTheRestWritten() throws IOException {
        Path bus = Files.writeString(
                folder.resolve("bus.arxml"),
                Files.readString(Cli.sample("end-to-end.arxml"))
                        .replace("http://autosar.org/schema/r4.0", "http://autosar.org/3.2.3"));

        Extension extension = Extension.of(List.of(bus), folder.resolve("out"), Cli.sample("one-byte.csv"));

        assertThat(extension.run().err()).contains("is not written to extended/, since it is AUTOSAR 3.2.3");
        assertThat(folder.resolve("out/extended")).doesNotExist();
        assertThat(folder.resolve("out/network.arxml")).exists();
    }

    @Test
    void theRulesOfTheOutputFolderHold() throws IOException {
        Path out = folder.resolve("out");
        Path extended = extend("wake-up.xml", "one-byte.csv").files().get(0);
        String first = Files.readString(extended);

        Cli onItself = Cli.run("solve", extended, Cli.sample("one-flag.csv"), "--baseline", extended, "--out", out);
        assertThat(onItself.exitCode()).isEqualTo(2);
        assertThat(extended).hasContent(first);

        extend("wake-up.xml", "one-flag.csv");
        assertThat(out.resolve("previous/extended/wake-up.xml")).hasContent(first);

        Files.writeString(extended, "mine");
        extend("wake-up.xml", "one-byte.csv");
        assertThat(out.resolve("kept/wake-up.xml")).hasContent("mine");

        Cli.ok("solve", Cli.EXAMPLE, "--out", out);
        assertThat(out.resolve("extended")).doesNotExist();
        assertThat(out.resolve("previous/extended/wake-up.xml")).hasContent(first);
    }

    @ParameterizedTest
    @ValueSource(strings = {"signals", "autosar"})
    void theEcuThatHousesTheGatewayForwardsWhatIsNew(String profile) throws IOException {
        Extension extension = Extension.of(
                        List.of(Cli.sample("minimal.arxml")),
                        folder.resolve("out"),
                        table("more.csv", "Wear,Engine,8,10,Dash"),
                        "--profile",
                        profile)
                .assertSound();

        assertThat(extension.losses()).isEmpty();
        assertThat(extension.text())
                .doesNotContain("Gateway_Gateway")
                .containsPattern(
                        profile.equals("signals")
                                ? "<SOURCE-SIGNAL-REF[^<]*/ChannelA/ST_Wear<"
                                : "<SOURCE-I-PDU-REF[^<]*/ChannelA/PT_Engine_10ms_1<");
        extension.assertValidForItsSchema();
    }
}
