package org.flexslot.solver.dynamic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.FrameTiming;

/** Who has which frame id in which cycles. Frames that share no variant may share those too. */
final class IdTable {
    private record Claim(long cycles, VariantSet variants) {}

    private final int firstId;
    private final List<Map<Integer, List<Claim>>> claims = List.of(new HashMap<>(), new HashMap<>());

    /** By channel and cycle, the bytes of the frames that may be sent in it. */
    private final long[][] load = new long[2][Limits.CYCLES];

    /** By node and channel, the id that it took last. */
    private final Map<String, int[]> lastIds = new HashMap<>();

    private final BitSet[] full = {new BitSet(), new BitSet()};
    private final VariantSet allVariants;

    IdTable(int firstId, VariantSet allVariants) {
        this.firstId = firstId;
        this.allVariants = allVariants;
    }

    /** For a frame that is on the bus already. */
    void block(Channel channel, FrameTiming timing) {
        add(channel, timing.slot(), new Claim(cyclesOf(timing), allVariants));
    }

    /** A repetition that is no power of two meets every other cycle set, sooner or later. */
    static long cyclesOf(FrameTiming timing) {
        return Integer.bitCount(timing.repetition()) == 1 ? timing.cycles(Limits.CYCLES) : Cycles.ALL;
    }

    /** Returns whether the place was a dynamic one, and free. */
    boolean tryTake(EventFrame frame, FrameTiming at) {
        boolean isValid = at.slot() >= firstId
                && at.slot() <= Limits.FRAME_IDS
                && Integer.bitCount(at.repetition()) == 1
                && at.repetition() <= Limits.CYCLES
                && at.baseCycle() >= 0
                && at.baseCycle() < at.repetition();
        if (!isValid || (taken(frame, at.slot()) & at.cycles(Limits.CYCLES)) != 0) {
            return false;
        }
        for (Channel channel : frame.channels()) {
            add(channel, at.slot(), new Claim(at.cycles(Limits.CYCLES), frame.variants()));
            lastIds.computeIfAbsent(frame.node(), node -> new int[2])[channel.index()] = at.slot();
            for (int cycle = at.baseCycle(); cycle < Limits.CYCLES; cycle += at.repetition()) {
                load[channel.index()][cycle] += frame.bytes();
            }
        }
        return true;
    }

    /** The id that its node took last, which costs it no further buffer, or else the lowest with room. Empty if none has. */
    Optional<FrameTiming> take(EventFrame frame, int repetition) {
        int side = frame.channels().get(0).index();
        int last = lastIds.getOrDefault(frame.node(), new int[2])[side];
        Optional<FrameTiming> found = last == 0 ? Optional.empty() : quietest(frame, last, repetition);
        for (int id = full[side].nextClearBit(firstId);
                found.isEmpty() && id <= Limits.FRAME_IDS;
                id = full[side].nextClearBit(id + 1)) {
            found = quietest(frame, id, repetition);
        }
        return found.filter(at -> tryTake(frame, at));
    }

    private Optional<FrameTiming> quietest(EventFrame frame, int id, int repetition) {
        long taken = taken(frame, id);
        long[] bytes = load[frame.channels().get(0).index()];
        int best = -1;
        for (int base = 0; base < repetition; base++) {
            if ((Cycles.of(repetition, base) & taken) == 0 && (best < 0 || bytes[base] < bytes[best])) {
                best = base;
            }
        }
        return best < 0 ? Optional.empty() : Optional.of(new FrameTiming(id, best, repetition));
    }

    private long taken(EventFrame frame, int id) {
        long taken = 0;
        for (Channel channel : frame.channels()) {
            for (Claim claim : claims.get(channel.index()).getOrDefault(id, List.of())) {
                taken |= claim.variants().intersects(frame.variants()) ? claim.cycles() : 0;
            }
        }
        return taken;
    }

    private void add(Channel channel, int id, Claim claim) {
        List<Claim> ofId = claims.get(channel.index()).computeIfAbsent(id, key -> new ArrayList<>());
        ofId.add(claim);
        long inAllVariants = 0;
        for (Claim each : ofId) {
            inAllVariants |= each.variants().equals(allVariants) ? each.cycles() : 0;
        }
        full[channel.index()].set(id, inAllVariants == Cycles.ALL);
    }
}
