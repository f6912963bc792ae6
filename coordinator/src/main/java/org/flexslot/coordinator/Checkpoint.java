package org.flexslot.coordinator;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.flexslot.model.Channel;
import org.flexslot.model.InputException;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;

/**
 * The state of a search on disk. Everything but {@code plan} has a fixed layout that every later release reads.
 *
 * @param position how many results the plan had merged
 * @param planKey says which build and settings can continue {@code plan}; others start from the schedule and bound
 */
@SuppressWarnings("ArrayRecordComponent") // The plan is opaque, and checkpoints are never compared.
public record Checkpoint(
        String problemHash, long position, LowerBound bound, Schedule schedule, String planKey, byte[] plan) {
    public static final String FILE_NAME = "checkpoint.bin";

    private static final String MAGIC = "flexslot checkpoint";
    /** Version 2 adds update bits. */
    private static final int FORMAT_VERSION = 2;

    private static final int STORED_GATEWAY = -1;
    private static final String REMEDY = "\nRun without --resume to start afresh, or choose another --out.";

    /** Replaces the file in one step, so that a crash leaves the earlier checkpoint. */
    public void write(Path file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var out = new DataOutputStream(new BufferedOutputStream(bytes))) {
            out.writeUTF(MAGIC);
            out.writeInt(FORMAT_VERSION);
            out.writeUTF(problemHash);
            out.writeLong(position);
            out.writeInt(bound.slots());
            out.writeUTF(bound.source().name());
            writeSchedule(out);
            out.writeUTF(planKey);
            out.writeInt(plan.length);
            out.write(plan);
        }
        bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .putInt(checksum(bytes.toByteArray(), bytes.size()))
                .array());
        Path temporary = file.resolveSibling("." + file.getFileName() + ".tmp");
        Files.write(
                temporary,
                bytes.toByteArray(),
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.DSYNC);
        Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Whether the file is some checkpoint, and so a run's to replace. */
    public static boolean isOne(Path file) {
        try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
            return in.readUTF().equals(MAGIC);
        } catch (IOException e) {
            return false;
        }
    }

    /** Reads a checkpoint, and refuses one that is damaged or of another problem. */
    public static Checkpoint read(Path file, Problem problem) {
        Checkpoint checkpoint;
        try {
            checkpoint = parse(file, Files.readAllBytes(file));
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(file + ": the checkpoint is damaged or cannot be read." + REMEDY, e);
        }
        if (!checkpoint.problemHash.equals(problem.contentHash())) {
            throw new InputException(
                    file + ": this checkpoint is of other input (signals, bus settings or baseline differ)." + REMEDY);
        }
        if (!ScheduleCheck.checkAnyLength(problem.network(), checkpoint.schedule)
                .isEmpty()) {
            throw new InputException(file + ": the checkpoint's schedule is not valid for this input." + REMEDY);
        }
        return checkpoint;
    }

    private static Checkpoint parse(Path file, byte[] bytes) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
        if (!in.readUTF().equals(MAGIC)) {
            throw new IOException("not a checkpoint");
        }
        int version = in.readInt();
        if (version > FORMAT_VERSION) {
            throw new InputException(file + ": checkpoint format " + version + " is from a newer flexslot." + REMEDY);
        }
        int end = bytes.length - Integer.BYTES;
        if (checksum(bytes, end) != ByteBuffer.wrap(bytes).getInt(end)) {
            throw new IOException("wrong checksum");
        }
        return new Checkpoint(
                in.readUTF(),
                in.readLong(),
                new LowerBound(in.readInt(), LowerBound.Source.valueOf(in.readUTF())),
                readSchedule(in, version),
                in.readUTF(),
                in.readNBytes(in.readInt()));
    }

    private void writeSchedule(DataOutputStream out) throws IOException {
        out.writeInt(schedule.assignment().wirings().size());
        for (Wiring wiring : schedule.assignment().wirings()) {
            out.writeUTF(wiring.name());
        }
        out.writeInt(schedule.keySlots().size());
        for (KeySlot key : schedule.keySlots()) {
            out.writeShort(key.ecu());
            out.writeInt(key.slot());
        }
        out.writeInt(schedule.placements().size());
        for (Placement p : schedule.placements()) {
            out.writeInt(p.transmission());
            out.writeShort(p.isImage() ? STORED_GATEWAY : p.sender());
            out.writeByte(p.channel().index());
            out.writeInt(p.slot());
            out.writeByte(p.cycle());
            out.writeShort(p.offset());
            out.writeShort(p.updateBit());
        }
    }

    private static Schedule readSchedule(DataInputStream in, int version) throws IOException {
        List<Wiring> wirings = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            wirings.add(Wiring.valueOf(in.readUTF()));
        }
        List<KeySlot> keySlots = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            keySlots.add(new KeySlot(in.readShort(), in.readInt()));
        }
        List<Placement> placements = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            int transmission = in.readInt();
            int sender = in.readShort();
            placements.add(new Placement(
                    transmission,
                    sender == STORED_GATEWAY ? wirings.size() : sender,
                    sender == STORED_GATEWAY,
                    Channel.BOTH.get(in.readByte() & 1),
                    in.readInt(),
                    in.readByte(),
                    in.readShort(),
                    version < 2 ? Placement.NO_UPDATE_BIT : in.readShort()));
        }
        return new Schedule(new Assignment(wirings), keySlots, placements);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
