package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.List;
import org.flexslot.model.Channel;
import org.jspecify.annotations.Nullable;

/** At most one placement for each transmission and channel. */
public final class PlacementTable {
    private final @Nullable Placement[] placements;

    public PlacementTable(Network network) {
        placements = new Placement[2 * network.transmissions().size()];
    }

    public @Nullable Placement get(int transmission, Channel channel) {
        return placements[index(transmission, channel)];
    }

    /** The same transmission on the other channel: an original's image, an image's original, or a twin. */
    public @Nullable Placement opposite(Placement placement) {
        return get(placement.transmission(), placement.channel().other());
    }

    public void put(Placement placement) {
        placements[index(placement.transmission(), placement.channel())] = placement;
    }

    public void remove(Placement placement) {
        placements[index(placement.transmission(), placement.channel())] = null;
    }

    /** By transmission, and A before B. */
    public List<Placement> toList() {
        List<Placement> list = new ArrayList<>(placements.length);
        for (Placement placement : placements) {
            if (placement != null) {
                list.add(placement);
            }
        }
        return list;
    }

    private static int index(int transmission, Channel channel) {
        return 2 * transmission + channel.index();
    }
}
