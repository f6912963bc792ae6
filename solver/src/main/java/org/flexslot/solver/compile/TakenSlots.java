package org.flexslot.solver.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/**
 * The static slots of an existing bus, in the search's terms. An ECU's frames become signals that fill them, so that it
 * can still use its other cycles. Any other slot that is in use counts as reserved.
 */
final class TakenSlots {
    /** A stand-in for frames, and where they are. */
    record Filler(Signal signal, Channel channel, FrameTiming timing) {}

    private record Slot(Channel channel, int id) {}

    final List<Filler> fillers = new ArrayList<>();
    final List<Segment.Reserved> reserved;

    /** Takes the ECUs that the search knows, by name. */
    TakenSlots(Database old, Bus bus, Map<String, Node> ecus) {
        reserved = new ArrayList<>(bus.profile().segment().reserved());
        Map<Slot, Map<String, Long>> owners =
                new TreeMap<>(Comparator.comparing(Slot::channel).thenComparingInt(Slot::id));
        boolean byCycle = bus.protocol().sharesSlotsByCycle();
        Function<Slot, Map<String, Long>> ownersOf = slot -> owners.computeIfAbsent(slot, key -> new TreeMap<>());
        for (Frame frame : old.frames()) {
            for (FrameTiming timing : frame.timings().stream()
                    .filter(at -> at.slot() <= old.cluster().staticSlots())
                    .toList()) {
                boolean isRegular = Integer.bitCount(timing.repetition()) == 1;
                ownersOf.apply(new Slot(bus.singleChannel() ? Channel.A : frame.channel(), timing.slot()))
                        .merge(isRegular ? frame.sender() : "", timing.cycles(Limits.CYCLES), (a, b) -> a | b);
            }
        }
        for (Node node : old.nodes()) {
            node.keySlot()
                    .ifPresent(key -> bus.channels().stream()
                            .filter(channel -> bus.singleChannel()
                                    || node.wiring().orElse(Wiring.AB).reaches(channel))
                            .map(channel -> ownersOf.apply(new Slot(channel, key.slot())))
                            .filter(senders -> byCycle || !senders.containsKey(node.name()))
                            .forEach(senders -> senders.put("", Cycles.ALL)));
        }
        owners.forEach((slot, senders) -> {
            long all = senders.values().stream().reduce(0L, (a, b) -> a | b);
            boolean isOrderly = byCycle
                    ? senders.values().stream().mapToInt(Long::bitCount).sum() == Long.bitCount(all)
                    : senders.size() == 1;
            if (isOrderly
                    && !bus.profile().isReserved(slot.channel(), slot.id())
                    && senders.keySet().stream().allMatch(name -> canSend(ecus.get(name), slot.channel(), bus))) {
                senders.forEach((name, cycles) -> FrameTiming.covering(slot.id(), cycles)
                        .forEach(timing -> fill(requireNonNull(ecus.get(name)), slot.channel(), timing, bus)));
            } else {
                reserved.add(new Segment.Reserved(Wiring.only(slot.channel()), slot.id(), slot.id()));
            }
        });
    }

    private static boolean canSend(@Nullable Node ecu, Channel channel, Bus bus) {
        return ecu != null
                && (bus.singleChannel() || ecu.role() == Role.COMMON || ecu.role() == Role.pinnedTo(channel));
    }

    /** No signal of an input has a name that starts with a space. */
    private void fill(Node ecu, Channel channel, FrameTiming timing, Bus bus) {
        long cycle = bus.cycleMicros();
        Timing window = new Timing(
                timing.repetition() * cycle,
                timing.baseCycle() * cycle,
                (timing.baseCycle() + 1) * cycle,
                0,
                Timing.SendType.CYCLIC);
        fillers.add(new Filler(
                new Signal(
                        " " + fillers.size(),
                        ecu.name(),
                        List.of(),
                        bus.usableBits(),
                        window,
                        false,
                        ecu.variants(),
                        Coding.RAW,
                        "",
                        Location.line("the baseline", 1)),
                channel,
                timing));
    }

    static boolean isFiller(String name) {
        return name.startsWith(" ");
    }
}
