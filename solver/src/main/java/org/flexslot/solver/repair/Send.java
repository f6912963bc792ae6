package org.flexslot.solver.repair;

import java.util.List;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;

/**
 * What needs a place: an original, an image, or a key slot.
 *
 * @param transmission {@link #KEY_SLOT}, or the index of what is sent
 * @param sites where it may go
 */
public record Send(int transmission, int sender, VariantSet variants, List<Site> sites) {
    public static final int KEY_SLOT = -1;

    /** A slot id on one channel, or at one position on both. */
    public record Site(int slot, List<Channel> channels) {}

    boolean isKeySlot() {
        return transmission == KEY_SLOT;
    }
}
