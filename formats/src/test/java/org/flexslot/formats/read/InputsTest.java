package org.flexslot.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexslot.formats.Samples;
import org.flexslot.formats.diff.Difference;
import org.flexslot.formats.diff.Version;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.table.TableWriter;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.baseline.BaselineFit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputsTest {
    @TempDir
    Path folder;

    static List<String> samples() {
        return List.of("signals.csv", "matrix.csv", "powertrain.dbc", "fibex4.xml", "three.txt");
    }

    @ParameterizedTest
    @MethodSource("samples")
    void everyEncodingAndLineEndingReadsAlike(String name) throws IOException {
        String text = Files.readString(Samples.file(name));
        for (String ending : List.of("\n", "\r\n", "\r", " \n\n")) {
            for (String charset : List.of("UTF-8", "+UTF-8", "+UTF-16LE", "+UTF-16BE", "UTF-16LE", "windows-1252")) {
                String saved = (charset.startsWith("+") ? "\uFEFF" : "") + text.replace("\n", ending);
                Path file = Files.writeString(folder.resolve(name), saved, Charset.forName(charset.replace("+", "")));
                assertThat(Samples.read(file).network())
                        .as(charset)
                        .isEqualTo(Samples.read(Samples.file(name)).network());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    @Timeout(120)
    void mutatedTextEndsInANetworkOrAClearError(String name) throws IOException {
        mutate(Samples.file(name), Integer.getInteger("mutations", 800), Samples::read);
    }

    @Test
    @Timeout(120)
    void soDoWorkbooksAndSchedules() throws IOException {
        Path book = folder.resolve("book.xlsx");
        AtomicFile.write(book, new TableWriter(Samples.database(Samples.file("signals.csv")))::writeXlsx);
        mutate(book, 300, Samples::read);
        mutate(Samples.file("schedule-v1.json"), 1500, file -> {
            Version version =
                    Version.of(Inputs.readSchedule(file, new Settings()).baseline());
            Difference.between(version, version);
        });
    }

    private void mutate(Path sample, int times, Consumer<Path> reader) throws IOException {
        List<String> inserts = List.of(
                "",
                "\"",
                ";",
                ",",
                "-1",
                "0",
                "99999999999",
                "1e999",
                "\n",
                "<",
                "&x;",
                "&#0;",
                "\0",
                "\u00ff",
                "NaN",
                "[",
                "{",
                " ");
        String original = Files.readString(sample, StandardCharsets.ISO_8859_1);
        SplittableRandom random = new SplittableRandom(1);
        Path file = folder.resolve("mutated-" + sample.getFileName());
        int refused = 0;
        for (int n = 0; n < times; n++) {
            StringBuilder text = new StringBuilder(original);
            for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
                int at = random.nextInt(text.length() + 1);
                int from = random.nextInt(original.length());
                text.replace(
                        at,
                        at + random.nextInt(1 << random.nextInt(7)),
                        random.nextInt(4) > 0
                                ? inserts.get(random.nextInt(inserts.size()))
                                : original.substring(from, Math.min(original.length(), from + 60)));
            }
            Files.writeString(file, text, StandardCharsets.ISO_8859_1);
            try {
                reader.accept(file);
            } catch (InputException e) {
                assertThat(e.getMessage()).doesNotContain("Exception").containsAnyOf(file.toString(), "--common");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @ParameterizedTest
    @ValueSource(ints = {0x00, 0x80, 0xE9, 0xFF})
    void aStrayByteLeavesTheOtherNamesAlone(int stray) throws IOException {
        Path file = Files.write(folder.resolve("a.csv"), new byte[] {'#', (byte) stray, '\n'});
        Files.write(file, Files.readAllBytes(Samples.file("signals.csv")), StandardOpenOption.APPEND);
        assertThat(Samples.read(file).network())
                .isEqualTo(Samples.read(Samples.file("signals.csv")).network());
    }

    @Test
    void formatVersion1OfSchedulesStillOpens() {
        Baseline baseline = Inputs.readSchedule(Samples.file("schedule-v1.json"), new Settings())
                .baseline();
        Network network = Samples.read(Samples.file("signals.csv")).network();
        BaselineFit fit = BaselineFit.of(network, network.transmissions().size(), baseline);
        assertThat(fit.moves()).isEmpty();
        assertThat(fit.problem().kept()).hasSize(5);
        Assignment wiring = new Assignment(network.ecus().stream()
                .map(ecu -> baseline.wirings().get(ecu.name()))
                .toList());
        assertThat(ScheduleCheck.check(
                        network,
                        new Schedule(
                                wiring,
                                fit.problem().keptKeySlots(),
                                fit.problem().kept())))
                .isEmpty();
    }

    @Test
    void aNewerScheduleFormatIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("s.json"), "{\"formatVersion\": 3}");
        assertThatThrownBy(() -> Inputs.readSchedule(file, new Settings())).hasMessageContaining("newer flexslot");
    }

    @Test
    void refusesTablesPastTheLimitsOfEcusAndVariants() {
        String header = "signal,sender,bits,period_ms,variants\n";
        assertThatThrownBy(() -> Samples.read(
                        folder,
                        IntStream.range(0, 513)
                                .mapToObj(n -> "s" + n + ",E" + n + ",1,10")
                                .collect(Collectors.joining("\n", header, ""))))
                .hasMessageContaining("limit of 512");
        assertThatThrownBy(() -> Samples.read(
                        folder,
                        IntStream.range(0, 257)
                                .mapToObj(n -> "s" + n + ",E,1,10,V" + n)
                                .collect(Collectors.joining("\n", header, ""))))
                .hasMessageContaining("limit of 256");
    }
}
