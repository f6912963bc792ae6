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
import java.util.Optional;
import java.util.zip.CRC32;
import org.flexslot.model.Channel;
import org.flexslot.model.InputException;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.ScheduleCheck;
import org.flexslot.solver.search.HeadStart;

/**
 * The state of a search on disk. Everything but {@code plan} has a fixed layout that every later release reads.
 *
 * @param problemHash of the problem with the payload of {@code best}, before its PDUs were formed
 * @param position how many results the plan had merged
 * @param planKey says which build and settings can continue {@code plan}; others start from {@code best}
 */
@SuppressWarnings("ArrayRecordComponent") // The plan is opaque, and checkpoints are never compared.
public record Checkpoint(String problemHash, long position, HeadStart best, String planKey, byte[] plan) {
    public static final String FILE_NAME = "checkpoint.bin";

    private static final String MAGIC = "flexslot checkpoint";
    /**
     * Version 2 adds update bits, and version 3 the payload, the PDUs that were formed and the events' places. Since version 4 the bound holds for all groupings, and since version 5 the schedule keeps every deadline.
     */
    private static final int FORMAT_VERSION = 5;

    /** The payload of a checkpoint before version 3. */
    private static final int UNSTATED = 0;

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
            out.writeInt(best.bound().slots());
            out.writeUTF(best.bound().source().name());
            writeSchedule(out, best.schedule());
            writeDesign(out);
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

    /** Whether it was written when only deadlines shorter than their period were kept. */
    public static boolean predatesDeadlines(Path file) {
        try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
            return in.readUTF().equals(MAGIC) && in.readInt() < 5;
        } catch (IOException e) {
            return false;
        }
    }

    /** Says what a checkpoint before version 3 holds in today's terms; nothing if it is of other input. */
    public interface Migration {
        Optional<HeadStart> match(String hash, Schedule schedule, LowerBound bound);
    }

    /** Reads a checkpoint, and refuses one that is damaged or of another problem. */
    public static Checkpoint read(Path file, Designs designs, Migration migration) {
        Contents contents;
        try {
            contents = parse(file, Files.readAllBytes(file));
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(file + ": the checkpoint is damaged or cannot be read." + REMEDY, e);
        }
        Checkpoint stored = contents.checkpoint();
        HeadStart best = (stored.best.payloadBits() == UNSTATED
                        ? migration.match(stored.problemHash, stored.best.schedule(), stored.best.bound())
                        : Optional.of(stored.best)
                                .filter(start -> designs.payloads().contains(start.payloadBits())
                                        && problemOf(designs, start)
                                                .contentHash()
                                                .equals(stored.problemHash)))
                .orElseThrow(() -> new InputException(
                        file + ": this checkpoint is of other input (signals, events, bus settings or baseline differ)."
                                + REMEDY));
        Problem problem = problemOf(designs, best);
        if (!ScheduleCheck.checkAnyLength(problem, best.schedule()).isEmpty()) {
            throw new InputException(file + ": the checkpoint's schedule is not valid for this input." + REMEDY);
        }
        boolean boundHolds = contents.version() >= 4
                || (problem.loose().count() == 0
                        && problem.network().transmissions().stream()
                                .allMatch(sent -> sent.readIn().isEmpty()));
        return new Checkpoint(
                stored.problemHash,
                stored.position,
                boundHolds ? best : new HeadStart(best.payloadBits(), best.schedule(), LowerBound.NONE),
                stored.planKey,
                stored.plan);
    }

    private static Problem problemOf(Designs designs, HeadStart start) {
        return Design.of(start.payloadBits()).applyTo(designs.problem());
    }

    private record Contents(int version, Checkpoint checkpoint) {}

    private static Contents parse(Path file, byte[] bytes) throws IOException {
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
        String hash = in.readUTF();
        long position = in.readLong();
        LowerBound bound = new LowerBound(in.readInt(), LowerBound.Source.valueOf(in.readUTF()));
        Schedule schedule = readSchedule(in, version);
        HeadStart best = version < 3 ? new HeadStart(UNSTATED, schedule, bound) : readDesign(in, schedule, bound);
        return new Contents(version, new Checkpoint(hash, position, best, in.readUTF(), in.readNBytes(in.readInt())));
    }

    private void writeDesign(DataOutputStream out) throws IOException {
        out.writeShort(best.payloadBits());
        out.writeInt(best.schedule().grouping().groups().size());
        for (Grouping.Group group : best.schedule().grouping().groups()) {
            out.writeShort(group.bytes());
            out.writeShort(group.members().size());
            for (int m = 0; m < group.members().size(); m++) {
                out.writeInt(group.members().get(m));
                out.writeShort(group.positions().get(m));
            }
        }
        out.writeInt(best.schedule().events().size());
        for (EventPlace place : best.schedule().events()) {
            out.writeInt(place.event());
            out.writeByte(place.channel().index());
            out.writeShort(place.id());
            out.writeByte(place.cycle());
            out.writeByte(place.repetition());
        }
    }

    private static HeadStart readDesign(DataInputStream in, Schedule schedule, LowerBound bound) throws IOException {
        int payloadBits = in.readShort();
        List<Grouping.Group> groups = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            int bytes = in.readShort();
            List<Integer> members = new ArrayList<>();
            List<Integer> positions = new ArrayList<>();
            for (int more = in.readShort(); more > 0; more--) {
                members.add(in.readInt());
                positions.add((int) in.readShort());
            }
            groups.add(new Grouping.Group(bytes, members, positions));
        }
        List<EventPlace> events = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            events.add(new EventPlace(
                    in.readInt(), Channel.BOTH.get(in.readByte() & 1), in.readShort(), in.readByte(), in.readByte()));
        }
        return new HeadStart(payloadBits, schedule.withEvents(events).withGrouping(new Grouping(groups)), bound);
    }

    private static void writeSchedule(DataOutputStream out, Schedule schedule) throws IOException {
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
