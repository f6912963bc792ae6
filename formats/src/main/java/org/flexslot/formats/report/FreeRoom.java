package org.flexslot.formats.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.SignalInstance;

/** What stays free in the static segment. */
final class FreeRoom {
    /** What an ECU could still send in the slots that it owns on a channel. */
    record OfEcu(String ecu, Channel channel, long bytesPerSecond) {}

    private final Database bus;
    private final Bus settings;

    FreeRoom(Database bus) {
        this.bus = bus;
        settings = bus.cluster().bus();
    }

    private Stream<Frame> staticFrames(Channel channel) {
        return bus.frames().stream()
                .filter(frame -> frame.channel() == channel
                        && frame.timings().stream()
                                .anyMatch(
                                        timing -> timing.slot() <= bus.cluster().staticSlots()));
    }

    List<Channel> channels() {
        return Channel.BOTH.stream()
                .filter(channel -> bus.nodes().stream()
                        .flatMap(node -> node.wiring().stream())
                        .anyMatch(wiring -> wiring.reaches(channel)))
                .toList();
    }

    /** The highest slot id in use on a channel. */
    int length(Channel channel) {
        return Math.max(0, used(channel).previousSetBit(bus.cluster().staticSlots()));
    }

    long slots(Channel channel) {
        BitSet used = used(channel);
        return IntStream.rangeClosed(1, bus.cluster().staticSlots())
                .filter(slot -> !used.get(slot) && !settings.profile().isReserved(channel, slot))
                .count();
    }

    private BitSet used(Channel channel) {
        BitSet used = new BitSet();
        bus.nodes().stream()
                .filter(node -> node.wiring().orElse(Wiring.AB).reaches(channel))
                .forEach(node -> node.keySlot().ifPresent(key -> used.set(key.slot())));
        staticFrames(channel).forEach(frame -> frame.timings().forEach(timing -> used.set(timing.slot())));
        return used;
    }

    /** In the variant where each has least. */
    List<OfEcu> byEcu() {
        List<OfEcu> room = new ArrayList<>();
        for (Channel channel : channels()) {
            Map<String, Map<Integer, List<Frame>>> bySenderAndVariant = new TreeMap<>();
            staticFrames(channel).filter(frame -> !frame.sender().isEmpty()).forEach(frame -> {
                for (int variant : bus.variantsOf(frame.variants()).toArray()) {
                    bySenderAndVariant
                            .computeIfAbsent(frame.sender(), ecu -> new HashMap<>())
                            .computeIfAbsent(variant, key -> new ArrayList<>())
                            .add(frame);
                }
            });
            bySenderAndVariant.forEach((ecu, byVariant) -> room.add(new OfEcu(
                    ecu,
                    channel,
                    byVariant.values().stream()
                            .mapToLong(this::bytesPerSecond)
                            .min()
                            .orElseThrow())));
        }
        return room;
    }

    /** Takes one sender's frames. Under 3.0 it has only the cycles in which it sends. */
    private long bytesPerSecond(List<Frame> frames) {
        boolean byCycle = settings.protocol().sharesSlotsByCycle();
        double perCycle = 0;
        Set<Integer> slots = new HashSet<>();
        for (Frame frame : frames) {
            for (FrameTiming timing : frame.timings()) {
                perCycle += (byCycle ? 1.0 / timing.repetition() : slots.add(timing.slot()) ? 1 : 0)
                                * settings.payloadBits()
                                / 8
                        - (double) usedBytes(frame) / timing.repetition();
            }
        }
        return Math.max(0, Math.round(perCycle * 1e6 / settings.cycleMicros()));
    }

    /** Under the signals profile, the spare bytes of a PDU can be had too. */
    private int usedBytes(Frame frame) {
        BitSet bytes = new BitSet();
        for (Frame.PduInstance held : frame.pdus()) {
            if (settings.profile().hasPdus() || held.pdu().signals().isEmpty()) {
                bytes.set(held.position() / 8, held.position() / 8 + held.pdu().bytes());
            }
            for (SignalInstance at : held.pdu().signals()) {
                int start = held.position() + Math.max(0, at.start());
                bytes.set(start / 8, (start + bus.signal(at.signal()).bits() + 7) / 8);
                if (at.updateBit() >= 0) {
                    bytes.set((held.position() + at.updateBit()) / 8);
                }
            }
            if (held.updateBit() >= 0) {
                bytes.set(held.updateBit() / 8);
            }
        }
        return frame.pdus().isEmpty() && !frame.kind().equals(Pdu.APPLICATION)
                ? settings.payloadBits() / 8
                : bytes.cardinality();
    }
}
