package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.InputException;
import org.flexslot.model.Networks;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
    private static final Problem PROBLEM =
            Problem.of(new Networks(16, 4).signal(2, 8, 2, 3).build());
    private static final Schedule SCHEDULE = new Schedule(
            new Assignment(List.of(Wiring.AB, Wiring.AB, Wiring.A, Wiring.B)),
            List.of(new KeySlot(0, 1), new KeySlot(1, 2)),
            List.of(
                    PROBLEM.network().placement(0, 2, Channel.A, 3, 0, 8),
                    PROBLEM.network().placement(0, 4, Channel.B, 3, 1, 0)));
    private static final LowerBound BOUND = new LowerBound(3, LowerBound.Source.ENUMERATION);

    @TempDir
    Path folder;

    @Test
    void formatVersion1StillOpens() {
        Checkpoint stored = Checkpoint.read(Path.of("src/test/resources/checkpoint-v1.bin"), PROBLEM);
        assertThat(stored.schedule()).isEqualTo(SCHEDULE);
        assertThat(stored.bound()).isEqualTo(BOUND);
        assertThat(stored.position()).isEqualTo(17);
    }

    @Test
    void refusesOtherInput() throws IOException {
        Path file = write();
        assertThat(Checkpoint.read(file, PROBLEM).schedule()).isEqualTo(SCHEDULE);
        assertThatThrownBy(() -> Checkpoint.read(
                        file, Problem.of(new Networks(16, 4).signal(2, 7, 2, 3).build())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("other input");
    }

    @Test
    void refusesEveryFlippedByteAndEveryTruncation() throws IOException {
        Path file = write();
        byte[] whole = Files.readAllBytes(file);
        for (int at = 0; at < whole.length; at++) {
            byte[] flipped = whole.clone();
            flipped[at] ^= 0x41;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
                Files.write(file, damaged);
                assertThatThrownBy(() -> Checkpoint.read(file, PROBLEM)).isInstanceOf(InputException.class);
            }
        }
    }

    private Path write() throws IOException {
        Path file = folder.resolve(Checkpoint.FILE_NAME);
        new Checkpoint(PROBLEM.contentHash(), 17, BOUND, SCHEDULE, "", new byte[0]).write(file);
        return file;
    }
}
