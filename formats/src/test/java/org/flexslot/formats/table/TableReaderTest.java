package org.flexslot.formats.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.flexslot.formats.Samples;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Skipped;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableReaderTest {
    private static final String HEADER =
            "signal,sender,bits,period_ms,receivers,release_ms,deadline_ms,fault_tolerant\n";

    @TempDir
    Path folder;

    @Test
    void readsTheOwnLayout() {
        Compiled input = Samples.read(Samples.file("signals.csv"));
        assertThat(Samples.lines(input))
                .containsExactly(
                        "WheelSpeed ESP>[Engine, Türsteuergerät] 16/2 0-2 FT [Base, Sport]",
                        "Torque Engine>[ESP] 12/4 1-3 [Base, Sport]",
                        "Fenster_öffnen Türsteuergerät>[Engine] 1/16 0-16 [Base]",
                        "Damping Dampers>[ESP, Türsteuergerät] 8/1 0-1 [Sport]");
        assertThat(input.warnings()).singleElement().asString().contains("7.5 to 5 ms", "100 to 80 ms");
    }

    @Test
    void readsAMatrixWhoseMessagesSpanRows() {
        Compiled input = Samples.read(Samples.file("matrix.csv"));
        assertThat(Samples.lines(input))
                .containsExactly(
                        "Speed ESP>[Engine] 16/2 0-2",
                        "Slip ESP>[Door, Engine] 8/2 0-2",
                        "Torque Engine>[ESP] 12/4 0-4");
        assertThat(input.findings().skipped()).containsExactly(new Skipped("Pressed", "no cycle time"));
        assertThat(input.signals().get(0).coding().scales()).isEqualTo(Samples.linear("0.01", "0"));
    }

    @Test
    void readsMergedCellsOnSeveralSheets() throws IOException {
        Path file = folder.resolve("matrix.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook book = new Workbook(out, "test", "1.0")) {
            book.newWorksheet("Cover").value(0, 0, "Release 7");
            for (String name : List.of("Front", "Rear")) {
                Worksheet sheet = book.newWorksheet(name);
                List<String> titles = List.of("Signal", "Transmitter", "Bit length", "Cycle time (s)", "ESP", "Door");
                IntStream.range(0, titles.size()).forEach(c -> sheet.value(2, c, titles.get(c)));
                for (int row = 3; row < 5; row++) {
                    sheet.value(row, 0, name + row);
                    sheet.value(row, 2, 8);
                    sheet.value(row, 5, "X");
                }
                sheet.value(3, 1, "ESP");
                sheet.value(3, 3, 0.02);
                sheet.range(3, 1, 4, 1).merge();
                sheet.range(3, 3, 4, 3).merge();
            }
        }
        assertThat(Samples.lines(Samples.read(file)))
                .isEqualTo(Stream.of("Front3", "Front4", "Rear3", "Rear4")
                        .map(name -> name + " ESP>[Door] 8/4 0-4")
                        .toList());
    }

    @Test
    void takesUnitsFromARowBelowTheHeader() throws IOException {
        assertThat(Samples.lines(
                        Samples.read(folder, "signal,sender,length,period\n-,,[byte],(s)\na,X,2,0.02\nb,Y,１,0.01\n")))
                .containsExactly("a X>[] 16/4 0-4", "b Y>[] 8/2 0-2");
    }

    @Test
    void settingsHoldWhereverTheTableStands() throws IOException {
        Network network = Samples.read(
                        folder,
                        ",# payload = 8B,,,Remarks\n,# common = Y,Z\n,signal,sender,bits,period\n,a,X,9,5\n,b,Y,1,10\n,c,Z,1,10\n")
                .network();
        assertThat(network.bus().payloadBits()).isEqualTo(64);
        assertThat(network.ecus())
                .filteredOn(Ecu::isCommon)
                .extracting(Ecu::name)
                .containsExactly("Y", "Z");
    }

    @Test
    void mapsUnknownHeadersOnRequest() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "signal,Wer,bits,period\na,X,8,10\nb,Y,8,10\n");
        assertThatThrownBy(() -> Samples.read(file)).hasMessageContainingAll("no sender column", "--column");
        Settings mapping = new Settings().set(Settings.Key.COLUMN, "wer", "sender", "--column");
        assertThat(Samples.lines(Samples.read(mapping, file))).contains("b Y>[] 8/2 0-2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "c,C,eight,10|column 3: 'eight'|Give the length in bits",
                "c,C,8,\"1,000\"|ambiguous|1000 ms",
                "c,C,8,1|shorter than the cycle|--cycle 1ms",
                "c,C,200,10|more than the frame|--payload 26B",
                "c,C,8,40,,11,14|empty window|Move the deadline to 20 ms",
                "c,C,1,80,,,,yes|has one port|List C in --common",
                "a,C,8,10|defined differently|Rename",
                "c,,8,10|no sender|Name the ECU"
            })
    void saysWhereWhatAndHowToMendIt(String row, String cause, String remedy) {
        assertThatThrownBy(() -> Samples.read(folder, "# common = A B\n" + HEADER + "a,A,8,10\nb,B,8,10\n" + row))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("input.csv, line 5", cause, remedy);
    }

    @Test
    void reportsTheFirstTwentyErrorsAndTheirCount() {
        assertThatThrownBy(() -> Samples.read(folder, HEADER + "a,A,x,10\n".repeat(25)))
                .hasMessageContainingAll("25 problems", "line 21", "and 5 more")
                .hasMessageNotContaining("line 22");
    }

    @Test
    void refusesAWorkbookThatUnpacksToGigabytesByItsDirectory() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
            zip.write(new byte[1000]);
        }
        for (int claimed : List.of(Integer.MAX_VALUE, 10)) {
            ByteBuffer patched = ByteBuffer.wrap(bytes.toByteArray()).order(java.nio.ByteOrder.LITTLE_ENDIAN);
            patched.putInt(bytes.toString(StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 24, claimed);
            Path file = Files.write(folder.resolve("bomb.xlsx"), patched.array());
            assertThatThrownBy(() -> Samples.read(file))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("512 MB");
        }
    }
}
