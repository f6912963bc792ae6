package org.flexslot.model.problem;

import java.util.Comparator;
import org.flexslot.model.Channel;
import org.flexslot.model.Wiring;

/**
 * Where one sender puts one transmission on one channel. Slots count from 1, cycles and bit offsets from 0.
 *
 * @param isImage whether it is the gateway's copy of what is sent on the other channel
 * @param updateBit counted like the offset
 */
public record Placement(
        int transmission,
        int sender,
        boolean isImage,
        Channel channel,
        int slot,
        int cycle,
        int offset,
        int updateBit) {
    public static final int NO_UPDATE_BIT = -1;

    /** The order of schedule files: by transmission, originals before images. */
    public static final Comparator<Placement> BY_TRANSMISSION = (a, b) -> Long.compare(a.rank(), b.rank());

    public Placement(int transmission, int sender, boolean isImage, Channel channel, int slot, int cycle, int offset) {
        this(transmission, sender, isImage, channel, slot, cycle, offset, NO_UPDATE_BIT);
    }

    public Placement withUpdateBit(int bit) {
        return new Placement(transmission, sender, isImage, channel, slot, cycle, offset, bit);
    }

    /** The same place for another transmission. */
    public Placement of(int other) {
        return new Placement(other, sender, isImage, channel, slot, cycle, offset, updateBit);
    }

    public Placement inSlot(int id) {
        return new Placement(transmission, sender, isImage, channel, id, cycle, offset, updateBit);
    }

    public Placement movedTo(int newCycle, int newOffset) {
        return new Placement(transmission, sender, isImage, channel, slot, newCycle, newOffset, updateBit);
    }

    public Placement inPlaceOf(Placement other) {
        return new Placement(
                transmission, sender, isImage, channel, other.slot, other.cycle, other.offset, other.updateBit);
    }

    public boolean samePosition(Placement other) {
        return slot == other.slot && cycle == other.cycle && offset == other.offset && updateBit == other.updateBit;
    }

    /** For example "A12, cycle 3, bit 16". */
    public String position() {
        return channel.name() + slot + ", cycle " + cycle + ", bit " + offset;
    }

    private long rank() {
        return 4L * transmission + (isImage ? 2 : 0) + channel.index();
    }

    /** Whether a receiver that is wired so takes it from here. One with two ports takes no image. */
    public boolean isReadBy(Wiring wiring) {
        return wiring.reaches(channel) && !(isImage && wiring == Wiring.AB);
    }
}
