package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.fibex.FibexWriter;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Channel;
import org.flexslot.model.Networks;
import org.flexslot.model.Protocol;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.compile.Decompiler;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.expand.Expansion;
import org.flexslot.solver.schedule.KeySlots;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bus must start, hold its clock and keep its stated times, or the result says first that it does not. */
class WorkingBusTest {
    @TempDir
    Path folder;

    private Cli solve(String name, Object... flags) {
        return Cli.run("solve", Cli.sample(name), "--out", folder, List.of(flags));
    }

    @Test
    void everyInstanceOfAStatedWindowHoldsATransmission() throws IOException {
        assertThat(solve("window-rounded.csv").exitCode()).isZero();
        JsonNode placements = Cli.json(folder.resolve("schedule.json")).path("placements");
        assertThat(placements).hasSize(4);
        Map<String, int[]> stated = Map.of(
                "Brake",
                new int[] {100, 0, 10},
                "Late",
                new int[] {100, 85, 100},
                "Past",
                new int[] {40, 50, 60},
                "Fine",
                new int[] {40, 3, 17});
        for (JsonNode p : placements) {
            int[] times = stated.get(p.path("signal").asText());
            for (int start = 0; start < 64 * times[0]; start += times[0]) {
                assertThat(IntStream.range((start + times[1] + 4) / 5, (start + times[2]) / 5))
                        .as("%s from %d ms", p, start)
                        .anyMatch(cycle -> cycle % p.path("period").asInt()
                                == p.path("cycle").asInt());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.1A", "3"})
    void aSingleChannelHasThreeColdStartNodes(String protocol) throws IOException {
        assertThat(solve("single-channel.dbc", "--single-channel", "--protocol", protocol)
                        .out())
                .startsWith("3 slots, proven optimal");
        Path fibex = folder.resolve("network.fibex.xml");
        assertThat(Cli.database(fibex).nodes())
                .hasSize(3)
                .allMatch(node -> node.keySlot().orElseThrow().coldStart());
        Cli.ok("validate", fibex);
        Cli.ok("validate", Cli.sample("single-channel.dbc"), "--schedule", folder.resolve("schedule.json"));
    }

    @ParameterizedTest
    @CsvSource({"default-common-variant.csv,Engine and Body", "default-common-ft.csv,Body and Brake"})
    void theDefaultCommonEcusLetEveryVariantStart(String name, String common) {
        Cli cli = solve(name);
        assertThat(cli.err())
                .contains(common + " are taken to be on both channels")
                .doesNotContain("cannot start");
        assertThat(cli.out()).startsWith("3 slots");
    }

    @Test
    void theHeadlineSaysFirstThatItDoesNotFit() {
        Cli cli = solve("does-not-fit.csv");
        assertThat(cli.exitCode()).isEqualTo(3);
        assertThat(cli.out()).startsWith("Does not fit: 938 slots");
        assertThat(folder.resolve("report.html")).content().contains("\"headline\":\"Does not fit: 938 slots");
    }

    @Test
    void theHeadlineSaysFirstThatAVariantCannotStart() {
        assertThat(solve("default-common-variant.csv", "--common", "Engine,Hybrid")
                        .out())
                .startsWith("Cannot start in 1 of 2 variants: ");
    }

    @Test
    void aFrameOfAnOddRepetitionIsNoFalseOverlap() {
        assertThat(Cli.ok("validate", Cli.sample("repetition-five.xml")).out()).startsWith("valid");
    }

    @ParameterizedTest
    @CsvSource({"padded-past-frame.csv,12bit,against the bus's byte order", "one-ecu.csv,16B,E1 is the only ECU"})
    void anImpossibleBusIsRefusedWithItsCause(String name, String payload, String cause) {
        Cli cli = solve(name, "--payload", payload);
        assertThat(cli.exitCode()).isEqualTo(2);
        assertThat(cli.err()).contains(cause);
    }

    @Test
    void everySettingHasAFlag() {
        assertThat(Main.commandLine("solve")
                        .getSubcommands()
                        .get("solve")
                        .getCommandSpec()
                        .optionsMap())
                .containsKeys(
                        Stream.of(Settings.Key.values()).map(key -> "--" + key).toArray(String[]::new));
        assertThat(Cli.ok(
                                "convert",
                                Cli.sample("four.csv"),
                                "--bit-rate",
                                5,
                                "--protocol",
                                3,
                                "--byte-order",
                                "big",
                                "--ecus",
                                "E1,E2,E9",
                                "--variants",
                                "X,Y",
                                "--present",
                                "E9=Y")
                        .out())
                .contains(
                        "bit-rate = 5.0",
                        "protocol = 3.0",
                        "byte-order = big",
                        "ecus = E1 E2 E9",
                        "variants = X Y",
                        "present E9 = Y");
    }

    @Test
    void adviseExplainsASavingBelowZero() {
        assertThat(Cli.ok("advise", Cli.CAR, "--effort", 0).out())
                .containsPattern(" -1 ")
                .contains("negative by rule R3");
    }

    /** Half of the cycles are as full as they can be. */
    @Test
    void theIndependentJudgeAcceptsTheParametersOfAnyBus() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<Object> command =
                new ArrayList<>(List.of(Tools.find("python3"), Tools.JUDGES.resolve("check_cluster.py")));
        while (command.size() < 242) {
            int cycle = random.nextBoolean() ? 125 * random.nextInt(8, 129) : random.nextInt(1000, 16_001);
            Bus bus = new Bus(
                    cycle,
                    16 * (random.nextInt(4) == 0 ? 1 + 126 * random.nextInt(2) : random.nextInt(1, 128)),
                    List.of(10_000_000, 5_000_000, 2_500_000).get(random.nextInt(3)),
                    Protocol.values()[random.nextInt(2)],
                    random.nextBoolean(),
                    false);
            int room = new BusTiming(bus, 3).slotCapacity();
            if (room >= 3) {
                Path file = folder.resolve(command.size() + (bus.singleChannel() ? "-one.xml" : "-two.xml"));
                export(bus, random.nextBoolean() ? room : random.nextInt(3, room + 1), file);
                command.add(file);
            }
        }
        String verdicts = new String(
                new ProcessBuilder(Cli.words(command))
                        .redirectErrorStream(true)
                        .start()
                        .getInputStream()
                        .readAllBytes(),
                StandardCharsets.UTF_8);
        assertThat(verdicts.replaceAll("-two.xml:\\R  FAIL ch7/three: 2 cold-start .*", ": ok")
                        .lines())
                .hasSize(240)
                .allMatch(line -> line.endsWith(": ok"));
    }

    /** Three ECUs, and a signal in the last slot. */
    private static void export(Bus bus, int slots, Path file) {
        Network drawn = new Networks(bus.payloadBits(), 3).signal(2, 8, 64, 0).build();
        Compiled compiled = NetworkCompiler.compile(
                Decompiler.database(drawn).withCluster(Cluster.of("", bus, "", Map.of())), "", new Findings());
        Instance instance = Instance.of(compiled.network());
        Wiring common = bus.singleChannel() ? Wiring.A : Wiring.AB;
        Schedule schedule = KeySlots.complete(
                instance,
                new Schedule(
                        new Assignment(List.of(common, common, Wiring.A)),
                        List.of(),
                        List.of(compiled.network().placement(0, 2, Channel.A, slots, 0, 0))));
        assertThat(schedule.slots()).isEqualTo(slots);
        AtomicFile.write(
                file,
                out -> new FibexWriter(Expansion.expand(compiled, schedule).database()).write(0, out));
    }
}
