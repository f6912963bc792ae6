package org.flexslot.formats.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
    @Test
    void earlierOutputSurvivesAFailureAndAReplacement(@TempDir Path folder) {
        Path file = folder.resolve("a.csv");
        AtomicFile.write(file, out -> out.write('1'));
        assertThatThrownBy(() -> AtomicFile.write(file, out -> {
                    out.write('2');
                    throw new IOException("disk full");
                }))
                .hasMessageContaining("disk full");
        assertThat(file).hasContent("1");
        AtomicFile.write(file, out -> out.write('3'));
        assertThat(file).hasContent("3");
        assertThat(folder.resolve("a.csv.bak")).hasContent("1");
        assertThat(folder.toFile().list()).hasSize(2);
        AtomicFile.write(file, out -> out.write('4'));
        assertThat(folder.resolve("a.csv.bak")).hasContent("3");
        assertThat(folder.resolve("a.csv.2.bak")).hasContent("1");
    }
}
