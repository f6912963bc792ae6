package org.flexslot.solver.compile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Transmission;

/** Puts new traffic into the unused bits of existing frames, where those are sent often enough and reach all receivers. */
final class FrameGaps {
    private final Bus bus;
    private final List<Signal> signals;
    private final Map<String, Wiring> wirings;
    private final List<Frame> frames;
    private final List<Pdu> messages;

    /** By sender, the positions of its static frames, those of one name together, and the slowest first. */
    private final Map<String, List<List<Integer>>> bySender;

    FrameGaps(Database existing, Bus bus) {
        this.bus = bus;
        signals = existing.signals();
        frames = new ArrayList<>(existing.frames());
        messages = new ArrayList<>(existing.messages());
        wirings = existing.nodes().stream()
                .filter(node -> node.wiring().isPresent())
                .collect(Collectors.toMap(Node::name, node -> node.wiring().orElseThrow()));
        bySender = IntStream.range(0, frames.size())
                .boxed()
                .collect(Collectors.groupingBy(f -> frames.get(f).name(), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(same -> same.stream()
                        .map(frames::get)
                        .allMatch(frame -> isOpen(
                                frame,
                                frames.get(same.get(0)),
                                existing.cluster().staticSlots())))
                .sorted(Comparator.comparingInt(same -> -period(same)))
                .collect(Collectors.groupingBy(same -> frames.get(same.get(0)).sender()));
    }

    private static boolean isOpen(Frame frame, Frame namesake, int staticSlots) {
        return frame.kind().equals(Pdu.APPLICATION)
                && frame.sender().equals(namesake.sender())
                && frame.pdus().equals(namesake.pdus())
                && !frame.timings().isEmpty()
                && frame.timings().stream().allMatch(timing -> timing.slot() <= staticSlots)
                && frame.pdus().stream().allMatch(held -> held.pdu().bytes() > 0);
    }

    private int period(List<Integer> same) {
        return same.stream()
                .mapToInt(f -> frames.get(f).timings().stream()
                        .mapToInt(FrameTiming::repetition)
                        .min()
                        .orElseThrow())
                .max()
                .orElseThrow();
    }

    List<Frame> frames() {
        return frames;
    }

    List<Pdu> messages() {
        return messages;
    }

    /** Whether some choice of what goes into this sender's frames might have left less for new slots. */
    boolean couldHelp(String sender) {
        return frames.stream().anyMatch(frame -> frame.sender().equals(sender));
    }

    /** Adds a PDU to a frame, and returns whether one had room. */
    boolean tryAdd(Transmission needs, Pdu pdu) {
        for (List<Integer> same : suitable(needs, pdu)) {
            Frame frame = frames.get(same.get(0));
            BitSet used = usedBits(frame, held -> true);
            int size = Math.min(8 * frame.bytes(), bus.payloadBits());
            int updateBit = bus.profile().updateBits() ? used.previousClearBit(size - 1) : SignalInstance.NONE;
            if (updateBit >= 0) {
                used.set(updateBit);
            }
            OptionalInt position = IntStream.iterate(0, at -> at + 8 * pdu.bytes() <= size, at -> at + 8)
                    .filter(at -> used.get(at, at + 8 * pdu.bytes()).isEmpty())
                    .findFirst();
            if (position.isPresent()) {
                List<Frame.PduInstance> held = Stream.concat(
                                frame.pdus().stream(),
                                Stream.of(new Frame.PduInstance(pdu, position.getAsInt(), updateBit)))
                        .toList();
                same.forEach(f -> frames.set(f, frames.get(f).holding(held)));
                messages.add(pdu);
                return true;
            }
        }
        return false;
    }

    /** A single signal may also take the spare bits of a plain PDU that no other frame holds. */
    boolean tryAdd(Transmission needs, int signal) {
        PduBits alone = new PduBits(bus, signals);
        alone.tryAdd(SignalInstance.at(signal, SignalInstance.NONE, false), Limits.PAYLOAD_BITS / 8);
        Pdu own = new Pdu(
                "PDU_" + needs.name(),
                alone.bytes(),
                Pdu.APPLICATION,
                Pdu.NO_ID,
                signals.get(signal).sender(),
                Timing.NONE,
                alone.instances(),
                List.of(),
                "");
        for (List<Integer> same : suitable(needs, own)) {
            Frame frame = frames.get(same.get(0));
            for (Frame.PduInstance held : frame.pdus()) {
                Pdu pdu = held.pdu();
                PduBits bits = new PduBits(bus, signals);
                pdu.signals().forEach(bits::add);
                usedBits(frame, other -> other.position() != held.position())
                        .get(held.position(), held.position() + 8 * pdu.bytes())
                        .stream()
                        .forEach(bits::block);
                boolean isPlain = pdu.kind().equals(Pdu.APPLICATION)
                        && held.position() % 8 == 0
                        && !pdu.signals().isEmpty()
                        && pdu.signals().stream()
                                .allMatch(at -> at.selection().isEmpty()
                                        && signals.get(at.signal()).sender().equals(frame.sender()));
                if (isPlain
                        && bits.tryAdd(SignalInstance.at(signal, SignalInstance.NONE, false), pdu.bytes())
                        && frames.stream()
                                        .flatMap(other -> other.pdus().stream())
                                        .filter(other -> other.pdu().name().equals(pdu.name()))
                                        .count()
                                == same.size()) {
                    UnaryOperator<Pdu> grown = other -> other.equals(pdu) ? pdu.holding(bits.instances()) : other;
                    same.forEach(f -> frames.set(f, frames.get(f).withPdus(grown)));
                    messages.replaceAll(grown);
                    return true;
                }
            }
        }
        return tryAdd(needs, own);
    }

    /** Windows, twins and periods below the cycle are left to the search. */
    private List<List<Integer>> suitable(Transmission needs, Pdu pdu) {
        List<Signal> members =
                pdu.signals().stream().map(at -> signals.get(at.signal())).toList();
        if (needs.faultTolerant()
                || needs.copies() > 1
                || members.stream().anyMatch(signal -> signal.timing().hasWindow())) {
            return List.of();
        }
        return bySender.getOrDefault(pdu.sender(), List.of()).stream()
                .filter(same -> period(same) <= needs.period()
                        && members.stream()
                                .flatMap(signal -> signal.receivers().stream())
                                .map(wirings::get)
                                .allMatch(wiring -> bus.singleChannel()
                                        || (wiring != null
                                                && same.stream()
                                                        .anyMatch(f -> wiring.reaches(
                                                                frames.get(f).channel())))))
                .toList();
    }

    /** The bits of these PDUs, and the update bits of all. */
    private static BitSet usedBits(Frame frame, Predicate<Frame.PduInstance> counts) {
        BitSet used = new BitSet();
        for (Frame.PduInstance held : frame.pdus()) {
            if (counts.test(held)) {
                used.set(held.position(), held.position() + 8 * held.pdu().bytes());
            }
            if (held.updateBit() != SignalInstance.NONE) {
                used.set(held.updateBit());
            }
        }
        return used;
    }
}
