package org.flexslot.formats.extend;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/** Works out the {@link Delivery} of each touched frame, and what the gateway must pass on. */
final class Deliveries {
    private record Carrier(Frame frame, Pdu pdu) {
        long cycles() {
            return frame.timings().stream()
                    .mapToLong(at -> at.cycles(Limits.CYCLES))
                    .reduce(0, (a, b) -> a | b);
        }
    }

    private final Edits edits;
    private final Database bus;
    private final Successors successors;

    /** By signal, where its sender has it, and where the gateway has. */
    private final Map<Integer, List<Carrier>> originals = new HashMap<>();

    private final Map<Integer, List<Carrier>> images = new HashMap<>();

    Deliveries(Edits edits, Successors successors) {
        this.edits = edits;
        this.successors = successors;
        bus = edits.after();
        for (Frame frame : bus.frames()) {
            for (Frame.PduInstance held : frame.pdus()) {
                held.pdu()
                        .signals()
                        .forEach(at -> (isImage(frame, at) ? images : originals)
                                .computeIfAbsent(at.signal(), signal -> new ArrayList<>(1))
                                .add(new Carrier(frame, held.pdu())));
            }
        }
    }

    private boolean isImage(Frame frame, SignalInstance at) {
        return !bus.signal(at.signal()).sender().equals(frame.sender());
    }

    Delivery of(int index) {
        Frame frame = bus.frames().get(index);
        Optional<Frame> old = index < edits.before().frames().size()
                ? Optional.of(edits.before().frames().get(index))
                : Optional.empty();
        return new Delivery(
                frame,
                old.isEmpty(),
                old.map(Frame::readers).orElse(List.of()),
                frame.pdus().stream()
                        .map(held -> of(
                                frame,
                                held,
                                old.stream()
                                        .flatMap(was -> was.pdus().stream())
                                        .filter(was -> successors.stays(was, held))
                                        .map(Frame.PduInstance::pdu)
                                        .findFirst()))
                        .toList());
    }

    private Delivery.OfPdu of(Frame frame, Frame.PduInstance held, Optional<Pdu> was) {
        Pdu pdu = held.pdu();
        Set<String> takers = new HashSet<>();
        List<Delivery.OfSignal> signals = new ArrayList<>();
        for (SignalInstance at : pdu.signals()) {
            Signal signal = bus.signal(at.signal());
            Set<String> receivers = new HashSet<>(signal.receivers());
            boolean isImage = isImage(frame, at);
            for (Carrier image : isImage ? List.<Carrier>of() : images.getOrDefault(at.signal(), List.of())) {
                (image.pdu().equals(pdu) ? takers : receivers).add(image.frame().sender());
            }
            takers.addAll(receivers);
            boolean isPassedOn = isImage
                    && originals.getOrDefault(at.signal(), List.of()).stream()
                            .anyMatch(original -> original.pdu().equals(pdu));
            boolean isPlacedAnew =
                    was.filter(old -> old.signals().contains(at)).isEmpty() || edits.hasMoved(at.signal());
            signals.add(new Delivery.OfSignal(
                    at,
                    isPlacedAnew,
                    !isPlacedAnew
                            && !edits.before().signal(at.signal()).receivers().containsAll(signal.receivers()),
                    Optional.of(frame.sender()).filter(sender -> !isPassedOn && !sender.isEmpty()),
                    readers(frame, receivers)));
        }
        return new Delivery.OfPdu(held, was.isEmpty(), readers(frame, takers), signals);
    }

    private static List<String> readers(Frame frame, Set<String> among) {
        return frame.readers().stream().filter(among::contains).toList();
    }

    /** Those in a frame that are new. Of several originals, an image takes those of its own cycles, if there are any. */
    List<Delivery.Image> imagesIn(Delivery delivery) {
        Set<Delivery.Image> found = new LinkedHashSet<>();
        for (Delivery.OfPdu pdu : delivery.pdus()) {
            long cycles = new Carrier(delivery.frame(), pdu.pdu()).cycles();
            for (Delivery.OfSignal signal : pdu.signals().stream()
                    .filter(each -> each.isPlacedAnew() && isImage(delivery.frame(), each.at()))
                    .toList()) {
                List<Carrier> sources = originals.getOrDefault(signal.at().signal(), List.of()).stream()
                        .filter(source ->
                                source.frame().channel() != delivery.frame().channel())
                        .toList();
                boolean hasOwnCycles = sources.stream().anyMatch(source -> (source.cycles() & cycles) != 0);
                sources.stream()
                        .filter(source -> !hasOwnCycles || (source.cycles() & cycles) != 0)
                        .forEach(source -> found.add(new Delivery.Image(
                                delivery.frame().sender(),
                                delivery.frame().channel(),
                                source.pdu(),
                                pdu.pdu(),
                                source.pdu().equals(pdu.pdu())
                                        ? SignalInstance.NONE
                                        : signal.at().signal())));
            }
        }
        return List.copyOf(found);
    }
}
