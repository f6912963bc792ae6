package org.flexslot.formats.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.flexslot.formats.Samples;
import org.flexslot.formats.read.LoadedInput;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableWriterTest {
    @ParameterizedTest
    @ValueSource(strings = {"signals.csv", "matrix.csv", "powertrain.dbc", "fibex4.xml", "three.txt"})
    void aConvertedTableReadsBackAsTheSameNetwork(String name, @TempDir Path folder) {
        LoadedInput input = Samples.read(Samples.file(name));
        TableWriter writer = new TableWriter(input);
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
                });
    }
}
