package org.flexslot.model.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Protocol;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.jspecify.annotations.Nullable;

/** The rules of one variant that hold slot by slot and frame by frame: R7 and R8. */
final class SlotUse {
    /** Naming the other party of an overlap takes a search, so only the first ones get it. */
    private static final int NAMED_OVERLAPS = 200;

    private record Claim(String sender, String frame, long cycles) {}

    /** Something that takes bits of a frame: a run that starts at this bit, counted in its own byte order. */
    private record Field(
            String name,
            long start,
            int bits,
            boolean bigEndian,
            @Nullable Pdu pdu,
            @Nullable SignalInstance instance) {}

    private final Match match;
    private final Match.Variant variant;
    private final Set<Fault> faults;

    SlotUse(Match match, Match.Variant variant, Set<Fault> faults) {
        this.match = match;
        this.variant = variant;
        this.faults = faults;
    }

    void check(List<Frame> frames) {
        List<Map<Integer, List<Claim>>> claims = List.of(new TreeMap<>(), new TreeMap<>());
        for (Node node : match.bus.nodes()) {
            for (Channel channel : Channel.BOTH) {
                if (node.keySlot().isPresent()
                        && node.wiring()
                                .filter(wiring -> wiring.reaches(channel))
                                .isPresent()
                        && match.isFitted(node.name(), variant)) {
                    claims.get(channel.index())
                            .computeIfAbsent(node.keySlot().get().slot(), slot -> new ArrayList<>())
                            .add(new Claim(node.name(), "", Cycles.ALL));
                }
            }
        }
        for (Frame frame : frames) {
            for (FrameTiming timing : frame.timings()) {
                if (timing.slot() <= match.staticSlots) {
                    claims.get(frame.channel().index())
                            .computeIfAbsent(timing.slot(), slot -> new ArrayList<>())
                            .add(new Claim(frame.sender(), frame.name(), timing.cycles(match.cycleCount)));
                    checkBits(frame, timing.slot(), match.settings.payloadBits());
                } else if (match.settings.profile().schedulesEvents()) {
                    checkBits(frame, timing.slot(), 8 * Math.min(DynamicTraffic.bytes(frame), Limits.PAYLOAD_BITS / 8));
                }
            }
        }
        // An ECU owns its slots wherever it is fitted, also in variants in which it leaves them empty.
        match.ownership()
                .forEach((slot, owners) -> owners.forEach((sender, cycles) -> {
                    if (match.isFitted(sender, variant)) {
                        claims.get(slot.get(1))
                                .computeIfAbsent(slot.get(0), id -> new ArrayList<>())
                                .add(new Claim(sender, "", cycles));
                    }
                }));
        for (Channel channel : Channel.BOTH) {
            claims.get(channel.index()).forEach((slot, inSlot) -> checkOwners(channel.name() + slot, inSlot));
        }
    }

    private void checkOwners(String slot, List<Claim> claims) {
        boolean byCycle = match.settings.protocol() == Protocol.V3_0;
        Map<String, Long> sentBy = new TreeMap<>();
        Map<String, Long> ownedBy = new TreeMap<>();
        for (Claim claim : claims) {
            if (!claim.frame().isEmpty()) {
                if ((sentBy.getOrDefault(claim.sender(), 0L) & claim.cycles()) != 0) {
                    faults.add(Fault.of(Rule.R7, claim.frame(), "meets another frame in slot " + slot));
                }
                sentBy.merge(claim.sender(), claim.cycles(), (a, b) -> a | b);
            }
            if (!claim.sender().isEmpty()) {
                ownedBy.merge(claim.sender(), byCycle ? claim.cycles() : Cycles.ALL, (a, b) -> a | b);
            }
        }
        ownedBy.forEach((first, cycles) -> ownedBy.forEach((second, others) -> {
            if (first.compareTo(second) < 0 && (cycles & others) != 0) {
                faults.add(new Fault(
                        Rule.R8,
                        slot,
                        "slot " + slot + " has two senders in one variant" + (byCycle ? " and cycle: " : ": ") + first
                                + " and " + second));
            }
        }));
    }

    private void checkBits(Frame frame, int slotId, int payloadBits) {
        String slot = frame.channel().name() + slotId;
        List<Field> fields = fields(frame);
        byte[] used = new byte[(payloadBits + 7) / 8];
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            if (slotId < 1) {
                faults.add(Fault.of(Rule.R7, field.name(), "is in slot " + slotId + ", but slots count from 1"));
            } else if (!isInside(field, payloadBits)) {
                faults.add(Fault.of(
                        Rule.R7,
                        field.name(),
                        "(" + field.bits() + " bits in slot " + slot + ") leaves the frame of " + payloadBits
                                + " bits"));
            } else if (mark(field, used)) {
                rival(field, fields.subList(0, i), payloadBits)
                        .ifPresent(other -> faults.add(
                                Fault.of(Rule.R7, field.name(), "(slot " + slot + ") shares bits with " + other)));
            }
        }
    }

    private List<Field> fields(Frame frame) {
        List<Field> fields = new ArrayList<>();
        for (Frame.PduInstance held : frame.pdus()) {
            if (held.updateBit() != SignalInstance.NONE) {
                fields.add(new Field("the update bit of " + held.pdu().name(), held.updateBit(), 1, false, null, null));
            }
            for (SignalInstance instance : held.pdu().signals()) {
                Signal signal = match.bus.signal(instance.signal());
                if (!Database.includes(signal.variants(), variant.onBus())) {
                    continue;
                }
                fields.add(new Field(
                        signal.name(),
                        (long) held.position() + instance.start(),
                        signal.bits(),
                        instance.bigEndian(),
                        held.pdu(),
                        instance));
                if (instance.updateBit() != SignalInstance.NONE) {
                    fields.add(new Field(
                            "the update bit of " + signal.name(),
                            (long) held.position() + instance.updateBit(),
                            1,
                            false,
                            held.pdu(),
                            instance));
                }
            }
        }
        return fields;
    }

    /** A payload may end within a byte, of which it then has the first bits in the bus's order. */
    private boolean isInside(Field field, int payloadBits) {
        long last = field.start() + field.bits() - 1;
        boolean isAlong = field.bigEndian() == match.settings.bigEndian();
        if (field.start() < 0 || last >= payloadBits + Byte.SIZE) {
            return false;
        }
        return (isAlong ? last : BitPositions.mirrored((int) Math.max(field.start(), last & ~7))) < payloadBits;
    }

    /** Marks the field's bits, and returns whether one was taken already. */
    private static boolean mark(Field field, byte[] used) {
        int first = (int) field.start();
        int last = first + field.bits() - 1;
        int clash = 0;
        for (int at = first / 8; at <= last / 8; at++) {
            int low = Math.max(0, first - 8 * at);
            int high = Math.min(7, last - 8 * at);
            int run = (1 << (high - low + 1)) - 1;
            int mask = run << (field.bigEndian() ? 7 - high : low);
            clash |= used[at] & mask;
            used[at] |= (byte) mask;
        }
        return clash != 0;
    }

    private Optional<String> rival(Field field, List<Field> earlier, int payloadBits) {
        if (faults.size() > NAMED_OVERLAPS) {
            return field.instance() != null && field.instance().selection().isPresent()
                    ? Optional.empty()
                    : Optional.of("another signal");
        }
        return earlier.stream()
                .filter(other -> isInside(other, payloadBits) && !excludeEachOther(field, other))
                .filter(other -> {
                    byte[] used = new byte[(payloadBits + 7) / 8];
                    mark(other, used);
                    return mark(field, used);
                })
                .map(Field::name)
                .findFirst();
    }

    private static boolean excludeEachOther(Field first, Field second) {
        return first.pdu() != null
                && first.instance() != null
                && second.instance() != null
                && first.pdu().equals(second.pdu())
                && first.pdu().areExclusive(first.instance(), second.instance());
    }
}
