package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables, DBC and FIBEX files as people have them, each with a trap. */
class InputCasesTest {
    private static final String MATRIX =
            "Flow Pump 16 10 [Panel]; Heat Pump 8 10 [Valve, Panel]; Opening Valve 8 20 [Panel]";
    private static final String PAIR = "Flow Pump 16 10 [Panel]; Opening Valve 8 20 [Panel]";

    @TempDir
    Path folder;

    private static Path[] files(String names) {
        return Stream.of(names.split(" ")).map(Cli::sample).toArray(Path[]::new);
    }

    private static String describe(Database database) {
        return database.signals().stream()
                .map(s -> s.name() + " " + s.sender() + " " + s.bits() + " "
                        + (s.timing().isCyclic() ? Timing.millis(s.timing().period()) : "event") + " " + s.receivers())
                .collect(Collectors.joining("; "));
    }

    /** What is read, what convert says of it, and that its table reads back the same. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "cross-marks.xlsx|Flow Pump 16 10 [Valve, Panel, Logger]; Heat Pump 8 10 [Valve, Panel, Logger]; Opening Valve 8 20 [Pump, Panel, Logger]|taken as ECUs",
                "receiver-all.csv|a E1 8 5 [E2]; b E2 8 5 [E1]; Speed E3 16 5 [E1, E2, E4]; d E4 16 5 [E1]|every ECU",
                "receiver-typo.csv|a Engine 8 10 [ESP]; b ESP 8 10 [Engnie]; c Door 8 10 [Engine]|'Engine' and 'Engnie'",
                "message-length.csv|Flow Pump 16 10 [Panel]; Running Pump 1 10 [Panel]; Opening Valve 12 20 [Panel]|not used: 'Length'",
                "variant-marks.csv|Flow Pump 16 10 [Base, Sport]; Opening Valve 8 20 [Sport]|taken as ECUs: Base, Sport",
                "hidden-sheet.xlsx|" + MATRIX + "|'Old' is hidden",
                "line-break-headers.xlsx|" + MATRIX + "|'Notes' has no signal",
                "old-workbook.xls|" + MATRIX + "|wrote 3",
                "header-synonyms.csv|" + PAIR + "|wrote 2",
                "german-headers.xlsx|" + PAIR + "|wrote 2",
                "units-row.csv|Speed ESP 16 10 [Engine, EPS]; Slip ESP 8 10 [Engine, Door]; Torque Engine 12 20 [ESP, Door]; Lock Door 1 160 [Engine, EPS]; Angle EPS 14 5 [ESP, Door]|wrote 5",
                "total-row.csv|WheelSpeed ESP 16 10 [EPS, Engine]; YawRate ESP 12 5 [EPS]; Torque Engine 16 20 [ESP, Door]; Angle EPS 14 40 [ESP, Door]; Lock Door 1 160 [Engine, EPS]|7 ('Total')",
                "event-with-default-cycle.dbc|Flow Pump 16 10 [Panel]; Heat Pump 8 10 [Panel, Valve]; Opening Valve 8 20 [Panel]; ServiceBytes Pump 64 event [Panel]|(sent on events): ServiceBytes",
                "long-names.dbc|CoolantCircuitSecondaryPumpInletPressure Pump 8 10 [Panel]; CoolantCircuitSecondaryPumpOutletPressure Pump 8 10 [Panel]; Opening Valve 8 20 [Panel]|wrote 3",
                "placeholder-node.dbc|Flow Pump 16 10 []; Heat Pump 8 10 [Valve]; Opening Valve 8 20 [Pump]; Wind  32 10 [Pump]|(no sender): Wind",
                "routed-a.dbc routed-b.dbc|Flow Pump 16 10 [Router, Panel]; Heat Pump 8 10 [Router, Valve, Panel]|2 signal(s) are routed",
                "no-cycle-times.dbc|Flow Pump 16 event [Panel]; Heat Pump 8 event [Panel, Valve]; Opening Valve 8 event [Panel]|cannot be solved as it is",
                "no-ecus.xml|Flow  16 5 []; Opening  8 5 []|senders are missing",
                "extract-pump.xml extract-valve.xml|Flow Pump 16 5 [Valve]; Opening Valve 8 5 [Pump]|wrote 2"
            })
    void readsTheRightSignals(String names, String signals, String said) {
        Path table = folder.resolve("table.csv");
        assertThat(describe(Cli.database(files(names)))).isEqualTo(signals);
        assertThat(Cli.ok("convert", List.of(files(names)), "--out", table).err())
                .contains(said);
        assertThat(describe(Cli.database(table))).isEqualTo(signals);
        Cli.ok("inspect", List.of(files(names)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "fraction-factor.csv|(?s)Flow.*,0.00390625,0,.*Opening.*,0.4,-10,.*Heat.*,0.03125,-40,",
                "header-synonyms.csv|(?s)Flow.*,signed,.*Opening.*,unsigned,",
                "german-headers.xlsx|(?s)Flow.*,0.1,0,l/min,.*Opening.*,0.5,-10,%,",
                "cp932.csv|WheelSpeed.*,弗娘表シゥアゴ,",
                "extended-id-float.dbc|Flow.*,float,",
                "signed-by-encoding.xml|Flow.*,signed,",
                "window-rounded.csv|(?s)Brake,E1,8,100,E2,,10,.*Late,E2,8,100,E1,85,100,.*Past,E2,8,40,E1,50,60,.*Fine,E1,8,40,E2,3,17,",
                "message-column.csv|a,E1,.*,M1,keep me"
            })
    void convertKeepsValuesAsStated(String name, String pattern) {
        assertThat(Cli.ok("convert", Cli.sample(name)).out()).containsPattern(pattern);
    }

    @Test
    void aNumberThatCanMeanTwoThingsIsRefused() {
        Cli cli = Cli.run("convert", Cli.sample("thousands-point.xlsx"));
        assertThat(cli.exitCode()).isEqualTo(2);
        assertThat(cli.err()).contains("cell D2", "'10.000'", "ambiguous");
    }

    @Test
    void columnsOfMarksCanBeVariantsAndInspectSaysHowEachWasTaken() {
        List<Object> input =
                List.of(Cli.sample("variant-marks.csv"), "--column", "Base=variant", "--column", "Sport=variant");
        Cli cli = Cli.ok("convert", input);
        assertThat(cli.out()).contains("# variants = Base Sport", "Opening,Valve,8,20,,,,,Sport");
        assertThat(cli.err()).contains("no signal has a receiver");
        assertThat(Cli.ok("inspect", input).out()).containsPattern("Base.*marks of a variant");
    }

    @ParameterizedTest
    @CsvSource({"*,'[B, C]',every ECU", "Broadcast,'[B, C]',every ECU", "TBD,[],TBD", "???,[],???"})
    void aReceiverThatIsNoNameBecomesNoEcu(String receiver, String receivers, String said) throws IOException {
        Path table = Files.writeString(
                folder.resolve("in.csv"),
                "signal,sender,bits,period_ms,receivers\na,A,8,10," + receiver + "\nb,B,8,10,C\n");
        assertThat(describe(Cli.database(table))).startsWith("a A 8 10 " + receivers);
        assertThat(Cli.ok("convert", table).err()).contains(said);
    }

    @Test
    void meaningReachesTheExport() {
        Cli.ok("solve", Cli.sample("signal-meaning.dbc"), "--out", folder);
        Path fibex = folder.resolve("network.fibex.xml");
        assertThat(Cli.ok("convert", fibex).out())
                .containsPattern("Mode,.*,0=Off; 1=Slow; 2=Fast,")
                .containsPattern("Heat,.*,-40,85,255,255=Unknown,Measured at the outlet");
        assertThat(fibex)
                .content()
                .contains("<ho:VT>Slow</ho:VT>", "<ho:DESC>Measured at the outlet</ho:DESC>", "DEFAULT-VALUE>255<");
    }
}
