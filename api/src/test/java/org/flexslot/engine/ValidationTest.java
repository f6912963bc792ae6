package org.flexslot.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.InputException;
import org.flexslot.model.check.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The schedules are written with ' for ". */
class ValidationTest {
    private static final String INPUT = """
            # cycle = 5ms
            # payload = 4B
            # common = C, D
            signal,sender,bits,period_ms,receivers
            a,L,8,10,R
            b,L,8,20,C D
            e,L,8,event,D
            """;
    private static final String HEAD = """
            {'slots': 4, 'lowerBound': 4, 'status': 'optimal', 'ecuChannels': {'C': 'AB', 'D': 'AB', 'L': 'A', 'R': 'B'},
            """;
    private static final String SIGNALS = HEAD + """
            'keySlots': {'C': 1, 'D': 2}, 'placements': [
            {'signal': 'a', 'sender': 'L', 'channel': 'A', 'slot': 3, 'cycle': 0, 'offset': 0},
            {'signal': 'a', 'sender': 'GW', 'channel': 'B', 'slot': 4, 'cycle': 0, 'offset': 0},
            {'signal': 'b', 'sender': 'L', 'channel': 'A', 'slot': 3, 'cycle': 3, 'offset': 4}]}
            """;
    private static final String PDUS = HEAD + """
            'keySlots': {'C': 1, 'D': 2, 'GW': 4}, 'settings': {'profile': 'autosar'}, 'pdus': [
            {'pdu': 'P', 'sender': 'L', 'channel': 'A', 'slot': 3, 'cycle': 0, 'offset': 0, 'bits': 16, 'period': 2, 'updateBit': 31},
            {'pdu': 'P', 'sender': 'GW', 'channel': 'B', 'slot': 4, 'cycle': 1, 'offset': 0, 'bits': 16, 'period': 2, 'updateBit': 30}],
            'placements': [
            {'signal': 'a', 'sender': 'L', 'channel': 'A', 'slot': 3, 'cycle': 0, 'offset': 0, 'bits': 8, 'pdu': 'P', 'position': 0},
            {'signal': 'b', 'sender': 'L', 'channel': 'A', 'slot': 3, 'cycle': 0, 'offset': 8, 'bits': 8, 'pdu': 'P', 'position': 8}],
            'dynamicPdus': [{'pdu': 'Q', 'sender': 'L', 'channel': 'A', 'slot': 5, 'cycle': 0, 'offset': 0, 'bits': 8, 'period': 1}],
            'dynamicPlacements': [
            {'signal': 'e', 'sender': 'L', 'channel': 'A', 'slot': 5, 'cycle': 0, 'offset': 0, 'bits': 8, 'pdu': 'Q', 'position': 0}]}
            """;

    @TempDir
    Path folder;

    private List<String> faults(String input, String schedule) throws IOException {
        Path table = Files.writeString(folder.resolve("in.csv"), input);
        StoredSchedule stored = Inputs.readSchedule(
                Files.writeString(folder.resolve("schedule.json"), schedule.replace('\'', '"')), new Settings());
        return Validation.of(Inputs.read(List.of(table), new Settings(), stored.settings()), Optional.of(stored))
                .faults()
                .stream()
                .map(Fault::toString)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {SIGNALS, PDUS})
    void theInputGivesWhatAValidFileLeavesOut(String schedule) throws IOException {
        assertThat(faults(INPUT, schedule)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'slots': 4 | 'slots': 5 | 'slots' says 5
            'lowerBound': 4 | 'lowerBound': 5 | 'lowerBound' says 5
            'optimal' | 'feasible' | 'status' must be
            'R': 'B' | 'R': 'C' | R1 R is not wired
            'D': 2 | 'X': 2 | R9 X has a key slot, but is no ECU
            'D': 2 | 'L': 2 | R9 L has a key slot, but is not a common ECU
            'GW' | 'X' | R2 a is sent by X, which is no ECU
            'GW' | 'C' | R2 a is sent by C, not by L
            'b' | 'x' | R2 x is scheduled, but is no signal
            'b' | 'e' | R2 e is scheduled, but is no signal
            'b' | 'a' | R2 a is sent twice on channel A
            'cycle': 3 | 'cycle': 4 | R6 b starts in cycle 4, outside its period of 4
            'cycle': 3 | 'cycle': -1 | R6 b starts in cycle -1
            'cycle': 3 | 'cycle': 2 | R7 b (slot A3) shares bits with a
            'cycle': 3 | 'cycle': 3, 'period': 8 | R2 b is sent every 40 ms
            'cycle': 3 | 'cycle': 3, 'period': 5 | R2 b is sent every 5 cycles
            'offset': 4 | 'offset': 25 | R7 b (8 bits in slot A3) leaves the frame
            'keySlots' | 'settings': {'profile': 'autosar'}, 'keySlots' | P1 a is listed in slot A3
            """)
    void findsAnEditedSignal(String from, String to, String fault) throws IOException {
        assertThat(faults(INPUT, SIGNALS.replace(from, to))).anyMatch(found -> found.startsWith(fault));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'offset': 8 | 'offset': 16 | P1 b is listed in slot A3
            'offset': 8, 'bits': 8 | 'offset': 8, 'bits': 7 | P1 b is shorter
            'updateBit': 31 | 'updateBit': 3 | P3 P has no update bit
            'GW', 'channel': 'B' | 'L', 'channel': 'A' | R2 P is sent twice on channel A
            'cycle': 1 | 'cycle': 0 | P4 the image of a
            'autosar' | 'autosar', 'buffers': '1' | P6 GW needs 3
            'period': 1 | 'period': 0 | P9 e has no frame
            'period': 1 | 'period': 64 | P9 Q can take
            """)
    void findsAnEditedPdu(String from, String to, String fault) throws IOException {
        assertThat(faults(INPUT, PDUS.replace(from, to))).anyMatch(found -> found.startsWith(fault));
    }

    @Test
    void anEventThatTheInputLeavesOutIsNoFault() throws IOException {
        assertThat(faults(INPUT.replace("e,L,8,event,D\n", ""), PDUS)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {SIGNALS, PDUS})
    void anyValueEndsInAVerdictOrAClearError(String schedule) throws IOException {
        List<String> values = List.of(
                "-2147483648",
                "-9",
                "-1",
                "0",
                "1",
                "3",
                "5",
                "64",
                "65",
                "3000",
                "2147483647",
                "''",
                "'GW'",
                "'P'",
                "'Q'",
                "'a'",
                "'e'",
                "'B'",
                "'C'");
        String[] parts = schedule.split("(?<=: )");
        SplittableRandom random = new SplittableRandom(1);
        int faulty = 0;
        for (int round = 0; round < 500; round++) {
            String[] edited = parts.clone();
            random.ints(2, 1, parts.length)
                    .forEach(at -> edited[at] =
                            edited[at].replaceFirst("^('\\w*'|\\d+)", values.get(random.nextInt(values.size()))));
            try {
                faulty += faults(INPUT, String.join("", edited)).isEmpty() ? 0 : 1;
            } catch (InputException e) {
                assertThat(e.getMessage()).contains("schedule.json");
            }
        }
        assertThat(faulty).isGreaterThan(100);
    }
}
