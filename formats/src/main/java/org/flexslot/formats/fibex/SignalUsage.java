package org.flexslot.formats.fibex;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.flexslot.model.Channel;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** Where each signal of a cluster is sent, by whom and to whom, gathered from its frame triggerings. */
final class SignalUsage {
    /** One place of a signal in the static segment. Its cycles may come from several frames. */
    record Place(Channel channel, int slot, int position) {}

    /** Everything known of one signal. Nodes are given by id, and a missing sender by an empty one. */
    static final class Usage {
        final Map<String, Map<Place, Long>> staticPlaces = new LinkedHashMap<>(2);
        final Set<String> dynamicSenders = new LinkedHashSet<>(2);
        final Set<String> receivers = new HashSet<>(4);
        boolean bigEndian;
        Timing asked = Timing.NONE;
    }

    final int cycleCount;

    private final FibexFile fibex;
    private final PduLayouts layouts;
    private final int staticSlots;
    private final Map<String, Usage> bySignal = new HashMap<>();

    private final Set<String> lateBaseCycles = new LinkedHashSet<>();

    SignalUsage(
            FibexFile fibex,
            PduLayouts layouts,
            Map<FibexFile.Triggering, Channel> triggerings,
            int staticSlots,
            Path file,
            Findings findings) {
        this.fibex = fibex;
        this.layouts = layouts;
        this.staticSlots = staticSlots;
        OptionalInt count = FrameTiming.cycleCount(triggerings.keySet().stream()
                .flatMap(triggering -> triggering.timings().stream())
                .filter(timing -> timing.slot() <= staticSlots));
        cycleCount = count.orElse(Limits.CYCLES);
        if (count.isEmpty()) {
            findings.notice(
                    file + ": no number of cycles up to 64 is a multiple of all its repetitions, so overlaps and"
                            + " periods cannot be checked exactly. The cycle counter is taken to wrap at 64.");
        }
        triggerings.forEach(this::add);

        findings.notice(
                file, lateBaseCycles, "frame(s) have a base cycle beyond their repetition, which counts modulo that");
    }

    @Nullable
    Usage of(String signal) {
        return bySignal.get(signal);
    }

    Collection<Usage> all() {
        return bySignal.values();
    }

    private void add(FibexFile.Triggering triggering, Channel channel) {
        String name = requireNonNull(fibex.containers.get(triggering.frame())).name();
        for (FrameTiming timing : triggering.timings()) {
            if (timing.baseCycle() >= timing.repetition()) {
                lateBaseCycles.add(name);
            }
        }
        List<FibexFile.Port> ports = fibex.inputsByTriggering.getOrDefault(triggering.id(), List.of());
        String sender = fibex.sendersByTriggering
                .getOrDefault(triggering.id(), List.of(""))
                .get(0);
        for (FibexFile.Nested held : layouts.pdusOf(triggering.frame())) {
            for (PduLayouts.Placed placed : layouts.of(held.pdu())) {
                Usage usage = bySignal.get(placed.instance().signal());
                if (usage == null) {
                    usage = new Usage();
                    usage.bigEndian = placed.instance().bigEndian();
                    usage.asked = fibex.timingByPdu.getOrDefault(held.pdu(), Timing.NONE);
                    bySignal.put(placed.instance().signal(), usage);
                }
                for (FrameTiming timing : triggering.timings()) {
                    if (timing.slot() > staticSlots) {
                        usage.dynamicSenders.add(sender);
                    } else {
                        usage.staticPlaces
                                .computeIfAbsent(sender, ecu -> new LinkedHashMap<>(2))
                                .merge(
                                        new Place(
                                                channel,
                                                timing.slot(),
                                                held.position()
                                                        + placed.instance().position()),
                                        timing.cycles(cycleCount),
                                        (a, b) -> a | b);
                    }
                }
                for (FibexFile.Port port : ports) {
                    if (takes(port, placed)) {
                        usage.receivers.add(port.ecu());
                    }
                }
            }
        }
    }

    private boolean takes(FibexFile.Port port, PduLayouts.Placed placed) {
        if (port.pduTriggerings().isEmpty() && port.signalInstances().isEmpty()) {
            return true;
        }
        for (String triggering : port.pduTriggerings()) {
            String pdu = fibex.pduByTriggering.get(triggering);
            if (pdu == null || placed.pdus().contains(pdu)) {
                return true;
            }
        }
        return !Collections.disjoint(port.signalInstances(), placed.instances());
    }
}
