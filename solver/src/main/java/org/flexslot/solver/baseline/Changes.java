package org.flexslot.solver.baseline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Deployment;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FramePlaces;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.PduPlace;
import org.flexslot.model.database.Position;
import org.flexslot.model.database.Signal;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.result.Change;
import org.flexslot.model.result.Comparison;
import org.flexslot.model.schedule.Move;
import org.flexslot.model.schedule.Schedule;

/** Lists how a bus differs from its baseline. */
final class Changes {
    private final Baseline baseline;
    private final Database before;
    private final Database after;
    private final List<Deployment> was;
    private final List<Deployment> is;

    /** By signal, its positions before and after. */
    private final Map<String, List<Position>> oldPlaces;

    private final Map<String, List<Position>> newPlaces;
    private final List<Change> changes = new ArrayList<>();

    /** Takes the places of both segments of the new bus. */
    Changes(Baseline baseline, Deployment inStatic, Deployment dynamic) {
        this.baseline = baseline;
        before = baseline.bus();
        after = inStatic.database();
        was = List.of(FramePlaces.of(before, baseline.gateway()), FramePlaces.dynamic(before, baseline.gateway()));
        is = List.of(inStatic, dynamic);
        oldPlaces = positions(was);
        newPlaces = positions(is);
        compareParameters("", before.cluster().parameters(), after.cluster().parameters());
        compareNodes();
        compareSignals();
    }

    Comparison comparison() {
        return new Comparison(baseline, List.copyOf(changes), (int) oldPlaces.keySet().stream()
                .filter(signal -> placeLeft(signal).isPresent())
                .count());
    }

    private void compareParameters(String node, Map<String, String> old, Map<String, String> now) {
        old.forEach((name, value) -> {
            String changed = now.getOrDefault(name, value);
            if (!changed.equals(value)) {
                changes.add(new Change.ParameterChanged(node, name, value, changed));
            }
        });
    }

    private void compareNodes() {
        Map<String, Node> old = new LinkedHashMap<>();
        before.nodes().stream().filter(node -> node.wiring().isPresent()).forEach(node -> old.put(node.name(), node));
        for (Node node : after.nodes()) {
            Node earlier = old.remove(node.name());
            Wiring wiring = node.wiring().orElseThrow();
            if (earlier == null) {
                changes.add(new Change.NodeAdded(node.name(), wiring));
                continue;
            } else if (!earlier.wiring().equals(node.wiring())) {
                changes.add(new Change.NodeRewired(node.name(), earlier.wiring().orElseThrow(), wiring));
            }
            compareParameters(node.name(), earlier.parameters(), node.parameters());
        }
        old.keySet().forEach(name -> changes.add(new Change.NodeRemoved(name)));
    }

    private void compareSignals() {
        newPlaces.entrySet().stream()
                .filter(signal -> !oldPlaces.containsKey(signal.getKey()))
                .forEach(signal -> changes.add(new Change.SignalAdded(signal.getKey(), signal.getValue())));
        oldPlaces.keySet().stream()
                .filter(signal -> !newPlaces.containsKey(signal))
                .forEach(signal -> changes.add(new Change.SignalRemoved(signal)));
    }

    /** By signal, originals first. */
    private static Map<String, List<Position>> positions(List<Deployment> segments) {
        Map<String, List<Position>> positions = new LinkedHashMap<>();
        segments.forEach(segment -> segment.places()
                .forEach(place -> positions
                        .computeIfAbsent(
                                segment.database().signal(place.signal()).name(), name -> new ArrayList<>(2))
                        .add(place.position())));
        return positions;
    }

    /** The positions that could not be kept, and are really different now. */
    void addMoves(List<Move> moves, Network network, Schedule schedule) {
        Map<Integer, List<Placement>> now = new HashMap<>();
        moves.forEach(move -> now.put(move.from().transmission(), new ArrayList<>()));
        schedule.placements().stream()
                .filter(p -> now.containsKey(p.transmission()))
                .forEach(p -> requireNonNull(now.get(p.transmission())).add(p));
        for (Move move : moves) {
            Placement from = move.from();
            Transmission sent = network.transmission(from.transmission());
            Function<Placement, Position> position =
                    p -> new Position(p.channel(), p.slot(), p.cycle(), sent.period(), p.offset());
            List<Placement> places = now.getOrDefault(from.transmission(), List.of());
            if (!places.contains(from)) {
                Optional<Placement> to = places.stream()
                        .filter(p -> p.isImage() == from.isImage())
                        .min(Comparator.comparing(p -> p.channel() != from.channel()));
                changes.add(new Change.Moved(
                        sent.name(), from.isImage(), position.apply(from), to.map(position), move.reason()));
            }
        }
    }

    /** An event PDU that is gone, or no longer needed on a channel, has not moved. */
    void addMovedEvents() {
        Map<List<Object>, Position> old = new HashMap<>();
        was.get(1)
                .pduPlaces()
                .forEach(place -> old.put(List.of(place.pdu().name(), place.channel()), place.position()));
        for (PduPlace place : is.get(1).pduPlaces()) {
            Position from = old.getOrDefault(List.of(place.pdu().name(), place.channel()), place.position());
            if (!from.equals(place.position())) {
                String reason = from.slot() <= after.cluster().staticSlots()
                        ? "the static segment has grown over its id"
                        : "another frame has its id and cycles";
                changes.add(new Change.Moved(
                        place.pdu().name(),
                        place.sender().equals(is.get(1).gateway()),
                        from,
                        Optional.of(place.position()),
                        reason));
            }
        }
    }

    /** A place that a signal had and has no longer, if it is still sent. To be sent more or less often there is no move. */
    private Optional<Position> placeLeft(String signal) {
        List<Position> now = newPlaces.get(signal);
        return now == null
                ? Optional.empty()
                : oldPlaces.getOrDefault(signal, List.of()).stream()
                        .filter(old -> now.stream().noneMatch(old::startsWith))
                        .findFirst();
    }

    /** Signals that have moved within their PDU, or to another. Only for what the moves so far do not explain. */
    void addShiftedSignals() {
        Set<String> listed = changes.stream()
                .filter(Change.Moved.class::isInstance)
                .map(change -> ((Change.Moved) change).name())
                .collect(Collectors.toSet());
        Map<String, String> oldHomes = homes(before);
        homes(after).forEach((signal, pdu) -> {
            boolean hasStayed = pdu.equals(oldHomes.get(signal));
            if (!listed.contains(signal) && !(hasStayed && listed.contains(pdu))) {
                placeLeft(signal)
                        .ifPresent(from -> changes.add(new Change.Moved(
                                signal,
                                false,
                                from,
                                newPlaces.getOrDefault(signal, List.of()).stream()
                                        .min(Comparator.comparing(to -> to.channel() != from.channel())),
                                hasStayed ? "its place in " + pdu + " has changed" : "it is now in " + pdu)));
            }
        });
    }

    private static Map<String, String> homes(Database bus) {
        Map<String, String> homes = new LinkedHashMap<>();
        bus.messages()
                .forEach(pdu -> pdu.signals()
                        .forEach(at -> homes.putIfAbsent(bus.signal(at.signal()).name(), pdu.name())));
        return homes;
    }

    /** Signals that were cyclic and are now sent on events, or the other way round. */
    void addSegmentChanges() {
        for (int from = 0; from < 2; from++) {
            Map<String, List<Position>> left = positions(List.of(was.get(from)));
            left.keySet().removeAll(positions(List.of(is.get(from))).keySet());
            Map<String, List<Position>> entered = positions(List.of(is.get(1 - from)));
            String reason = from == 0 ? "it is now sent on events" : "it is now sent in the static segment";
            left.entrySet().stream()
                    .filter(signal -> entered.containsKey(signal.getKey()))
                    .forEach(signal -> changes.add(new Change.Moved(
                            signal.getKey(),
                            false,
                            signal.getValue().get(0),
                            entered.getOrDefault(signal.getKey(), List.of()).stream()
                                    .findFirst(),
                            reason)));
        }
    }

    /** For a bus that is kept whole. Its old frames come first in the new one, in their order. */
    void addFrames(List<String> resent) {
        Set<String> moved = Set.copyOf(resent);
        Map<String, Integer> indices = new HashMap<>();
        before.signals().forEach(signal -> indices.put(signal.name(), indices.size()));
        Map<String, Integer> nodes = before.nodeIndices();
        after.nodes().stream()
                .filter(node -> nodes.containsKey(node.name()))
                .forEach(node -> node.parameters().forEach((name, value) -> {
                    if (!before.nodes()
                            .get(nodes.getOrDefault(node.name(), 0))
                            .parameters()
                            .containsKey(name)) {
                        changes.add(new Change.ParameterChanged(node.name(), name, "", value));
                    }
                }));
        resent.forEach(signal -> oldPlaces.getOrDefault(signal, List.of()).stream()
                .limit(1)
                .forEach(from -> changes.add(new Change.Moved(
                        signal,
                        false,
                        from,
                        newPlaces.getOrDefault(signal, List.of()).stream().findFirst(),
                        whyResent(
                                before.signal(indices.getOrDefault(signal, 0)),
                                after.signal(indices.getOrDefault(signal, 0)))))));
        for (int f = 0; f < after.frames().size(); f++) {
            Frame frame = after.frames().get(f);
            if (f >= before.frames().size()) {
                changes.add(new Change.FrameAdded(frame));
            } else {
                compareFrame(f, moved);
            }
        }
    }

    private static String whyResent(Signal was, Signal is) {
        if (is.bits() > was.bits()) {
            return "it has grown";
        } else if (!is.timing().equals(was.timing())) {
            return "its times have changed";
        } else if (!was.receivers().containsAll(is.receivers())) {
            return "it has a new receiver";
        }
        return "the input asks more of it or of its message";
    }

    private void compareFrame(int frame, Set<String> resent) {
        Frame old = before.frames().get(frame);
        Frame now = after.frames().get(frame);
        if (!old.timings().equals(now.timings())) {
            changes.add(new Change.FrameRenumbered(frame));
        }
        // A signal that had to move may have come back to the very same bits.
        if (!old.pdus().equals(now.pdus())
                || old.signals()
                        .anyMatch(
                                signal -> resent.contains(before.signal(signal).name())
                                        || !before.signal(signal)
                                                .timing()
                                                .equals(after.signal(signal).timing()))) {
            changes.add(new Change.FrameRefilled(frame));
        }
        now.readers().stream()
                .filter(node -> !old.readers().contains(node))
                .forEach(node -> changes.add(new Change.ReaderAdded(frame, node)));
        old.readers().stream()
                .filter(node -> !now.readers().contains(node))
                .forEach(node -> changes.add(new Change.ReaderRemoved(frame, node)));
        now.signals()
                .filter(signal -> signal < before.signals().size())
                .forEach(signal -> after.signal(signal).receivers().stream()
                        .filter(node -> now.readers().contains(node)
                                && !before.signal(signal).receivers().contains(node))
                        .forEach(node -> changes.add(new Change.ReceiverAdded(
                                frame, after.signal(signal).name(), node))));
    }
}
