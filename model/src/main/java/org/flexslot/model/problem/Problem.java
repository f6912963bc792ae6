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
import java.util.List;
import org.flexslot.model.Bus;
import org.flexslot.model.Profile;
import org.flexslot.model.Segment;
import org.flexslot.model.VariantSet;

/**
 * What a search solves: a network, and the positions of a baseline that must stay. The channels of the baseline's ECUs
 * appear as pins in the network.
 */
public record Problem(Network network, List<KeySlot> keptKeySlots, List<Placement> kept) {
    public Problem {
        keptKeySlots = List.copyOf(keptKeySlots);
        kept = List.copyOf(kept);
    }

    public static Problem of(Network network) {
        return new Problem(network, List.of(), List.of());
    }

    public boolean hasBaseline() {
        return !kept.isEmpty() || !keptKeySlots.isEmpty();
    }

    /** A SHA-256 of everything that a schedule depends on. Checkpoints store it, so the recipe must never change. */
    public String contentHash() {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            try (var out = new DataOutputStream(
                    new BufferedOutputStream(new DigestOutputStream(OutputStream.nullOutputStream(), digest)))) {
                writeNetwork(out);
                for (KeySlot key : keptKeySlots) {
                    writeInts(out, key.ecu(), key.slot());
                }
                for (Placement p : kept) {
                    writeInts(
                            out,
                            p.transmission(),
                            p.isImage() ? -1 : p.sender(),
                            p.channel().index(),
                            p.slot(),
                            p.cycle(),
                            p.offset());
                }
                if (!network.bus().profile().equals(Profile.SIGNALS)) {
                    writeProfile(out);
                }
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException | IOException e) {
            throw new IllegalStateException("every Java runtime can compute SHA-256 in memory", e);
        }
    }

    private void writeNetwork(DataOutputStream out) throws IOException {
        Bus bus = network.bus();
        writeText(out, bus.protocol() + " " + bus.singleChannel());
        writeInts(
                out,
                bus.cycleMicros(),
                bus.payloadBits(),
                network.variants().size(),
                network.ecus().size(),
                network.transmissions().size(),
                keptKeySlots.size());
        for (Ecu ecu : network.ecus()) {
            writeText(out, ecu.name());
            writeText(out, ecu.role().name());
            writeVariants(out, ecu.variants());
        }
        for (Transmission s : network.transmissions()) {
            writeText(out, s.name());
            writeInts(
                    out,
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
            writeVariants(out, s.variants());
        }
    }

    private void writeProfile(DataOutputStream out) throws IOException {
        Profile profile = network.bus().profile();
        writeText(
                out,
                profile.kind().name() + " " + profile.updateBits() + " "
                        + profile.buffers().reuse());
        out.writeDouble(profile.segment() instanceof Segment.Existing existing ? existing.slotMicros() : 0);
        writeInts(
                out,
                network.bus().bitRate(),
                profile.gatewayDelayMicros(),
                profile.coldStartNodes(),
                network.gatewayNode());
        for (Ecu sender : network.senders()) {
            out.writeInt(profile.buffers().of(sender.name()));
        }
        for (Segment.Reserved range : profile.segment().reserved()) {
            writeText(out, range.channels().name() + range.first() + "-" + range.last());
        }
        for (Transmission s : network.transmissions()) {
            writeInts(out, s.mayWrap() ? 1 : 0, s.copies());
        }
        for (Placement p : kept) {
            out.writeInt(p.updateBit());
        }
    }

    private static void writeVariants(DataOutputStream out, VariantSet set) throws IOException {
        out.writeLong(set.word0());
        out.writeLong(set.word1());
        out.writeLong(set.word2());
        out.writeLong(set.word3());
    }

    private static void writeText(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static void writeInts(DataOutputStream out, int... values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Integer.BYTES);
        for (int value : values) {
            bytes.putInt(value);
        }
        out.write(bytes.array());
    }
}
