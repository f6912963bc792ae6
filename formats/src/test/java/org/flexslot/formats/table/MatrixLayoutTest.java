package org.flexslot.formats.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Headers on two rows, the rows of a message, and the numberings of start bits. */
class MatrixLayoutTest {
    @TempDir
    Path folder;

    private Reading read(String text, Settings settings) throws IOException {
        return Inputs.read(
                List.of(Files.writeString(folder.resolve("in.csv"), text.replace(';', '\n'))),
                settings,
                new Settings());
    }

    private List<String> signals(String text) throws IOException {
        Database database = read(text, new Settings()).database();
        Pdu[] homes = database.messageBySignal();
        return IntStream.range(0, homes.length)
                .mapToObj(s -> {
                    Signal signal = database.signal(s);
                    return String.join(
                            " ",
                            signal.name(),
                            signal.sender(),
                            "" + signal.bits(),
                            signal.timing().isCyclic()
                                    ? Timing.millis(signal.timing().period())
                                    : "event",
                            signal.receivers().toString(),
                            homes[s] == null ? "-" : homes[s].name());
                })
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Message,,,Signal,,Receivers,;Name,Cycle Time,Sender,Name,Length,Valve,Panel;Status,10,Pump,Flow,16,x,",
                "Message,Cycle Time,Sender,Signal,Bits,Receivers,;,,,,,Valve,Panel;Status,10,Pump,Flow,16,x,",
                "Message,Cycle Time,Sender,Signal,Bits,Receivers,;Message,Cycle Time,Sender,Signal,Bits,Valve,Panel;Status,10,Pump,Flow,16,x,",
                "Msg Name,Cycle Time,Sender,Signal Name,Bit Length,Receivers;报文名称,周期,发送节点,信号名称,信号长度,接收节点;Status,10,Pump,Flow,16,Valve",
                "Message,Cycle,Sending,Signal,Bit,Receiving;Name,Time,ECU,Name,Length,ECUs;Status,10,Pump,Flow,16,Valve",
                "Frame,,,Signal,,;Name,Period,Sender,Name,Size,Receivers;,[s],,,[byte],;Status,0.01,Pump,Flow,2,Valve",
                "Author,Chassis team;Message,Cycle Time,Sender,Signal,Bits,Receivers;Status,10,Pump,Flow,16,Valve"
            })
    void aHeaderMayTakeTwoRows(String text) throws IOException {
        assertThat(signals(text)).containsExactly("Flow Pump 16 10 [Valve] Status");
    }

    @Test
    void anyRowOfAMessageMayStateWhatItsOthersLeaveEmpty() throws IOException {
        List<String> rows = new ArrayList<>(List.of(
                "a,X,8,20,M,cyclic",
                "b,,8,,M,",
                "c,X,8,event,M,event",
                "d,X,8,40,M,",
                "e,Y,8,10,,",
                "f,X,8,event,,",
                "g,X,8,80,,"));
        for (int seed = 0; seed < 60; seed++) {
            Collections.shuffle(rows, new Random(seed));

            assertThat(signals("signal,sender,bits,period_ms,message,send_type;" + String.join(";", rows)))
                    .map(line -> line.replaceFirst("^(f.*) M$", "$1 -"))
                    .as("%s", rows)
                    .containsExactlyInAnyOrder(
                            "a X 8 20 [] M",
                            "b X 8 20 [] M",
                            "c X 8 event [] M",
                            "d X 8 40 [] M",
                            "e Y 8 10 [] -",
                            "f X 8 event [] -",
                            "g X 8 80 [] -");
        }
    }

    @Test
    void aRowThatCouldBeLooseIsNamedWhenItJoins() throws IOException {
        String text = "signal,sender,bits,period_ms,message;a,X,8,10,M;b,X,8,10.0,;c,,8,,;d,X,8,10,-;e,X,8,10,";

        assertThat(signals(text)).map(line -> line.charAt(line.length() - 1)).containsExactly('M', 'M', 'M', '-', '-');
        assertThat(read(text, new Settings()).findings().notices())
                .singleElement()
                .asString()
                .contains("1 signal(s) name no message", "b (in M)");
    }

    /** Messages that are full, as real ones mostly are, so that only one numbering has no overlaps. */
    @ParameterizedTest
    @CsvSource({
        "msb,Start Bit",
        "lsb,Start Bit",
        "sequential,Start Bit",
        "backward,Start Bit",
        "msb,Sig MSB",
        "lsb,Start Bit (LSB)"
    })
    void startBitsAreReadInAnyUsualNumbering(String numbering, String title) throws IOException {
        for (int seed = 0; seed < 30; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            StringBuilder text = new StringBuilder("message,dlc,sender,period_ms,signal,bits,byte_order," + title);
            List<Integer> expected = new ArrayList<>();
            for (int message = 0; message < 3; message++) {
                for (int first = 0; first < 64; ) {
                    int bits = Math.min(64 - first, random.nextInt(1, 20));
                    int last = first + bits - 1;
                    int stated = Map.of("msb", first ^ 7, "lsb", last ^ 7, "sequential", first, "backward", 63 - last)
                            .get(numbering);
                    text.append(";M" + message + ",8,X,10,s" + expected.size() + "," + bits + ",Motorola," + stated);
                    expected.add(first ^ 7);
                    first += bits;
                }
            }

            Reading reading = read(text.toString(), new Settings());

            // A message that is full from both ends reads as well backwards, and then that must be said.
            assertThat(positions(reading).equals(expected)
                            || reading.findings().notices().toString().contains("'" + numbering + "' fits as well"))
                    .as("%s", text)
                    .isTrue();
            assertThat(positions(read(text.toString(), new Settings().set(Settings.Key.START_BIT, numbering, ""))))
                    .isEqualTo(expected);
        }
    }

    @Test
    void doubtIsNamedAndASettingEndsIt() throws IOException {
        String text = "message,dlc,sender,period_ms,signal,bits,byte_order,start_bit;M,4,X,10,a,16,big,8";

        Reading doubtful = read(text, new Settings());
        Reading settled = read("# start-bit = lsb;" + text, new Settings());

        assertThat(positions(doubtful)).containsExactly(8);
        assertThat(doubtful.findings().notices())
                .singleElement()
                .asString()
                .contains("'msb'", "'lsb' or 'sequential' or 'backward' fits as well", "--start-bit");
        assertThat(positions(settled)).containsExactly(7);
        assertThat(settled.findings().notices()).isEmpty();
        assertThat(positions(read(text.replace("big", "Motorola LSB"), new Settings())))
                .containsExactly(7);
        assertThatThrownBy(() -> read("# start-bit = lsb;" + text.replace("big,8", "big,0"), new Settings()))
                .hasMessageContainingAll("line 3, column 8", "would start before its message");
    }

    private static List<Integer> positions(Reading reading) {
        return reading.database().messages().stream()
                .flatMap(pdu -> pdu.signals().stream())
                .map(SignalInstance::position)
                .toList();
    }
}
