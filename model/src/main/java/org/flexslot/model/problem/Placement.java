package org.flexslot.model.problem;

import java.util.Comparator;
import org.flexslot.model.Channel;

/** Where one sender transmits one signal on one channel. Slots count from 1, cycles and bit offsets from 0. */
public record Placement(int signal, int sender, Channel channel, int slot, int cycle, int offset) {
    /** The sender of images. */
    public static final int GATEWAY = -1;

    /** The order of schedule files: by signal, originals before images. */
    public static final Comparator<Placement> BY_SIGNAL = (a, b) -> Long.compare(a.rank(), b.rank());

    public boolean isImage() {
        return sender == GATEWAY;
    }

    /** Whether this is sent after the other in every period (rule R4). */
    public boolean follows(Placement other) {
        return cycle > other.cycle || (cycle == other.cycle && slot > other.slot);
    }

    public boolean samePosition(Placement other) {
        return slot == other.slot && cycle == other.cycle && offset == other.offset;
    }

    /** For example "A12, cycle 3, bit 16". */
    public String position() {
        return channel.name() + slot + ", cycle " + cycle + ", bit " + offset;
    }

    private long rank() {
        return 4L * signal + (isImage() ? 2 : 0) + channel.index();
    }
}
