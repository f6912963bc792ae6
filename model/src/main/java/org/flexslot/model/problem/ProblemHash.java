package org.flexslot.model.problem;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.flexslot.model.Bus;
import org.flexslot.model.Profile;
import org.flexslot.model.Segment;
import org.flexslot.model.VariantSet;
import org.flexslot.model.dynamic.DynamicLoad;
import org.flexslot.model.dynamic.Minislots;
import org.flexslot.model.dynamic.ResponseTimes;

/**
 * A SHA-256 of everything that a schedule depends on. Checkpoints store it, so the recipe must never change: each later
 * part is added only for problems that have such a thing.
 */
final class ProblemHash {
    private final Problem problem;
    private final Network network;
    private final DataOutputStream out;

    private ProblemHash(Problem problem, DataOutputStream out) {
        this.problem = problem;
        this.network = problem.network();
        this.out = out;
    }

    static String of(Problem problem) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            try (var out = new DataOutputStream(
                    new BufferedOutputStream(new DigestOutputStream(OutputStream.nullOutputStream(), digest)))) {
                new ProblemHash(problem, out).write();
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException | IOException e) {
            throw new IllegalStateException("every Java runtime can compute SHA-256 in memory", e);
        }
    }

    private void write() throws IOException {
        writeNetwork();
        for (KeySlot key : problem.keptKeySlots()) {
            writeInts(key.ecu(), key.slot());
        }
        for (Placement p : problem.kept()) {
            writeInts(
                    p.transmission(),
                    p.isImage() ? -1 : p.sender(),
                    p.channel().index(),
                    p.slot(),
                    p.cycle(),
                    p.offset());
        }
        if (!network.bus().profile().equals(Profile.SIGNALS)) {
            writeProfile();
        }
        if (problem.loose().count() > 0) {
            writeText("loose " + problem.loose().count() + " " + network.bus().bigEndian());
        }
        if (!network.events().isEmpty()) {
            writeEvents();
        }
        if (!problem.occupancy().equals(Occupancy.NONE)) {
            writeOccupancy();
        }
        if (network.bus().profile().ecuDelayMicros() > 0) {
            writeText("ecu-delay " + network.bus().profile().ecuDelayMicros());
        }
    }

    private void writeEvents() throws IOException {
        writeText("events " + network.events().size() + " after "
                + network.bus().profile().segment().slots());
        for (Event event : network.events()) {
            writeTransmission(event.pdu());
            out.writeLong(event.timing().gap());
            out.writeLong(event.timing().deadline());
        }
        for (EventPlace place : problem.keptEvents()) {
            writeInts(place.event(), place.channel().index(), place.id(), place.cycle(), place.repetition());
        }
    }

    private void writeOccupancy() throws IOException {
        Occupancy occupancy = problem.occupancy();
        writeText("taken " + occupancy.slots().size() + " " + occupancy.gaps().size() + " " + occupancy.buffers());
        writeText(occupancy.listeners().ecus() + " " + occupancy.listeners().sources());
        for (TakenSlot taken : occupancy.slots()) {
            writeInts(taken.channel().index(), taken.slot(), taken.keeper());
            writeText(taken.users().toString());
            out.writeLong(taken.cycles());
        }
        for (Gap gap : occupancy.gaps()) {
            writeInts(
                    gap.sender(),
                    gap.isPlain() ? 1 : 0,
                    gap.sites().size(),
                    gap.runs().size());
            writeText(gap.users().toString());
            for (Gap.Site site : gap.sites()) {
                writeInts(site.channel().index(), site.slot(), site.cycle(), site.repetition());
            }
            for (Gap.Run run : gap.runs()) {
                writeInts(run.offset(), run.bits());
            }
        }
        writeInts(occupancy.highestSlot(), network.bus().longestPeriod());
        if (occupancy.dynamic().isPresent()) {
            writeDynamicLoad(occupancy.dynamic().get());
        }
    }

    private void writeDynamicLoad(DynamicLoad load) throws IOException {
        Minislots minislots = load.minislots();
        writeInts(minislots.staticSlots(), minislots.count(), minislots.startBits(), minislots.idlePhase());
        out.writeDouble(minislots.micros());
        out.writeDouble(minislots.bitMicros());
        for (int hop = 0; hop < load.hops().size(); hop++) {
            out.writeLong(load.hops().get(hop).gap());
            out.writeInt(load.hops().get(hop).feeder());
            out.writeLong(load.limits().get(hop));
        }
        for (int s = 0; s < load.slots().size(); s++) {
            ResponseTimes.Slot slot = load.slots().get(s);
            writeInts(slot.channel().index(), slot.index(), slot.minislots(), slot.latestTx());
            out.writeLong(slot.cycles());
            writeText(load.senders().get(s) + " " + slot.hops());
        }
        for (DynamicLoad.LatestTx limit : load.latestTx()) {
            writeText(limit.node() + " " + limit.minislot());
        }
    }

    private void writeNetwork() throws IOException {
        Bus bus = network.bus();
        writeText(bus.protocol() + " " + bus.singleChannel());
        writeInts(
                bus.cycleMicros(),
                bus.payloadBits(),
                network.variants().size(),
                network.ecus().size(),
                network.transmissions().size(),
                problem.keptKeySlots().size());
        for (Ecu ecu : network.ecus()) {
            writeText(ecu.name());
            writeText(ecu.role().name());
            writeVariants(ecu.variants());
        }
        for (Transmission s : network.transmissions()) {
            writeTransmission(s);
        }
    }

    private void writeTransmission(Transmission s) throws IOException {
        writeText(s.name());
        writeInts(
                s.sender(),
                s.bits(),
                s.period(),
                s.firstCycle(),
                s.endCycle(),
                s.receivers().size());
        for (int receiver : s.receivers()) {
            out.writeInt(receiver);
        }
        out.writeBoolean(s.faultTolerant());
        out.writeBoolean(s.alignment() == Transmission.Alignment.ANY);
        writeVariants(s.variants());
        for (VariantSet set : s.readIn()) {
            writeVariants(set);
        }
        if (!s.urgency().isNone()) {
            writeInts(s.urgency().reach(), s.urgency().mostLag(), s.urgency().due());
        }
    }

    private void writeProfile() throws IOException {
        Profile profile = network.bus().profile();
        writeText(profile.kind().name() + " " + profile.updateBits() + " "
                + profile.buffers().reuse());
        out.writeDouble(profile.segment() instanceof Segment.Existing existing ? existing.slotMicros() : 0);
        writeInts(
                network.bus().bitRate(), profile.gatewayDelayMicros(), profile.coldStartNodes(), network.gatewayNode());
        for (Ecu sender : network.senders()) {
            out.writeInt(profile.buffers().of(sender.name()));
        }
        for (Segment.Reserved range : profile.segment().reserved()) {
            writeText(range.channels().name() + range.first() + "-" + range.last());
        }
        for (Transmission s : network.transmissions()) {
            writeInts(s.mayWrap() ? 1 : 0, s.copies());
        }
        for (Placement p : problem.kept()) {
            out.writeInt(p.updateBit());
        }
    }

    private void writeVariants(VariantSet set) throws IOException {
        out.writeLong(set.word0());
        out.writeLong(set.word1());
        out.writeLong(set.word2());
        out.writeLong(set.word3());
    }

    private void writeText(String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private void writeInts(int... values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Integer.BYTES);
        for (int value : values) {
            bytes.putInt(value);
        }
        out.write(bytes.array());
    }
}
