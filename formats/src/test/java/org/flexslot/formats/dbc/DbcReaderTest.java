package org.flexslot.formats.dbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexslot.formats.Samples;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Skipped;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DbcReaderTest {
    private final Compiled input = Samples.read(Samples.file("powertrain.dbc"));

    @Test
    void readsWhatToolsWrite() {
        assertThat(Samples.lines(input))
                .containsExactly(
                        "Speed ESP>[Door, Engine] 16/2 0-2",
                        "Wheels.Counter ESP>[] 4/2 0-2",
                        "Mode Engine>[ESP] 2/4 0-4",
                        "Heat Engine>[ESP] 12/4 0-4",
                        "Power.Counter Engine>[ESP] 4/4 0-4");
        assertThat(input.signals().get(0).coding())
                .isEqualTo(new Coding(
                        Coding.Type.UNSIGNED,
                        Coding.ByteOrder.BIG,
                        "km/h",
                        Samples.linear("0.01", "-5"),
                        List.of(),
                        List.of(new Coding.Limit(true, Coding.Range.of(BigDecimal.ZERO, Quantities.number("650")), "")),
                        Optional.empty()));
        assertThat(input.signals().get(0).comment()).startsWith("Two lines; with a \"quote\"\nBO_ 999");
    }

    @Test
    void listsWhatItLeavesOutAndAssumes() {
        assertThat(input.findings().skipped())
                .containsExactlyInAnyOrder(
                        new Skipped("Spare", "in no message"),
                        new Skipped("Pressed", "no cycle time"),
                        new Skipped("Lost", "no sender"));
        assertThat(String.join("\n", input.warnings()))
                .contains("5 ms cycle", "16 bytes", "ESP and Engine", "several transmitters");
    }

    @Test
    void anEcuNamedAsTheGatewayIsOnBothChannels() {
        Network network = Samples.read(
                        new Settings().set(Settings.Key.GATEWAY, "Door", "--gateway"), Samples.file("powertrain.dbc"))
                .network();
        assertThat(network.senderName(network.gateway())).isEqualTo("Door_Gateway");
        assertThat(network.ecus())
                .filteredOn(Ecu::isCommon)
                .extracting(Ecu::name)
                .containsExactly("ESP", "Door");
    }

    @Test
    void keepsMessagesWithTheirLayoutsMultiplexersAndGroups(@TempDir Path folder) throws IOException {
        Pdu pdu = Samples.database(Files.writeString(folder.resolve("a.dbc"), """
        BO_ 2147483904 Cells: 6 Pump
         SG_ Page M : 0|2@1+ (1,0) [0|0] "" Panel
         SG_ Sub m1M : 2|2@1+ (1,0) [0|0] "" Panel
         SG_ Deep m0 : 15|12@0+ (1,0) [0|0] "" Panel
        BO_ 256 Other: 0 Valve
        CM_ BO_ 2147483904 "Of the battery";
        SG_MUL_VAL_ 2147483904 Deep Sub 0-1, 3-3;
        SIG_GROUP_ 2147483904 Both 1 : Page Deep;
        BA_ "GenMsgDelayTime" BO_ 2147483904 5;
        BA_ "GenMsgCycleTime" BO_ 256 10;
        """))
                .messages()
                .get(0);
        assertThat(pdu)
                .isEqualTo(new Pdu(
                        "Cells",
                        6,
                        Pdu.APPLICATION,
                        2147483904L,
                        "Pump",
                        new Timing(0, 0, Timing.NO_DEADLINE, 5000, Timing.SendType.UNSTATED),
                        List.of(
                                SignalInstance.at(0, 0, false),
                                new SignalInstance(
                                        1, 2, false, -1, Optional.of(new SignalInstance.Selection(0, List.of(1L)))),
                                new SignalInstance(
                                        2,
                                        15,
                                        true,
                                        -1,
                                        Optional.of(new SignalInstance.Selection(1, List.of(0L, 1L, 3L))))),
                        List.of(new Pdu.SignalGroup("Both", List.of(0, 2))),
                        "Of the battery"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "BA_DEF_DEF_ \"GenMsgCycleTime\" 100; BA_ \"GenMsgSendType\" BO_ 1 1;|0",
                "BA_DEF_DEF_ \"GenMsgSendType\" \"spontaneous\"; BA_ \"GenMsgCycleTime\" BO_ 1 20;|20",
                "BA_ \"GenMsgSendType\" BO_ 1 1; BA_ \"GenMsgCycleTime\" BO_ 1 20;|0",
                "BA_ \"GenMsgSendType\" BO_ 1 2; BA_ \"GenMsgCycleTime\" BO_ 1 20;|20",
                "BA_ \"GenMsgSendType\" BO_ 1 3; BA_ \"GenMsgCycleTime\" BO_ 1 20;|20",
                "BA_ \"GenSigCycleTime\" SG_ 1 Flow 40;|40",
                "BA_ \"GenSigCycleTime\" SG_ 1 Flow 10; BA_ \"GenMsgCycleTime\" BO_ 1 20;|10",
                "BA_ \"GenSigCycleTime\" SG_ 1 Flow 40; BA_ \"GenMsgCycleTime\" BO_ 1 20;|20",
                "BA_ \"GenSigSendType\" SG_ 1 Flow \"OnChange\"; BA_ \"GenMsgCycleTime\" BO_ 1 20;|20"
            })
    void sendTypesAndSignalsOwnCycleTimesCount(String attributes, int millis, @TempDir Path folder) throws IOException {
        Timing timing = Samples.database(Files.writeString(folder.resolve("a.dbc"), """
        BO_ 1 State: 8 Pump
         SG_ Flow : 0|8@1+ (1,0) [0|0] "" Panel
        BA_DEF_ BO_ "GenMsgSendType" ENUM "Cyclic","Event","cyclicAndSpontan","NoMsgSendType";
        """ + attributes))
                .signal(0)
                .timing();
        assertThat(timing.isCyclic() ? timing.period() / 1000 : 0).isEqualTo(millis);
    }

    @ParameterizedTest
    @ValueSource(strings = {"abc", "acb", "bac", "bca", "cab", "cba"})
    void aMessageRoutedOverThreeBusesCountsOnceInAnyOrder(String order, @TempDir Path folder) throws IOException {
        List<String> chain = List.of("Pump", "Router", "Bridge", "Panel");
        List<Path> files = new ArrayList<>();
        for (int bus : order.chars().map(letter -> letter - 'a').toArray()) {
            files.add(Files.writeString(
                    folder.resolve(bus + ".dbc"),
                    "BO_ 1 State: 8 " + chain.get(bus) + "\n SG_ Flow : 0|8@1+ (1,0) [0|0] \"\" " + chain.get(bus + 1)
                            + "\nBA_ \"GenMsgCycleTime\" BO_ 1 " + (bus == 1 ? 10 : 20) + ";"));
        }
        Compiled compiled = Samples.read(files.toArray(Path[]::new));
        assertThat(Samples.lines(compiled)).containsExactly("Flow Pump>[Bridge, Panel, Router] 8/2 0-2");
        assertThat(compiled.database().messages())
                .singleElement()
                .extracting(Pdu::sender)
                .isEqualTo("Pump");
    }

    @Test
    void severalFilesMerge(@TempDir Path folder) throws IOException {
        Path body = Files.writeString(folder.resolve("body.dbc"), """
                BO_ 256 Roof: 8 Door
                 SG_ Speed : 0|8@1+ (1,0) [0|0] "" ESP
                BA_ "GenMsgCycleTime" BO_ 256 40;
                """);
        assertThat(Samples.lines(Samples.read(Samples.file("powertrain.dbc"), body)))
                .hasSize(6)
                .contains("Wheels.Speed ESP>[Door, Engine] 16/2 0-2", "Roof.Speed Door>[ESP] 8/8 0-8");
    }
}
