package org.flexslot.solver.pdu;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.Limits;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;
import org.jspecify.annotations.Nullable;

/** The frames of a row of slots at the period that is being placed. When the period doubles, each frame becomes two. */
final class Openings {
    /** The frames that are looked at, the latest ones. Only with variants do more stay open. */
    private static final int MOST_STARTED = 1024;

    /** A frame, and the bytes that a PDU could have there. */
    record Opening(int bin, int cycle, int bytes) {}

    private final Bins bins;
    private final int[] variants;
    /** Whether nothing slower is in the bins yet, so that the halves of a full frame are full too. */
    private final boolean isInOrder;
    /** Frames with something in them, as 64 times the bin plus the base cycle. */
    private List<Integer> started = new ArrayList<>();

    private int period = 1;
    /** All frames before this bin have something in them. */
    private int firstUnstarted;

    /** Takes the variants of the sender. */
    Openings(Bins bins, int[] variants) {
        this.bins = bins;
        this.variants = variants;
        isInOrder = bins.size() == 0;
        IntStream.range(0, bins.count())
                .filter(bin -> !bins.isEmpty(bin, 1, 0))
                .forEach(bin -> started.add(bin * Limits.CYCLES));
    }

    void slowTo(int longer) {
        for (; period < longer; period *= 2) {
            List<Integer> halves = new ArrayList<>();
            for (int frame : started) {
                for (int half = frame; half <= frame + period; half += period) {
                    if (bins.isEmpty(half / Limits.CYCLES, 2 * period, half % Limits.CYCLES)) {
                        firstUnstarted = Math.min(firstUnstarted, half / Limits.CYCLES);
                    } else {
                        halves.add(half);
                    }
                }
            }
            started = halves;
        }
    }

    /** Of the frames that have something in them, the tightest with the wanted bytes, or else the widest. Null if none has the item's. */
    @Nullable
    Opening best(Item least, int wantedBytes) {
        int best = -1;
        int bestBytes = least.bits() / 8 - 1;
        for (int n = Math.max(0, started.size() - MOST_STARTED); n < started.size() && bestBytes != wantedBytes; n++) {
            int frame = started.get(n);
            int bytes = bins.room(least, frame / Limits.CYCLES, frame % Limits.CYCLES);
            if (bestBytes < wantedBytes ? bytes > bestBytes : bytes >= wantedBytes && bytes < bestBytes) {
                best = frame;
                bestBytes = bytes;
            }
        }
        return best < 0 ? null : new Opening(best / Limits.CYCLES, best % Limits.CYCLES, bestBytes);
    }

    /** The first empty frame that suits. Images that wait for their originals gather in the slots in use, or each would take its own. */
    Opening unstarted(Item like) {
        for (int bin = firstUnstarted; bin < bins.count(); bin++) {
            Opening found = bins.isEmpty(bin, 1, 0) && like.isDueAtOnce() ? null : unstartedIn(bin, like);
            if (found != null) {
                return found;
            }
        }
        for (int bin = firstUnstarted; ; bin++) {
            Opening found = bins.isEmpty(bin, 1, 0) ? unstartedIn(bin, like) : null;
            if (found != null) {
                return found;
            }
        }
    }

    /** One half of a slot's cycles is filled before the other, which under 3.0 others can then have. */
    private @Nullable Opening unstartedIn(int bin, Item like) {
        int shift = Integer.numberOfLeadingZeros(period) + 1;
        boolean isStarted = true;
        for (int step = 0; step < period; step++) {
            int cycle = period == 1 ? 0 : Integer.reverse(step) >>> shift;
            if (bins.isEmpty(bin, period, cycle)) {
                isStarted = false;
                int bytes = bins.room(like, bin, cycle);
                if (bytes > 0) {
                    return new Opening(bin, cycle, bytes);
                }
            }
        }
        firstUnstarted += isStarted && bin == firstUnstarted ? 1 : 0;
        return null;
    }

    /** Returns the item's number in the bins. */
    int place(Item item, Opening at) {
        Integer frame = at.bin() * Limits.CYCLES + at.cycle();
        if (bins.isEmpty(at.bin(), period, at.cycle())) {
            started.add(frame);
        }
        int i = bins.add(item);
        if (!bins.tryPlace(i, at.bin(), at.cycle())) {
            throw new IllegalStateException("a PDU does not fit the room that it was cut to");
        }
        if (isInOrder && bins.isFull(at.bin(), period, at.cycle(), variants)) {
            started.remove(started.lastIndexOf(frame));
        }
        return i;
    }
}
