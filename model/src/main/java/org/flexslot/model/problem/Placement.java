package org.flexslot.model.problem;

import java.util.Comparator;
import org.flexslot.model.Channel;

/**
 * Where one sender puts one transmission on one channel. Slots count from 1, cycles and bit offsets from 0.
 *
 * @param isImage whether it is the gateway's copy of what is sent on the other channel
 */
public record Placement(
        int transmission, int sender, boolean isImage, Channel channel, int slot, int cycle, int offset) {
    /** The order of schedule files: by transmission, originals before images. */
    public static final Comparator<Placement> BY_TRANSMISSION = (a, b) -> Long.compare(a.rank(), b.rank());

    public Placement movedTo(int newCycle, int newOffset) {
        return new Placement(transmission, sender, isImage, channel, slot, newCycle, newOffset);
    }

    public boolean samePosition(Placement other) {
        return slot == other.slot && cycle == other.cycle && offset == other.offset;
    }

    /** For example "A12, cycle 3, bit 16". */
    public String position() {
        return channel.name() + slot + ", cycle " + cycle + ", bit " + offset;
    }

    private long rank() {
        return 4L * transmission + (isImage ? 2 : 0) + channel.index();
    }
}
