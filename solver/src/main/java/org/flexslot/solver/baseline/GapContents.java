package org.flexslot.solver.baseline;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.flexslot.model.Bus;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.TakenCells;
import org.flexslot.model.schedule.Schedule;

/** Writes what the search has put into gaps into the frames of the bus. */
final class GapContents {
    private final Compiled compiled;
    private final Network network;
    private final Bus settings;
    private final Schedule schedule;
    private final IntUnaryOperator onBus;
    private final List<Frame> frames;
    private final List<Pdu> messages;
    private final Set<String> pduNames = new HashSet<>();

    private GapContents(Compiled compiled, Schedule schedule, Database bus, IntUnaryOperator onBus) {
        this.compiled = compiled;
        this.schedule = schedule;
        this.onBus = onBus;
        network = compiled.network();
        settings = network.bus();
        frames = new ArrayList<>(bus.frames());
        messages = new ArrayList<>(bus.messages());
        messages.forEach(pdu -> pduNames.add(pdu.name()));
        frames.forEach(
                frame -> frame.pdus().forEach(held -> pduNames.add(held.pdu().name())));
    }

    /** Takes the index that each compiled signal has on the bus. */
    static Database write(Compiled compiled, Schedule schedule, Database bus, IntUnaryOperator onBus) {
        GapContents contents = new GapContents(compiled, schedule, bus, onBus);
        TakenCells cells = new TakenCells(compiled.problem().occupancy());
        Map<Gap, Map<Integer, Placement>> byGap = new LinkedHashMap<>();
        for (Placement p : schedule.placements()) {
            Gap gap = cells.gapOf(p);
            if (gap != null) {
                byGap.computeIfAbsent(gap, key -> new TreeMap<>()).putIfAbsent(p.offset(), p);
            }
        }
        byGap.forEach((gap, byOffset) -> contents.fill(gap, List.copyOf(byOffset.values())));
        return new Database(
                bus.cluster(), bus.variants(), bus.nodes(), bus.signals(), contents.messages, contents.frames);
    }

    private void fill(Gap gap, List<Placement> placements) {
        Frame frame = gap.frameIn(frames, settings);
        List<Frame.PduInstance> held = new ArrayList<>(frame.pdus());
        if (settings.profile().hasPdus()) {
            placements.forEach(p -> held.add(new Frame.PduInstance(
                    compiled.pdus().byTransmission().get(p.transmission()).renumbered(onBus),
                    p.offset(),
                    BitPositions.alongIfAny(settings.bigEndian(), p.updateBit()))));
        } else {
            gap.runs()
                    .forEach(run -> addSignals(
                            placements.stream()
                                    .filter(p -> run.holds(p.offset(), 1))
                                    .toList(),
                            frame.sender(),
                            held));
        }
        boolean isForwarded = placements.stream()
                .anyMatch(p -> !p.isImage()
                        && !network.forwardedIn(network.transmission(p.transmission()), schedule.assignment())
                                .isEmpty());
        frames.replaceAll(each -> each.name().equals(frame.name())
                ? each.holding(List.copyOf(held))
                        .readAlsoBy(isForwarded ? List.of(network.senderName(network.gatewayNode())) : List.of())
                : each);
    }

    /** Those of one run join the PDU that it lies in, or else make a new one. */
    private void addSignals(List<Placement> placements, String sender, List<Frame.PduInstance> held) {
        if (placements.isEmpty()) {
            return;
        }
        int first = placements.get(0).offset();
        for (int h = 0; h < held.size(); h++) {
            Frame.PduInstance old = held.get(h);
            if (first >= old.position() && first < FrameRoom.end(old)) {
                Pdu grown = old.pdu()
                        .holding(Stream.concat(
                                        old.pdu().signals().stream(), instances(placements, old.position()).stream())
                                .toList())
                        .atLeastEvery(shortestPeriod(placements));
                held.set(h, new Frame.PduInstance(grown, old.position(), old.updateBit()));
                messages.replaceAll(pdu -> pdu.equals(old.pdu()) ? grown : pdu);
                return;
            }
        }
        int start = first & ~7;
        Placement last = placements.get(placements.size() - 1);
        int bytes = (last.offset() + network.transmission(last.transmission()).paddedBits() - start + 7) / 8;
        String name = Names.unused(
                "PDU_" + network.transmission(placements.get(0).transmission()).name(), pduNames);
        pduNames.add(name);
        Pdu own = new Pdu(
                name,
                bytes,
                Pdu.APPLICATION,
                Pdu.NO_ID,
                sender,
                Timing.every(shortestPeriod(placements)),
                instances(placements, start),
                List.of(),
                "");
        held.add(new Frame.PduInstance(own, start, SignalInstance.NONE));
        messages.add(own);
    }

    /** A PDU that its sender fills less often than this would hold the new signals back. */
    private long shortestPeriod(List<Placement> placements) {
        return placements.stream()
                .mapToLong(
                        p -> compiled.signals().get(p.transmission()).timing().period())
                .min()
                .orElseThrow();
    }

    private List<SignalInstance> instances(List<Placement> placements, int pduStart) {
        return placements.stream()
                .map(p -> {
                    Signal signal = compiled.signals().get(p.transmission());
                    boolean isBig = signal.coding().isBigEndianOn(settings);
                    return SignalInstance.at(
                            onBus.applyAsInt(p.transmission()),
                            BitPositions.toPosition(settings.bigEndian(), isBig, p.offset() - pduStart, signal.bits()),
                            isBig);
                })
                .toList();
    }
}
