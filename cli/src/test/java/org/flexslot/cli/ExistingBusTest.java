package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Shared;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** All that exists stays, and new traffic takes only what is free. */
class ExistingBusTest {
    private static final String HEADER = "signal,sender,bits,period_ms,receivers\n";

    @TempDir
    Path folder;

    private Cli extend(Path bus, Object... more) {
        return Cli.run("solve", bus, List.of(more), "--baseline", bus, "--out", folder.resolve("out"), "--effort", 0);
    }

    private List<String> changes(Path bus) {
        String out = Cli.ok("diff", bus, folder.resolve("out/network.fibex.xml"), "--details")
                .out();
        // The overview ends with an empty line.
        return out.replaceFirst("(?s).*?\\R\\R", "").lines().toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "key-slots.xml",
                "frames-without-signals.xml",
                "update-bits.xml",
                "twice-per-cycle.xml",
                "dynamic-frame.xml",
                "multiplexed-pdu.xml",
                "repetition-five.xml",
                "minimal.arxml",
                "busmaster_TestFlexRayNew_3.1.0.xml",
                "busmaster_TestFlexRay_3.0.0.xml"
            })
    void aBusAsItsOwnBaselineComesOutTheSame(String name) {
        Path bus = name.startsWith("busmaster") ? Shared.file("real/" + name) : Cli.sample(name);
        for (String profile : List.of("signals", "autosar")) {
            Cli cli = extend(bus, "--profile", profile);
            assertThat(cli.out()).as(cli.err()).contains("it fits the existing bus", "0 signal(s) moved");
            assertThat(changes(bus)).containsExactly("no differences");
            Database export = Cli.database(folder.resolve("out/network.fibex.xml"));
            assertThat(export.frames().stream().map(Frame::timings))
                    .isEqualTo(Cli.database(bus).frames().stream()
                            .map(Frame::timings)
                            .toList());
            assertThat(export.cluster().parameters())
                    .isEqualTo(Cli.database(bus).cluster().parameters());
        }
        assertThat(Cli.ok("diff", bus, folder.resolve("out/network.arxml")).out())
                .startsWith("no differences");
    }

    @ParameterizedTest
    @CsvSource({
        "frames-without-signals.xml,one-more.csv,'+ place of PDU PDU_A5_0_1 on A: bit 0 of slot 5, cycle 0/1','Panel, Pump'",
        "update-bits.xml,grown.csv,'+ Leak in PDU PumpPdu: bit 32','Pump, Valve'"
    })
    void aNewSignalTakesOnlyWhatIsFree(String name, String more, String place, String ecus) {
        assertThat(extend(Cli.sample(name), Cli.sample(more)).out()).contains("free slots:", "free bytes/s on A:");
        assertThat(changes(Cli.sample(name)))
                .contains(place)
                .noneMatch(line -> line.matches("[-~].*"))
                .last()
                .asString()
                .endsWith("New software for: " + ecus);
    }

    @Test
    void tooLittleRoomIsCountedAndEachChangedParameterListed() throws IOException {
        Path more = Files.writeString(
                folder.resolve("more.csv"),
                HEADER
                        + IntStream.range(0, 8)
                                .mapToObj(n -> "Wide" + n + ",Panel,64,5,Pump\n")
                                .collect(Collectors.joining()));
        Cli cli = extend(Cli.sample("dynamic-frame.xml"), more);
        assertThat(cli.exitCode()).isEqualTo(3);
        assertThat(cli.out()).startsWith("Does not fit the existing bus: 2 slots missing, beyond its 8");
        assertThat(cli.err()).contains("NUMBER-OF-STATIC-SLOTS from 8 to 10");
        assertThat(changes(Cli.sample("dynamic-frame.xml")))
                .anyMatch(line -> line.startsWith("+ frame in A slot 11, cycle 0/4: PumpLog"));
    }

    @Test
    void aSignalThatOutgrowsItsPlaceMovesAndIsListed() throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), HEADER + "Flow,Pump,60,5,Valve\n");
        assertThat(Cli.ok("solve", input, "--baseline", Cli.sample("dynamic-frame.xml"), "--out", folder.resolve("out"))
                        .out())
                .contains("moved Flow from A1, cycle 0, bit 0 to A");
        assertThat(Cli.database(folder.resolve("out/network.fibex.xml")).signals())
                .extracting(Signal::name)
                .contains("Opening", "Hours");
    }

    /** A bus of ours passes for another tool's once its frames have other names. */
    @ParameterizedTest
    @CsvSource({"signals,2.1,1", "signals,3.0,2", "autosar,2.1,3", "autosar,3.0,4", "autosar,2.1,5"})
    void twoChannelsGainTrafficAndLoseNothing(String profile, String protocol, int seed) throws IOException {
        Path first = folder.resolve("first.csv");
        Cli.ok("generate", "--signals", 200, "--ecus", 7, "--seed", seed, "--out", first);
        Cli.ok(
                "solve",
                first,
                "--profile",
                profile,
                "--protocol",
                protocol,
                "--static-slots",
                60,
                "--effort",
                0,
                "--out",
                folder);
        Path bus = Files.writeString(
                folder.resolve("bus.xml"),
                Files.readString(folder.resolve("network.fibex.xml"))
                        .replace(">Frame_", ">Old_")
                        .replace(">PDU_", ">OldPdu_"));
        List<String> ecus = Stream.concat(Cli.database(first).nodes().stream().map(Node::name), Stream.of("Newcomer"))
                .toList();
        SplittableRandom random = new SplittableRandom(seed);
        Path more = Files.writeString(
                folder.resolve("more.csv"),
                HEADER
                        + IntStream.range(0, 60)
                                .mapToObj(n -> "New" + n + "," + ecus.get(random.nextInt(ecus.size())) + ","
                                        + random.nextInt(1, 40) + "," + (5 << random.nextInt(5)) + ","
                                        + ecus.get(random.nextInt(ecus.size())) + "\n")
                                .collect(Collectors.joining()));
        Cli cli = extend(bus, more);
        assertThat(cli.out()).as(cli.err()).contains("it fits the existing bus", "260 scheduled", "0 signal(s) moved");
        assertThat(changes(bus)).noneMatch(line -> line.matches("[-~].*"));
        Cli.ok("validate", first, more, "--schedule", folder.resolve("out/network.fibex.xml"));
    }

    @Test
    void diffComparesTwoSchedules() {
        Cli.ok("solve", Cli.sample("four.csv"), "--out", folder, "--pin", "E3=A");
        Cli.ok("solve", Cli.sample("four.csv"), "--out", folder, "--pin", "E3=B");
        assertThat(Cli.ok(
                                "diff",
                                folder.resolve("previous/schedule.json"),
                                folder.resolve("schedule.json"),
                                "--details")
                        .out())
                .contains("~ node E3: channel A -> channel B", "- place of a on A");
        assertThat(Cli.ok("diff", folder.resolve("schedule.json"), folder.resolve("network.fibex.xml"))
                        .out())
                .startsWith("no differences");
    }
}
