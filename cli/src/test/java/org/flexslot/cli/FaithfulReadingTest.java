package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.SignalInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an input says is read as it is meant, or a warning or an error says why not. */
class FaithfulReadingTest {
    @TempDir
    Path folder;

    private static String convert(String name) {
        return Cli.ok("convert", Cli.sample(name)).out();
    }

    private Cli solve(Path input, Object... flags) {
        return Cli.ok("solve", input, "--effort", 0, "--out", folder, List.of(flags));
    }

    private static Map<String, Integer> positions(Database database) {
        return database.messages().stream()
                .flatMap(pdu -> pdu.signals().stream())
                .collect(Collectors.toMap(at -> database.signal(at.signal()).name(), SignalInstance::position));
    }

    @Test
    void aRowOfAnotherSenderOrPeriodIsLoose() throws IOException {
        Cli run = solve(Cli.sample("loose-after-message.csv"), "--profile", "autosar");

        assertThat(positions(Cli.database(Cli.sample("loose-after-message.csv"))))
                .containsOnlyKeys("Speed", "Angle");
        assertThat(Cli.json(folder.resolve("schedule.json"))
                        .path("dynamicPlacements")
                        .findValuesAsText("signal"))
                .containsOnly("Crash");
        assertThat(run.err()).doesNotContain("no cycle time", "rounded down");
    }

    @ParameterizedTest
    @CsvSource({
        "motorola-by-lsb.csv,Flow,7",
        "byte-order-words.csv,Flow,7",
        "byte-order-words.csv,Opening,0",
        "mux-same-name.dbc,Stamp,8",
        "mux-same-name.dbc,Stamp_m1,6"
    })
    void aSignalStartsWhereItIsMeantTo(String name, String signal, int position) {
        solve(Cli.sample(name), "--profile", "autosar");

        assertThat(positions(Cli.database(folder.resolve("network.arxml")))).containsEntry(signal, position);
    }

    @Test
    void framesWithoutSignalsAreListedAndNoSavingIsClaimedForThem() throws IOException {
        Cli run = solve(Cli.sample("static-without-signals.arxml"));

        assertThat(run.err())
                .contains("not scheduled (no signals): PumpAwake, PumpTalk, AwakeFrame (slot 3), TalkFrame (slot 10)");
        assertThat(run.out()).contains("2 slots in the database, and 1 more for frames that are left out; 2 now");
        assertThat(Cli.json(folder.resolve("run.json")).path("leftOut")).hasSize(4);
        assertThat(solve(
                                Cli.sample("static-without-signals.arxml"),
                                "--baseline",
                                Cli.sample("static-without-signals.arxml"))
                        .err())
                .doesNotContain("not scheduled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"signals", "autosar"})
    void aMessageWithoutSignalsIsListedInEveryFormat(String profile) throws IOException {
        Path dbc = Files.writeString(
                folder.resolve("in.dbc"),
                Files.readString(Cli.sample("mux-same-name.dbc"))
                        .replace("BA_DEF_ BO_", "BO_ 2 Awake: 8 Valve\nBA_DEF_ BO_"));
        Path table = Files.writeString(
                folder.resolve("in.csv"),
                "message,sender,period_ms,signal,bits,receivers\nAwake,Valve,,,,\nTrace,Pump,10,A,8,Valve\n");

        for (Path input : List.of(dbc, table)) {
            assertThat(solve(input, "--profile", profile).err())
                    .contains("1 message(s) or frame(s) not scheduled (no signals): Awake");
        }
    }

    @Test
    void aPduInNoFrameIsListedWithItsSignals() throws IOException {
        Path input = Files.writeString(
                folder.resolve("in.arxml"),
                Files.readString(Cli.sample("separate-mac.arxml"))
                        .replaceFirst("<CAN-FRAME-TRIGGERING><SHORT-NAME>FT_ValveFrame.*", ""));

        assertThat(Cli.ok("inspect", input, "--list").out())
                .contains("not scheduled: Opening (in no frame)", "not scheduled: ValvePdu (in no frame)");
    }

    @Test
    void aCommentMayFollowAValue() throws IOException {
        assertThat(Cli.ok("convert", Cli.sample("one-byte.csv"), "--settings", Cli.sample("inline-comment.settings"))
                        .out()
                        .lines())
                .contains("# ecus = ESP EPS Engine", "# variants = Base Sport");
        Path table = Files.writeString(
                folder.resolve("in.csv"),
                "# ecus = Door #2 | Seat #spare\n" + Files.readString(Cli.sample("one-byte.csv")));
        assertThat(Cli.database(table).nodes())
                .extracting(Node::name)
                .containsExactly("Door #2", "Seat", "Pump", "Valve");
    }

    @Test
    void anAuthenticatorThatTravelsApartHoldsNoSignalOfItsPayload() {
        assertThat(convert("separate-mac.arxml")).containsOnlyOnce("Flow,").contains("PumpSeal,Pump,32,10,Valve");
    }

    @Test
    void labelsUnderAMaskAreNamedAndNotGarbled() {
        Cli run = Cli.ok("convert", Cli.sample("bitfield.arxml"));

        assertThat(run.err()).contains("labels under a bit mask", "Flow");
        assertThat(run.out()).doesNotContain("Shut");
    }

    @Test
    void aValueTableThatIsNotUnderstoodCostsAWarning() throws IOException {
        Path input = Files.writeString(
                folder.resolve("in.arxml"),
                Files.readString(Cli.sample("limit-binary.arxml")).replace("0b10", "two"));

        assertThat(convert("limit-binary.arxml")).contains("1=Off; 2=Bad");
        assertThat(Cli.ok("convert", input).err()).contains("values that are no numbers");
    }

    @Test
    void monotoneBitCountingIsRefusedByName() {
        Cli run = Cli.run("convert", Cli.sample("monotone.xml"));

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("line 5", "BIT-COUNTING-POLICY is MONOTONE", "SAWTOOTH");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bilingual-name.csv|Status.Level,Pump,8,10,Valve",
                "units-row-dashes.csv|Key,Engine,8,event,ESP,,12.5,"
            })
    void unusualHeadersAreRead(String name, String row) {
        assertThat(convert(name)).contains(row);
    }

    @Test
    void typeWordsAndDbcsByteOrdersAreRead() throws IOException {
        Path table = Files.writeString(folder.resolve("in.csv"), """
                signal,sender,bits,period_ms,data type,byte order
                a,X,32,10,Single,1
                b,X,1,10,Boolean,0
                c,Y,4,10,Enum,1
                d,Y,8,10,Quaternion,0
                """);

        assertThat(Cli.database(table).signals())
                .extracting(
                        signal -> signal.coding().type() + " " + signal.coding().byteOrder())
                .containsExactly("FLOAT LITTLE", "UNSIGNED BIG", "UNSIGNED LITTLE", "UNSIGNED BIG");
        assertThat(Cli.ok("inspect", table).err()).contains("line 5, column 5", "'Quaternion'", "as in DBC");
    }

    @Test
    void aLegalPeriodIsNotCalledRounded() throws IOException {
        Path table = Files.writeString(
                folder.resolve("in.csv"),
                "signal,sender,bits,period_ms,receivers,message\na,X,8,5,Y,M\nb,X,8,10,Y,M\nc,Y,8,12,X,-\n");

        assertThat(solve(table, "--profile", "autosar").err())
                .contains(
                        "1 period(s) rounded down to 1, 2, 4 ... 64 cycles: 12 to 10 ms",
                        "since their PDU has a faster one: b (every 5 ms)");
    }

    @ParameterizedTest
    @CsvSource({
        "<FIBEX><ECU>,<a>,</a>,</ECU></FIBEX>",
        "<AUTOSAR>,<AR-PACKAGE><AR-PACKAGES>,</AR-PACKAGES></AR-PACKAGE>,</AUTOSAR>"
    })
    void deepXmlIsCalledDeep(String head, String open, String close, String tail) throws IOException {
        Path file = Files.writeString(folder.resolve("in.xml"), head + open.repeat(100) + close.repeat(100) + tail);

        assertThat(Cli.run("inspect", file).err())
                .contains("nested more than the limit of 64")
                .doesNotContain("well-formed");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Message,Signal,Length,Sender,Timing [us],;,,,,Period,Deadline;M,A,8,E,20000,10000|message,signal,bits,sender,period_ms,deadline_ms;M,A,8,E,20,10",
                "Signal,Sender,Period,Size [byte],;,,,Length,Start bit;A,E,10,2,|signal,sender,period_ms,bits;A,E,10,16",
                "message,signal,sender,bits,period_ms,;M,,E,,event,from supplier;,A,,8,,|message,signal,sender,bits,period_ms;M,A,E,8,event",
                "message,signal,sender,bits,period_ms,start_bit,byte_order,fault_tolerant,variants;M,,E,,10,,Motorola,yes,Sport;M,A,,16,,7,,,;N,B,E,8,10,,,,Sport Base"
                        + "|message,signal,sender,bits,period_ms,start_bit,byte_order,fault_tolerant,variants;M,A,E,16,10,7,big,yes,Sport;N,B,E,8,10,,,,Sport Base",
                "message,signal,sender,bits,period_ms,Sig MSB,Sig LSB;M,A,E,16,10,23,24|message,signal,sender,bits,period_ms,start_bit,byte_order;M,A,E,16,10,23,big",
                "message,DLC,signal,sender,bits,period_ms,start_bit,byte_order;M,2,A,E,16,10,8,Motorola (MSB first)|message,DLC,signal,sender,bits,period_ms,start_bit,byte_order;M,2,A,E,16,10,7,big",
                "message,signal,sender,bits,period_ms,send_type;M,A,E,8,100,;M,B,E,8,100,event|message,signal,sender,bits,period_ms,send_type;M,A,E,8,100,cyclic;M,B,E,8,100,event"
            })
    void aTableMeansWhatItsPlainFormDoes(String saved, String plain) throws IOException {
        Path first = Files.writeString(folder.resolve("saved.csv"), saved.replace(';', '\n'));
        Path second = Files.writeString(folder.resolve("plain.csv"), plain.replace(';', '\n'));

        assertThat(Cli.ok("diff", first, second).out()).startsWith("no differences");
    }
}
