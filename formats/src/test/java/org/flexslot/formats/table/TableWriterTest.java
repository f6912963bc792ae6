package org.flexslot.formats.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexslot.formats.Samples;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.model.database.Database;
import org.flexslot.model.problem.Compiled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableWriterTest {
    @ParameterizedTest
    @ValueSource(strings = {"signals.csv", "matrix.csv", "powertrain.dbc", "fibex4.xml", "three.txt"})
    void aConvertedTableReadsBackAsTheSameNetwork(String name, @TempDir Path folder) {
        Compiled input = Samples.read(Samples.file(name));
        TableWriter writer = new TableWriter(Samples.database(Samples.file(name)));
        Map.<String, AtomicFile.Content>of(
                        "t.csv",
                        out -> writer.writeCsv(out, ','),
                        "t.tsv",
                        out -> writer.writeCsv(out, '\t'),
                        "t.xlsx",
                        writer::writeXlsx)
                .forEach((file, content) -> {
                    AtomicFile.write(folder.resolve(file), content);
                    assertThat(Samples.read(folder.resolve(file)).network())
                            .as(file)
                            .isEqualTo(input.network());
                    assertThat(meanings(Samples.database(folder.resolve(file))))
                            .as(file)
                            .isEqualTo(meanings(input.database()));
                });
    }

    @Test
    void namesWhatATableCannotHold() {
        assertThat(new TableWriter(Samples.database(Samples.file("fibex4.xml"))).dropped())
                .singleElement()
                .asString()
                .contains("2 frame(s)", "Static, Diagnosis");
        assertThat(new TableWriter(Samples.database(Samples.file("powertrain.dbc"))).dropped())
                .isEmpty();
    }

    private static List<Object> meanings(Database database) {
        return Stream.<Object>concat(
                        database.signals().stream()
                                .map(s -> List.of(
                                        s.timing(),
                                        s.comment(),
                                        s.coding().unit(),
                                        s.coding().labels(),
                                        s.coding().limits(),
                                        s.coding().scales().stream()
                                                .map(scale -> List.of(scale.coefficient(0), scale.coefficient(1)))
                                                .toList())),
                        database.messages().stream()
                                .map(m -> List.of(m.name(), m.bytes(), m.id(), m.signals(), m.groups())))
                .toList();
    }
}
