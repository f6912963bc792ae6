package org.flexslot.solver.repair;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Route;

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

    /** Takes the slots that are to be had on some channels at once. */
    public static Send of(Route route, Function<List<Channel>, IntStream> slots) {
        List<List<Channel>> ways =
                route.floats() ? List.of(List.of(Channel.A), List.of(Channel.B)) : List.of(route.channels());
        return new Send(
                route.transmission(),
                route.sender(),
                route.variants(),
                ways.stream()
                        .flatMap(way -> slots.apply(way).mapToObj(slot -> new Site(slot, way)))
                        .sorted(Comparator.comparingInt(Site::slot))
                        .toList());
    }
}
