package org.flexslot.solver.dynamic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.problem.Network;
import org.flexslot.model.schedule.DynamicSegment;
import org.flexslot.model.schedule.IdTable;

/** First fit of event frames into ids and cycles. */
final class IdFit {
    private final IdTable table;
    private final int staticSlots;
    private final int longestRepetition;
    private final int[] firstId = new int[2];

    /** By channel and cycle, the bytes of the frames that may be sent in it. */
    private final long[][] load = new long[2][Limits.CYCLES];

    /** By node and channel, the id that it took last. */
    private final int[][] lastIds;

    private final List<EventPlace> places = new ArrayList<>();

    /** Behind all frames that the bus has already, new ones cannot delay them. */
    IdFit(Network network, DynamicSegment segment, boolean staysBehind) {
        table = new IdTable(segment, network.allVariants());
        staticSlots = segment.minislots().staticSlots();
        longestRepetition = network.bus().longestPeriod();
        lastIds = new int[network.senders().size()][2];
        Arrays.fill(firstId, staticSlots + 1);
        segment.existingSlots().stream()
                .filter(slot -> staysBehind && slot.index() <= slot.latestTx())
                .forEach(slot -> firstId[slot.channel().index()] =
                        Math.max(firstId[slot.channel().index()], staticSlots + slot.index() + 1));
    }

    /** By event, and A before B. */
    List<EventPlace> places() {
        places.sort(Comparator.comparingInt(
                place -> 2 * place.event() + place.channel().index()));
        return places;
    }

    /** Returns whether the place was a dynamic one, and free. */
    boolean tryTake(EventFrame frame, EventPlace place) {
        if (!place.existsAfter(staticSlots) || (taken(frame, place.id()) & place.cycles()) != 0) {
            return false;
        }
        for (Channel channel : frame.channels()) {
            table.claim(channel, place.id(), place.cycles(), frame.route().variants());
            places.add(place.on(channel));
            lastIds[frame.node()][channel.index()] = place.id();
            for (int cycle = place.cycle(); cycle < Limits.CYCLES; cycle += place.repetition()) {
                load[channel.index()][cycle] += frame.bytes();
            }
        }
        return true;
    }

    /** Takes the id that its node took last, which costs no further buffer, or else the lowest with room, if any has. */
    void take(EventFrame frame, int wantedRepetition) {
        int repetition = Math.min(longestRepetition, wantedRepetition);
        Channel channel = frame.channels().get(0);
        int first = frame.channels().size() == 1 ? firstId[channel.index()] : Math.max(firstId[0], firstId[1]);
        int last = lastIds[frame.node()][channel.index()];
        boolean isPlaced = last >= first && tryQuietest(frame, last, repetition);
        for (int id = table.nextWithRoom(channel, first);
                !isPlaced && id <= Limits.FRAME_IDS;
                id = table.nextWithRoom(channel, id + 1)) {
            isPlaced = tryQuietest(frame, id, repetition);
        }
    }

    private boolean tryQuietest(EventFrame frame, int id, int repetition) {
        long taken = taken(frame, id);
        Channel channel = frame.channels().get(0);
        long[] bytes = load[channel.index()];
        int best = -1;
        for (int base = 0; base < repetition; base++) {
            if ((Cycles.of(repetition, base) & taken) == 0 && (best < 0 || bytes[base] < bytes[best])) {
                best = base;
            }
        }
        return best >= 0 && tryTake(frame, new EventPlace(frame.event(), channel, id, best, repetition));
    }

    private long taken(EventFrame frame, int id) {
        long taken = 0;
        for (Channel channel : frame.channels()) {
            taken |= table.taken(channel, id, frame.route().variants());
        }
        return taken;
    }
}
