package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.flexslot.model.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rule P10: a stated deadline is met, or the first line and the exit code say that it is not. */
class DeadlinesTest {
    private static final String HEADER =
            "signal,sender,bits,period_ms,receivers,deadline_ms,message,send_type,multiplex\nSpeed,Brake,16,10,Engine,,-,,\n";
    private static final List<String> APART = List.of("--common", "Brake,Engine", "--pin", "Left=A,Right=B");

    @TempDir
    Path folder;

    private Cli solve(Path input, Object... flags) {
        return Cli.run(
                "solve",
                input,
                "--profile",
                "autosar",
                "--effort",
                1,
                "--out",
                folder.resolve("out"),
                Cli.words(flags));
    }

    private Path table(String rows) throws IOException {
        return Files.writeString(folder.resolve("in.csv"), HEADER + rows.replace(';', '\n') + "\n");
    }

    /** The tightest row of latency.csv for a signal, by column. */
    private Map<String, String> latency(String signal) throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve("out/latency.csv"));
        String[] titles = lines.get(0).split(",", -1);
        String[] cells = lines.stream()
                .filter(line -> line.startsWith(signal + ","))
                .findFirst()
                .orElseThrow()
                .split(",", -1);
        return IntStream.range(0, titles.length)
                .boxed()
                .collect(Collectors.toMap(column -> titles[column], column -> cells[column]));
    }

    private double millis(String signal, String column) throws IOException {
        return Double.parseDouble(latency(signal).get(column));
    }

    private Cli validate(Path input, Object... flags) {
        return Cli.run("validate", input, "--schedule", folder.resolve("out/schedule.json"), Cli.words(flags));
    }

    @Test
    void anEventInACyclicMessageSpeedsThatUp() throws IOException {
        Path input = Cli.sample("event-in-cyclic-message.csv");

        Cli run = solve(input);

        assertThat(run.exitCode()).isZero();
        assertThat(run.err())
                .contains("sent more often, so that windows and deadlines hold", "Status (every 5 ms)")
                .doesNotContain("rounded down");
        assertThat(latency("Crash"))
                .containsEntry("deadline_ms", "10")
                .containsEntry("period_or_gap_ms", "")
                .containsEntry("after_release_ms", "");
        assertThat(millis("Crash", "latency_ms")).isBetween(5.0, 5.1);
        assertThat(latency("Status")).containsEntry("period_or_gap_ms", "320");
        assertThat(folder.resolve("out/network.arxml"))
                .content()
                .as("its sender fills each slot")
                .contains("<VALUE>0.005</VALUE>")
                .doesNotContain("<VALUE>0.32</VALUE>");
        assertThat(validate(input).exitCode()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"schedule.json", "network.fibex.xml", "network.arxml"})
    void validateNamesADeadlineThatAnyOutputMisses(String output) throws IOException {
        Path input = Cli.sample("event-in-cyclic-message.csv");
        solve(input, "--column", "deadline_ms=ignore");

        Cli run = Cli.run("validate", input, "--schedule", folder.resolve("out/" + output));

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out())
                .containsPattern("^P10 Crash can take 320.\\d+ ms from an event to Brake, with a deadline of 10 ms");
    }

    @Test
    void withoutADeadlineAWarningSaysHowLongEventsWait() {
        assertThat(solve(Cli.sample("mixed.csv")).err())
                .containsPattern("1 cyclic PDU.s. also carry events.*Body up to 320.\\d+ ms");
    }

    @Test
    void fordsMixedMessagesDrawThatWarning() {
        assertThat(solve(Shared.file("real/ford_lincoln_base_pt.dbc"), "--payload", "34B", "--write", "json")
                        .err())
                .containsPattern("\\d+ cyclic PDU.s. also carry events");
        assertThat(Cli.database(Shared.file("real/ford_lincoln_base_pt.dbc")).nodes())
                .noneMatch(node -> node.name().equals("XXX"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "X,Left,16,5,Right,5,-,,|after_release_ms|5",
                "X,Left,16,10,Right,10,M,,|after_release_ms|10",
                "X,Left,16,100,Right,100,-,,|after_release_ms|100",
                "X,Left,16,25,Right,25,M,,|after_release_ms|25",
                "X,Left,16,20,Right,27,-,,|after_release_ms|27",
                "X,Left,16,2.5,Right,2.5,-,,|after_release_ms|2.5",
                "X,Left,4,1000,Right,30,M,both,|latency_ms|30",
                "X,Left,4,1000,Right,8,-,both,|latency_ms|8",
                "Y,Left,8,320,Right,,M,,;X,Left,1,event,Right,5,M,,|latency_ms|5",
                "P,Left,2,40,Right,,M,,;X,Left,8,40,Right,40,M,,P=0;Y,Left,8,40,Right,,M,,P=1;Z,Left,8,40,Right,,M,,P=2|after_release_ms|40"
            })
    void everyKindOfDeadlineHoldsThroughTheGateway(String rows, String column, double deadline) throws IOException {
        Path input = table(rows);

        Cli run = solve(input, APART, "--payload", "8B");

        assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
        assertThat(latency("X")).containsEntry("path", "gateway");
        assertThat(millis("X", column)).isLessThanOrEqualTo(deadline);
        assertThat(validate(input).exitCode()).isZero();
    }

    @Test
    void aDeadlineEqualToThePeriodHolds() throws IOException {
        assertThat(solve(Cli.sample("deadline-equals-period.csv"), APART).exitCode())
                .isZero();
        assertThat(millis("Angle", "slack_ms")).isPositive();
    }

    @Test
    void theSearchSparesTheGatewayWhereItsDelayWouldLeaveIdsEmpty() throws IOException {
        Path input = table(
                "A,Left,48,5,Right,5,-,,;B,Left,48,5,Right,5,-,,;C,Right,48,5,Brake,5,-,,;D,Right,48,5,Brake,5,-,,;E,Right,48,5,Brake,,-,,;F,Left,48,5,Brake,,-,,");

        assertThat(solve(input, "--common", "Brake,Engine", "--payload", "8B").out())
                .startsWith("9 slots");
    }

    @Test
    void aDeadlineOfTheWholePeriodCostsNoCycles() throws IOException {
        Path input = table(IntStream.range(0, 32)
                .mapToObj(n -> "X" + n + ",Left,56,100,Right,100,-,,")
                .collect(Collectors.joining(";")));

        assertThat(solve(input, APART, "--payload", "8B").out()).startsWith("5 slots, proven optimal");
    }

    @Test
    void pagesTakeTurns() throws IOException {
        solve(Shared.ROOT.resolve("examples/chassis.dbc"));

        assertThat(millis("Cell3", "latency_ms")).isBetween(120.0, 126.0);
        assertThat(millis("CellPage", "latency_ms")).isBetween(40.0, 46.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"autosar", "signals"})
    void whatNoBusCanMeetIsSaidFirst(String profile) throws IOException {
        Path input = table("X,Left,4,1000,Right,1,-,both,");

        Cli run = Cli.run("solve", input, "--profile", profile, "--effort", 0, "--out", folder.resolve("out"));

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.out()).startsWith("Deadlines can be missed");
        assertThat(run.err()).contains("X can take 5.", "What would help");
        assertThat(validate(input).out()).startsWith("P10 X");
    }

    @Test
    void theEcusDelayIsInEveryLatencyAndCountsAgainstDeadlines() throws IOException {
        Path input = table("X,Left,8,20,Right,20,-,,;Press,Left,8,event,Brake,7,-,,");
        solve(input, APART, "--payload", "8B");
        double plain = millis("Speed", "latency_ms");

        assertThat(solve(input, APART, "--payload", "8B", "--ecu-delay", "1500us")
                        .exitCode())
                .isZero();
        assertThat(millis("Speed", "latency_ms")).isCloseTo(plain + 1.5, Offset.offset(1e-6));
        assertThat(millis("Press", "latency_ms")).isBetween(6.5, 7.0);
        assertThat(validate(input).out()).as("the schedule stores it").contains("6.5");
        assertThat(validate(input, "--ecu-delay", "15ms").out()).contains("P9 Press_Event", "P10 X");
        assertThat(solve(input, APART, "--ecu-delay", "2ms").out()).startsWith("Events can be late");
    }

    @Test
    void aSignalWithLittleTimeGetsAnEarlySlot() throws IOException {
        Path input = table(IntStream.range(0, 40)
                        .mapToObj(n -> "Y" + n + ",Left,56,5,Brake,,M" + n + ",,;")
                        .collect(Collectors.joining())
                + "X,Left,56,5,Brake,5,Last,,");

        assertThat(solve(input, "--single-channel", "--payload", "8B", "--ecu-delay", "4800us")
                        .exitCode())
                .isZero();
    }

    @Test
    void eachEventShowsItsOwnGapAndDeadline() throws IOException {
        solve(Files.writeString(folder.resolve("in.csv"), """
                signal,sender,bits,period_ms,receivers,deadline_ms,least_gap_ms,message
                Speed,Brake,16,10,Engine,,,-
                Lock,Brake,4,event,Engine,12,50,Key
                Id,Brake,4,event,Engine,,80,Key
                """));

        assertThat(latency("Lock")).containsEntry("period_or_gap_ms", "50").containsEntry("deadline_ms", "12");
        assertThat(latency("Id")).containsEntry("period_or_gap_ms", "80").containsEntry("deadline_ms", "50");
    }

    @Test
    void aFrameThatIsNeverSentTwiceRunningRaisesNoAlarm() {
        Cli run = solve(
                Cli.sample("pessimistic-bound.csv"),
                "--cycle",
                "2ms",
                "--payload",
                "8B",
                "--single-channel",
                "--buffers",
                8,
                "--static-slots",
                69);

        assertThat(run.exitCode()).as(run.err()).isZero();
    }

    @Test
    void anOverfullContainerIsNamed() {
        assertThat(solve(Cli.sample("container-overfull.arxml")).err())
                .contains("have no room for all", "Crate (48 B in 10 ms, with room for 16)");
    }

    @Test
    void anExistingBusDoesNotExcuseAMissedDeadline() throws IOException {
        Path old = Cli.sample("static-without-signals.arxml");
        Path tighter = Files.writeString(
                folder.resolve("in.csv"),
                "signal,sender,bits,period_ms,receivers,deadline_ms,send_type\nOpening,Valve,8,5,Pump,1,both\n");

        assertThat(solve(tighter, "--baseline", old).out())
                .doesNotContain("fits the existing bus")
                .containsIgnoringCase("deadlines can be missed");
    }

    @Test
    void aCheckpointThatPredatesTheRuleOpens() throws IOException {
        Path old = ReleasedFolderTest.RELEASE.resolve("whole-period-deadline");
        Files.copy(
                old.resolve("checkpoint.bin"),
                Files.createDirectories(folder.resolve("out")).resolve("checkpoint.bin"));

        Cli run = solve(Cli.sample("deadline-equals-period.csv"), APART, "--payload", "8B", "--resume");

        assertThat(run.exitCode()).isZero();
        assertThat(run.err()).contains("did not keep all of these deadlines");
        assertThat(Cli.run(
                                "validate",
                                Cli.sample("deadline-equals-period.csv"),
                                "--schedule",
                                old.resolve("schedule.json"))
                        .out())
                .startsWith("P10 Angle");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "autosar|X,Left,8,320,,1,-,both,",
                "signals|X,Left,8,320,,1,-,both,",
                "autosar|X,Left,8,event,,1,-,,",
                "signals|Y,Left,8,320,Brake,,M,,;X,Left,1,event,Brake,10,M,,",
                "autosar|X,,8,20,Brake,10,M,,"
            })
    void aDeadlineCountsWithoutAReceiverAndWithoutAPlace(String profile, String rows) throws IOException {
        Path input = table(rows);

        Cli run = Cli.run("solve", input, "--profile", profile, "--effort", 0, "--out", folder.resolve("out"));

        assertThat(run.exitCode()).as(run.out()).isEqualTo(3);
        assertThat(run.out()).containsPattern("^(Deadlines can be missed|Events can be late)");
        assertThat(validate(input).out()).containsPattern("^P(9|10) X");
    }

    @Test
    void eventsThatAreSwitchedOffKeepNoDeadline() throws IOException {
        Cli run = solve(table("X,Left,8,event,Brake,10,-,,"), "--event-gap", "off");

        assertThat(run.exitCode()).isZero();
        assertThat(run.err()).contains("state a deadline, which nothing keeps");
    }

    @ParameterizedTest
    @CsvSource({"10.1,any,10", "9.9,any,5", "10.01,periods,5"})
    void aBoundThatRestsOnACautiousPeriodSaysSo(String deadline, String scope, int period) throws IOException {
        Cli run = solve(table("X,Left,32,320,Brake," + deadline + ",-,both,"), "--single-channel", "--payload", "8B");

        assertThat(Cli.json(folder.resolve("out/schedule.json"))
                        .path("lowerBoundScope")
                        .asText())
                .isEqualTo(scope);
        assertThat(run.out().lines().findFirst().orElseThrow().endsWith("for these periods"))
                .isEqualTo(scope.equals("periods"));
        assertThat(millis("X", "latency_ms")).isBetween((double) period, period + 0.1);
    }
}
