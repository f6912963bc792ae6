package org.flexslot.formats.fibex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flexslot.formats.Samples;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.Bus;
import org.flexslot.model.InputException;
import org.flexslot.model.Protocol;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Skipped;
import org.flexslot.model.problem.Compiled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FibexReaderTest {
    @Test
    void readsTheBusTheSignalsAndTheScheduleOfADatabase() {
        Compiled input = Samples.read(Samples.file("fibex4.xml"));
        assertThat(input.network().bus()).isEqualTo(new Bus(2500, 64, 5_000_000, Protocol.V2_1, true, false));
        assertThat(Samples.lines(input)).containsExactly("Speed ESP>[Engine] 12/4 0-4", "Slip ESP>[] 12/4 0-4");
        assertThat(input.signals().get(0).coding())
                .isEqualTo(new Coding(
                        Coding.Type.SIGNED,
                        Coding.ByteOrder.LITTLE,
                        "",
                        List.of(new Coding.Scale(
                                Coding.Range.ALL,
                                List.of(new BigDecimal("-8"), BigDecimal.ONE),
                                List.of(new BigDecimal("4")))),
                        List.of(),
                        List.of(),
                        Optional.empty()));
        assertThat(input.findings().skipped()).containsExactly(new Skipped("Trouble", "in the dynamic segment"));
        Baseline baseline =
                Inputs.readSchedule(Samples.file("fibex4.xml"), new Settings()).baseline();
        assertThat(FramePlaces.of(baseline.bus(), baseline.gateway()).places())
                .extracting(p -> List.of(p.slot(), p.baseCycle(), p.offset()))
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
