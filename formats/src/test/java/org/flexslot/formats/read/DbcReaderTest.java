package org.flexslot.formats.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flexslot.formats.Samples;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Skipped;
import org.flexslot.model.Coding;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DbcReaderTest {
    private final LoadedInput input = Samples.read(Samples.file("powertrain.dbc"));

    @Test
    void readsWhatToolsWrite() {
        assertThat(Samples.lines(input))
                .containsExactly(
                        "Speed ESP>[Door, Engine] 16/2 0-2",
                        "Wheels.Counter ESP>[] 4/2 0-2",
                        "Mode Engine>[ESP] 2/4 0-4",
                        "Heat Engine>[ESP] 12/4 0-4",
                        "Power.Counter Engine>[ESP] 4/4 0-4");
        assertThat(input.network().transmission(0).coding())
                .isEqualTo(new Coding(0.01, -5, "km/h", Coding.Type.UNSIGNED, Coding.ByteOrder.BIG));
    }

    @Test
    void listsWhatItLeavesOutAndAssumes() {
        assertThat(input.skipped())
                .containsExactlyInAnyOrder(
                        new Skipped("Spare", "in no message"),
                        new Skipped("Pressed", "no cycle time"),
                        new Skipped("Lost", "no sender"));
        assertThat(String.join("\n", input.warnings()))
                .contains("5 ms cycle", "16 bytes", "ESP and Engine", "multiplexed", "several transmitters");
    }

    @Test
    void anEcuNamedAsTheGatewayIsOnBothChannels() {
        Network network = Inputs.read(
                        List.of(Samples.file("powertrain.dbc")),
                        new Settings().set(Settings.Key.GATEWAY, "Door", "--gateway"),
                        new Settings())
                .network();
        assertThat(network.senderName(network.gateway())).isEqualTo("Door_Gateway");
        assertThat(network.ecus())
                .filteredOn(Ecu::isCommon)
                .extracting(Ecu::name)
                .containsExactly("ESP", "Door");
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
