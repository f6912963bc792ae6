package org.flexslot.formats.fibex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flexslot.formats.Samples;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.source.Skipped;
import org.flexslot.model.Bus;
import org.flexslot.model.Coding;
import org.flexslot.model.InputException;
import org.flexslot.model.Protocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FibexReaderTest {
    @Test
    void readsTheBusTheSignalsAndTheScheduleOfADatabase() {
        LoadedInput input = Samples.read(Samples.file("fibex4.xml"));
        assertThat(input.network().bus()).isEqualTo(new Bus(2500, 64, 5_000_000, Protocol.V2_1, true, false));
        assertThat(Samples.lines(input)).containsExactly("Speed ESP>[Engine] 12/4 0-4", "Slip ESP>[] 12/4 0-4");
        assertThat(input.network().transmission(0).coding())
                .isEqualTo(new Coding(0.25, -2, "", Coding.Type.SIGNED, Coding.ByteOrder.LITTLE));
        assertThat(input.skipped()).containsExactly(new Skipped("Trouble", "in the dynamic segment"));
        assertThat(input.existing().orElseThrow().entries())
                .extracting(e -> List.of(e.slot(), e.cycle(), e.offset()))
                .containsExactly(List.of(7, 1, 16), List.of(7, 1, 28));
    }

    @Test
    void neverResolvesAnEntity(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "Leaked");
        String text = Files.readString(Samples.file("fibex4.xml"))
                .replace("?>", "?><!DOCTYPE x [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>")
                .replace(">Speed<", ">&e;<");
        assertThatThrownBy(() -> Samples.read(folder, text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("DTD")
                .hasMessageNotContaining("Leaked");
    }
}
