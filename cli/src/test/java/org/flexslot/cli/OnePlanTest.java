package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.flexslot.engine.Request;
import org.flexslot.engine.SolveJob;
import org.flexslot.formats.fibex.FibexWriter;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.table.TableWriter;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.formats.write.ResultFiles;
import org.flexslot.model.RandomBus;
import org.flexslot.model.Texts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Payloads, PDUs, events and existing buses are decided within the search, and so under its rules. */
class OnePlanTest {
    @TempDir
    Path folder;

    private Cli autosar(Object... arguments) {
        return Cli.run("solve", "--profile", "autosar", "--out", folder, Cli.words(arguments));
    }

    private Cli extend(String bus, String more, Object... flags) {
        return Cli.run(
                "solve",
                Cli.sample(bus),
                Cli.sample(more),
                "--baseline",
                Cli.sample(bus),
                "--out",
                folder,
                Cli.words(flags));
    }

    private JsonNode json(String name) throws IOException {
        return Cli.json(folder.resolve(name));
    }

    @Test
    void aLimitThatIsAlreadySpentStillGivesAScheduleAndSaysWhatIsGoingOn() throws IOException {
        Cli cli = autosar(Cli.CAR, "--payload", "auto", "--time-limit", "1ms", "--write", "json");
        assertThat(cli.exitCode()).as(cli.err()).isZero();
        assertThat(cli.err()).containsSubsequence("] comparing ", "] trying a payload", "(first-schedule)");
        assertThat(json("run.json").path("stopReason").asText()).isEqualTo("time-limit");
        assertThat(json("run.json").path("tasks").asInt()).isLessThan(16);
        Cli.ok(
                "validate",
                Cli.CAR,
                "--schedule",
                folder.resolve("schedule.json"),
                "--payload",
                json("schedule.json").path("payload").asText());
    }

    @Test
    void filesThatWouldOverrunTheLimitAreNamedAtTheStart() {
        Path line = folder.resolve("line.csv");
        Cli.ok("generate", "--signals", 9000, "--variants", 6, "--out", line);
        Function<Set<ResultFiles.Output>, List<String>> warnings = outputs -> {
            Settings chosen = new Settings().set(Settings.Key.PROFILE, "autosar", "test");
            Request.Options options =
                    new Request.Options(Request.Options.DEFAULT.plan(), Optional.of(Duration.ofMillis(900)), outputs);
            return new SolveJob(
                            new Request(Inputs.read(List.of(line), chosen, new Settings()), Optional.empty(), options))
                    .warnings();
        };
        assertThat(warnings.apply(Set.of(ResultFiles.Output.JSON)))
                .noneMatch(warning -> warning.contains("time limit"));
        assertThat(warnings.apply(EnumSet.allOf(ResultFiles.Output.class)))
                .anyMatch(warning -> warning.contains("time limit") && warning.contains("--write json"));
    }

    @Test
    void aWorkingBusBeatsAShorterOneWithALateEvent() throws IOException {
        assertThat(autosar(Cli.sample("late-through-gateway.csv"), "--payload", "8B")
                        .exitCode())
                .isZero();
        assertThat(json("schedule.json").path("slots").asInt()).isEqualTo(7);
        assertThat(json("schedule.json").at("/ecuChannels/Left"))
                .isEqualTo(json("schedule.json").at("/ecuChannels/Right"));
    }

    @Test
    void aBrokenBusIsNeverCalledOptimal() throws IOException {
        Cli cli = autosar(
                Cli.sample("late-through-gateway.csv"), "--payload", "8B", "--pin", "Left=A,Right=B", "--effort", 0);
        assertThat(cli.exitCode()).isEqualTo(3);
        assertThat(cli.out().lines().findFirst()).contains("Events can be late: 5 slots");
        assertThat(json("run.json").path("works").asBoolean(true)).isFalse();
    }

    /** With 160 buffers another wiring works. With 100 the common ECUs have too few whatever the wiring. */
    @ParameterizedTest
    @CsvSource({"160,0", "100,3"})
    void buffersThatAreSaidToWorkDo(int buffers, int exitCode) {
        List<String> flags = Cli.words(
                Cli.CAR,
                Cli.sample("many-events.csv"),
                "--payload",
                "30B",
                "--common",
                "Engine,ESP,Fusion",
                "--buffer-reuse",
                "no",
                "--buffers",
                buffers,
                "--effort",
                Integer.getInteger("remedyEffort", 0),
                "--seed",
                7,
                "--write",
                "json");
        Cli first = autosar(flags);
        assertThat(first.exitCode()).as(first.err()).isEqualTo(exitCode);
        if (exitCode == 3) {
            List<String> remedy = Texts.groups("What would work: --buffers (\\S+) \\(tried\\)", first.err());
            assertThat(remedy).hasSize(1);
            assertThat(autosar(flags, "--buffers", remedy.get(0)).exitCode()).isZero();
        }
    }

    @Test
    void aCheckpointIsRefusedOnceEventsAreAddedOrChanged() throws IOException {
        Path input = Cli.sample("late-through-gateway.csv");
        assertThat(autosar(input, "--effort", 0).exitCode()).isZero();
        Path more = Files.writeString(
                folder.resolve("more.csv"), "signal,sender,bits,period_ms,receivers\nKnock,Left,4,event,Brake\n");
        for (List<Object> other :
                List.<List<Object>>of(List.of(more), List.of("--event-gap", "9ms"), List.of("--event-gap", "off"))) {
            Cli cli = autosar(input, other, "--effort", 0, "--resume");
            assertThat(cli.exitCode()).isEqualTo(2);
            assertThat(cli.err()).contains("other input");
        }
        assertThat(autosar(input, "--effort", 0, "--resume").err()).contains("resumed with");
    }

    /** Each changes how long a slot is, or which bits a PDU has, and so what a saved score means. */
    @ParameterizedTest
    @CsvSource({
        "signals,--bit-rate,2.5",
        "signals,--static-slots,20",
        "autosar,--byte-order,big",
        "autosar,--bit-rate,5"
    })
    void aResumedRunNeverGoesOnWithTheScoreOfAnotherBus(String profile, String flag, String value) {
        List<String> solve = Cli.words(
                "solve",
                Cli.CAR,
                "--profile",
                profile,
                "--payload",
                "8B",
                "--effort",
                0,
                "--write",
                "json",
                "--out",
                folder);
        Cli.run(solve);
        Cli resumed = Cli.run(solve, "--resume", flag, value);
        assertThat(resumed.exitCode()).as(resumed.err()).isIn(2, 3);
        assertThat(resumed.err()).doesNotContain("after task");
    }

    @Test
    void aCheckpointIsRefusedIfTheBaselineHasOtherMinislots() throws IOException {
        String text = Files.readString(Cli.sample("cyclic-in-dynamic.arxml"));
        Path bus = Files.writeString(folder.resolve("bus.arxml"), text);
        List<String> solve =
                Cli.words("solve", bus, Cli.sample("one-event.csv"), "--baseline", bus, "--out", folder.resolve("out"));
        Cli.ok(solve);
        Files.writeString(bus, text.replaceFirst("<NUMBER-OF-MINISLOTS>\\d+", "<NUMBER-OF-MINISLOTS>40"));
        assertThat(Cli.run(solve, "--resume").err()).contains("other input");
    }

    @Test
    void aFinishedRaceResumesToTheSameSchedule() throws IOException {
        Path input = Cli.EXAMPLE;
        autosar(input, "--payload", "auto", "--effort", 1);
        String first = Files.readString(folder.resolve("schedule.json"));
        assertThat(autosar(input, "--payload", "auto", "--effort", 1, "--resume")
                        .err())
                .contains("after task");
        assertThat(folder.resolve("schedule.json")).hasContent(first);
    }

    @Test
    void aSignalThatChangesItsSegmentHasMoved() throws IOException {
        Path input = Cli.sample("late-through-gateway.csv");
        autosar(input, "--payload", "8B", "--effort", 0);
        Path next = Files.writeString(
                folder.resolve("next.csv"),
                Files.readString(input)
                        .replace("L0,Left,48,5,Brake,", "L0,Left,48,event,Brake,50")
                        .replace("8,event,Right,8", "8,10,Right,"));
        assertThat(autosar(next, "--baseline", folder.resolve("schedule.json"), "--effort", 0)
                        .out())
                .containsPattern("moved L0 .*now sent on events")
                .containsPattern("moved Press .*now sent in the static segment");
    }

    @Test
    void aFaultOfTheOldBusStaysItsOwnWhenItsSlotIdChanges() {
        Cli cli = extend("faulty-bus.xml", "eight-wide.csv", "--profile", "autosar");
        assertThat(cli.exitCode()).isEqualTo(3);
        assertThat(cli.out()).startsWith("Does not fit the existing bus: 2 slots missing");
        assertThat(cli.err()).contains("R7 PumpLog");
    }

    @Test
    void aCyclicPduOfTheDynamicSegmentStaysAheadOfANewEventAndAfreshGetsAStaticSlot() throws IOException {
        Cli cli = extend("cyclic-in-dynamic.arxml", "one-event.csv");
        assertThat(cli.exitCode()).isZero();
        assertThat(cli.err()).contains("P9 TracePdu");
        assertThat(json("schedule.json")
                        .path("dynamicPdus")
                        .valueStream()
                        .map(at -> at.path("pdu").asText() + " " + at.path("slot")))
                .containsExactly("AlarmPdu 10", "TracePdu 12", "Knock_Event 13");
        Cli.ok("solve", Cli.sample("cyclic-in-dynamic.arxml"), "--out", folder);
        assertThat(json("schedule.json").path("pdus").findValuesAsText("pdu")).contains("TracePdu");
        Cli.ok("validate", Cli.sample("cyclic-in-dynamic.arxml"), "--schedule", folder.resolve("network.arxml"));
    }

    /** The same buses as in the solver's own property, but through their files. Some cannot be stated as a file, and are refused. */
    @Test
    void noFaultOfAnOldBusEndsInAFailure() throws IOException {
        int buses = Integer.getInteger("buses", 400) / 10;
        int extended = 0;
        for (long seed = 0; seed < buses; seed++) {
            RandomBus bus = new RandomBus(seed);
            Path old = folder.resolve("old.xml");
            AtomicFile.write(old, out -> new FibexWriter(bus.baseline().bus()).write(0, out));
            Path table = folder.resolve("wanted.csv");
            AtomicFile.write(table, out -> new TableWriter(bus.wanted()).writeCsv(out, ','));
            Cli cli = Cli.run(
                    "solve",
                    table,
                    "--baseline",
                    old,
                    "--out",
                    folder.resolve("out"),
                    "--effort",
                    0,
                    "--write",
                    "fibex,json");
            assertThat(cli.exitCode()).as("seed %d: %s", seed, cli.err()).isIn(0, 2, 3);
            if (cli.out().contains("the existing bus")) {
                extended++;
                Function<Path, List<String>> frames = file -> Cli.database(file).frames().stream()
                        .flatMap(frame -> frame.timings().stream()
                                .filter(at -> at.slot()
                                        <= bus.baseline().bus().cluster().staticSlots())
                                .map(at -> frame.name() + " " + frame.sender() + " " + at.label(frame.channel())))
                        .toList();
                assertThat(frames.apply(folder.resolve("out/network.fibex.xml")))
                        .as("seed " + seed)
                        .containsAll(frames.apply(old));
            }
        }
        assertThat(extended).isGreaterThan(buses / 2);
    }
}
