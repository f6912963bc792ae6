package org.flexslot.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.flexslot.model.Cars;
import org.flexslot.model.Channel;
import org.flexslot.model.InputException;
import org.flexslot.model.Networks;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.compile.NetworkCompiler;
import org.flexslot.solver.ilp.IlpSolver;
import org.flexslot.solver.migrate.OldCheckpoints;
import org.flexslot.solver.search.BestSchedule;
import org.flexslot.solver.search.HeadStart;
import org.flexslot.solver.search.SearchPlan;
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
        Checkpoint stored = read(Path.of("src/test/resources/checkpoint-v1.bin"), PROBLEM);
        assertThat(stored.best().schedule()).isEqualTo(SCHEDULE);
        assertThat(stored.best().bound()).isEqualTo(BOUND);
        assertThat(stored.position()).isEqualTo(17);
    }

    @Test
    void refusesOtherInput() throws IOException {
        Path file = write();
        assertThat(read(file, PROBLEM).best().schedule()).isEqualTo(SCHEDULE);
        assertThatThrownBy(() -> read(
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
                assertThatThrownBy(() -> read(file, PROBLEM)).isInstanceOf(InputException.class);
            }
        }
    }

    private Path write() throws IOException {
        Path file = folder.resolve(Checkpoint.FILE_NAME);
        new Checkpoint(PROBLEM.contentHash(), 17, new HeadStart(16, SCHEDULE, BOUND), "", new byte[0]).write(file);
        return file;
    }

    private static Checkpoint read(Path file, Problem problem) {
        Designs designs = Designs.of(problem, Designs.Purpose.BUILD);
        return Checkpoint.read(
                file, designs, (hash, schedule, bound) -> OldCheckpoints.match(designs, hash, schedule, bound));
    }

    @Test
    void thePayloadThePdusAndTheEventsPlacesAreStored() throws IOException {
        Designs designs = NetworkCompiler.compile(car().build(Cluster.AUTO_PAYLOAD), "", new Findings())
                .designs();
        BestSchedule found = SearchPlan.solve(designs, PlanDriver.effort(0, false), IlpSolver.NONE)
                .winner()
                .orElseThrow();
        HeadStart best = new HeadStart(found.design().payloadBits(), found.schedule(), found.bound());
        assertThat(best.schedule().events()).isNotEmpty();
        Path file = folder.resolve(Checkpoint.FILE_NAME);
        new Checkpoint(found.design().applyTo(designs.problem()).contentHash(), 3, best, "", new byte[0]).write(file);
        assertThat(Checkpoint.read(file, designs, (hash, schedule, bound) -> Optional.empty())
                        .best())
                .isEqualTo(best);
        Function<Database, Problem> problem =
                input -> NetworkCompiler.compile(input, "", new Findings()).problem();
        assertThat(read(file, problem.apply(car().build(best.payloadBits()))).best())
                .isEqualTo(best);
        for (Database other : List.of(
                car().build(best.payloadBits() + 16), car().event(3, 8, 100, 0).build(best.payloadBits()))) {
            assertThatThrownBy(() -> read(file, problem.apply(other))).hasMessageContaining("other input");
        }
    }

    @Test
    void beforeVersion4TheBoundHeldOnlyForTheStoredPdusAndIsDropped() throws IOException {
        Designs designs =
                NetworkCompiler.compile(car().build(64), "", new Findings()).designs();
        BestSchedule found = SearchPlan.solve(designs, PlanDriver.effort(0, false), IlpSolver.NONE)
                .winner()
                .orElseThrow();
        Path file = folder.resolve(Checkpoint.FILE_NAME);
        new Checkpoint(
                        designs.problem().contentHash(),
                        3,
                        new HeadStart(64, found.schedule(), found.bound()),
                        "",
                        new byte[0])
                .write(file);
        assertThat(read(file, designs.problem()).best().bound().slots()).isPositive();

        ByteBuffer bytes =
                ByteBuffer.wrap(Files.readAllBytes(file)).putInt(Short.BYTES + "flexslot checkpoint".length(), 3);
        CRC32 checksum = new CRC32();
        checksum.update(bytes.array(), 0, bytes.limit() - Integer.BYTES);
        Files.write(
                file,
                bytes.putInt(bytes.limit() - Integer.BYTES, (int) checksum.getValue())
                        .array());
        assertThat(read(file, designs.problem()).best())
                .isEqualTo(new HeadStart(64, found.schedule(), LowerBound.NONE));
    }

    private static Cars car() {
        return new Cars(4).cyclic(2, 12, 10, 3).cyclic(2, 3, 10, 0).event(3, 8, 50, 2);
    }
}
