package org.flexslot.solver.migrate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Role;
import org.flexslot.model.Segment;
import org.flexslot.model.Wiring;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.Node;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Transmission;

/** How version 2 stated the slots of an existing bus: an ECU's frames as signals that fill them, and any other slot as reserved. */
final class StandIns {
    private record Slot(Channel channel, int id) {}

    final List<Transmission> transmissions = new ArrayList<>();
    final List<Placement> placements = new ArrayList<>();
    final List<Segment.Reserved> reserved;
    private final Network network;
    private final Bus bus;
    private final Map<Slot, Map<String, Long>> owners =
            new TreeMap<>(Comparator.comparing(Slot::channel).thenComparingInt(Slot::id));

    StandIns(Database old, Network network) {
        this.network = network;
        bus = network.bus();
        reserved = new ArrayList<>(bus.profile().segment().reserved());
        boolean byCycle = bus.protocol().sharesSlotsByCycle();
        for (Frame frame : old.frames()) {
            frame.timings().stream()
                    .filter(at -> at.slot() <= old.cluster().staticSlots())
                    .forEach(at -> ownersOf(bus.singleChannel() ? Channel.A : frame.channel(), at.slot())
                            .merge(
                                    Integer.bitCount(at.repetition()) == 1 ? frame.sender() : "",
                                    at.cycles(Limits.CYCLES),
                                    (a, b) -> a | b));
        }
        for (Node node : old.nodes()) {
            node.keySlot()
                    .ifPresent(key -> bus.channels().stream()
                            .filter(channel -> bus.singleChannel()
                                    || node.wiring().orElse(Wiring.AB).reaches(channel))
                            .map(channel -> ownersOf(channel, key.slot()))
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
                    && senders.keySet().stream()
                            .allMatch(name -> ecu(name, slot.channel()).isPresent())) {
                senders.forEach((name, cycles) -> FrameTiming.covering(slot.id(), cycles)
                        .forEach(timing -> add(ecu(name, slot.channel()).orElseThrow(), slot.channel(), timing)));
            } else {
                reserved.add(new Segment.Reserved(Wiring.only(slot.channel()), slot.id(), slot.id()));
            }
        });
    }

    private Map<String, Long> ownersOf(Channel channel, int slot) {
        return owners.computeIfAbsent(new Slot(channel, slot), key -> new TreeMap<>());
    }

    private OptionalInt ecu(String name, Channel channel) {
        return IntStream.range(0, network.ecus().size())
                .filter(ecu -> network.senderName(ecu).equals(name)
                        && (network.ecu(ecu).isCommon() || network.ecu(ecu).role() == Role.pinnedTo(channel)))
                .findFirst();
    }

    private void add(int ecu, Channel channel, FrameTiming timing) {
        boolean isPdu = bus.profile().hasPdus();
        placements.add(network.placement(transmissions.size(), ecu, channel, timing.slot(), timing.baseCycle(), 0)
                .withUpdateBit(bus.profile().updateBits() ? bus.payloadBits() - 1 : Placement.NO_UPDATE_BIT));
        transmissions.add(new Transmission(
                " " + transmissions.size(),
                ecu,
                List.of(),
                bus.usableBits(),
                new Cadence(
                        timing.repetition(),
                        timing.baseCycle(),
                        timing.baseCycle() + 1,
                        isPdu && timing.repetition() == 1,
                        1,
                        0),
                false,
                network.ecu(ecu).variants(),
                isPdu ? Transmission.Alignment.WITHIN_BYTES : Transmission.Alignment.ANY));
    }
}
