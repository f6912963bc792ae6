package org.flexslot.solver.migrate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Role;
import org.flexslot.model.database.BitPositions;
import org.flexslot.model.database.Database;
import org.flexslot.model.problem.Gap;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.problem.Transmission;

/** How version 2 filled the gaps of existing frames before its search: first fit, into the slowest frame that reaches all receivers. */
final class GreedyGaps {
    /** A frame's free bits, and the PDUs that signals may join. */
    private record Room(Gap gap, BitSet free, List<Gap.Run> pdus) {}

    private final Network network;
    private final List<Room> rooms = new ArrayList<>();

    GreedyGaps(Problem problem, Database old) {
        network = problem.network();
        for (Gap gap : problem.occupancy().gaps()) {
            BitSet free = new BitSet();
            gap.runs().forEach(run -> free.set(run.offset(), run.offset() + run.bits()));
            List<Gap.Run> pdus = gap.frameIn(old.frames(), network.bus()).pdus().stream()
                    .map(held -> new Gap.Run(held.position(), 8 * held.pdu().bytes()))
                    .toList();
            rooms.add(new Room(gap, free, new ArrayList<>(pdus)));
        }
        rooms.sort(Comparator.comparingInt(room -> -repetition(room)));
    }

    private static int repetition(Room room) {
        return room.gap().sites().stream().mapToInt(Gap.Site::repetition).max().orElseThrow();
    }

    /** Its placements, under index 0; none if no frame has room. */
    List<Placement> place(Transmission sent) {
        List<Room> suitable = rooms.stream()
                .filter(room -> room.gap().sender() == sent.sender()
                        && repetition(room) <= sent.period()
                        && sent.receivers().stream()
                                .map(ecu -> network.ecu(ecu).role())
                                .allMatch(role -> role == Role.COMMON
                                        || room.gap().sites().stream()
                                                .anyMatch(site -> role == Role.pinnedTo(site.channel()))))
                .toList();
        for (Room room : suitable) {
            for (Gap.Run pdu : room.pdus()) {
                OptionalInt offset = IntStream.rangeClosed(pdu.offset(), pdu.offset() + pdu.bits() - sent.paddedBits())
                        .filter(at -> sent.mayStartAt(at) && room.free().nextClearBit(at) >= at + sent.paddedBits())
                        .findFirst();
                if (offset.isPresent()) {
                    return take(room, sent, offset.getAsInt(), Placement.NO_UPDATE_BIT);
                }
            }
        }
        return suitable.stream()
                .map(room -> inOwnPdu(room, sent))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private List<Placement> inOwnPdu(Room room, Transmission sent) {
        Bus bus = network.bus();
        int bits = (sent.bits() + 7) & ~7;
        BitSet outside = (BitSet) room.free().clone();
        room.pdus().forEach(pdu -> outside.clear(pdu.offset(), pdu.offset() + pdu.bits()));
        int updateBit = outside.stream()
                .filter(bit -> bus.profile().updateBits())
                .boxed()
                .max(Comparator.comparingInt(bit -> BitPositions.along(bus.bigEndian(), bit)))
                .orElse(Placement.NO_UPDATE_BIT);
        if (updateBit >= 0) {
            outside.clear(updateBit);
        }
        for (int offset = 0; offset < outside.length(); offset += 8) {
            if (outside.nextClearBit(offset) >= offset + bits) {
                room.pdus().add(new Gap.Run(offset, bits));
                return take(room, sent, offset, updateBit);
            }
        }
        return List.of();
    }

    private List<Placement> take(Room room, Transmission sent, int offset, int updateBit) {
        room.free().clear(offset, offset + sent.paddedBits());
        if (updateBit >= 0) {
            room.free().clear(updateBit);
        }
        return room.gap().sites().stream()
                .map(site -> network.placement(0, sent.sender(), site.channel(), site.slot(), site.cycle(), offset)
                        .withUpdateBit(updateBit))
                .toList();
    }
}
