package org.flexslot.solver.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;
import org.flexslot.model.Wiring;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;
import org.flexslot.model.problem.Spacing;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.Instance;
import org.flexslot.solver.packing.Bins;
import org.flexslot.solver.packing.Item;

/** Places the PDUs that are sent several times a cycle (rule P8), and their images. They have the least choice, so they go first. */
final class SpacedPdus {
    private final PartialSchedule partial;
    private final Instance instance;
    private final Network network;

    private SpacedPdus(PartialSchedule partial) {
        this.partial = partial;
        instance = partial.instance();
        network = instance.network();
    }

    /** Takes whether the longest go first, which fills their slots better than the input's order does. */
    static void place(PartialSchedule partial, boolean longestFirst) {
        SpacedPdus spaced = new SpacedPdus(partial);
        List<Transmission> all = spaced.network.transmissions();
        IntStream.range(0, all.size())
                .filter(t -> all.get(t).copies() > 1 && all.get(t).copy() == 0)
                .boxed()
                .sorted(Comparator.comparingInt(t -> longestFirst
                        ? -(all.get(t).copies() * Limits.PAYLOAD_BITS
                                + all.get(t).bits())
                        : 0))
                .forEachOrdered(spaced::place);
    }

    private void place(int first) {
        Transmission pdu = network.transmission(first);
        Wiring wiring = partial.assignment().of(pdu.sender());
        List<Channel> needed = Channel.BOTH.stream()
                .filter(channel ->
                        !network.neededOn(channel, pdu, partial.assignment()).isEmpty())
                .toList();
        if (pdu.faultTolerant()) {
            placeLowest(first, Channel.BOTH);
        } else if (wiring != Wiring.AB && needed.contains(wiring.home().other())) {
            placeWithImage(first, wiring.home());
        } else if (wiring != Wiring.AB || !needed.isEmpty()) {
            (wiring == Wiring.AB ? needed : List.of(wiring.home()))
                    .forEach(channel -> placeLowest(first, List.of(channel)));
        } else if (Channel.BOTH.stream().allMatch(channel -> partial.placement(first, channel) == null)) {
            Channel.BOTH.stream()
                    .map(channel -> lowest(first, List.of(channel)))
                    .min(Comparator.comparingInt(copies -> copies.get(0).slot()))
                    .orElseThrow()
                    .forEach(partial::add);
        }
    }

    private void placeLowest(int first, List<Channel> channels) {
        if (partial.placement(first, channels.get(0)) == null) {
            lowest(first, channels).forEach(partial::add);
        }
    }

    private List<Placement> lowest(int first, List<Channel> channels) {
        return IntStream.iterate(firstPromptSlot(first), slot -> slot + 1)
                .mapToObj(slot -> at(first, false, channels, slot))
                .filter(copies -> !copies.isEmpty())
                .findFirst()
                .orElseThrow();
    }

    /** An image in a slot before its original's carries the copy before, and makes the segment no longer. */
    private void placeWithImage(int first, Channel home) {
        if (network.transmission(first).urgency().dependsOnSlots()) {
            placeWithPromptImage(first, home);
            return;
        }
        Placement kept = partial.placement(first, home);
        for (int slot = 2; partial.placement(first, home.other()) == null; slot++) {
            List<Placement> originals = kept == null ? at(first, false, List.of(home), slot) : List.of(kept);
            for (int imageSlot = kept == null ? 1 : slot - 1; imageSlot < slot && !originals.isEmpty(); imageSlot++) {
                List<Placement> images =
                        instance.imageOrder().holds(network.transmission(first), originals.get(0), imageSlot, 0)
                                ? at(first, true, List.of(home.other()), imageSlot)
                                : List.of();
                if (!images.isEmpty()) {
                    images.forEach(partial::add);
                    originals.stream().filter(original -> kept == null).forEach(partial::add);
                    return;
                }
            }
        }
    }

    /** In the lowest slots, a later copy would start just before its release. */
    private int firstPromptSlot(int first) {
        Transmission pdu = network.transmission(first);
        IntPredicate isPrompt = slot -> IntStream.range(0, pdu.copies()).allMatch(copy -> {
            int own = slot + Spacing.slotsAfterFirst(network.bus(), pdu.copies(), copy);
            return instance.imageOrder().isPrompt(network.transmission(first + copy), own, own);
        });
        return IntStream.rangeClosed(1, pdu.copies())
                .filter(isPrompt)
                .findFirst()
                .orElse(1);
    }

    /** A deadline leaves no time to carry the copy before. */
    private void placeWithPromptImage(int first, Channel home) {
        placeLowest(first, List.of(home));
        Placement original = requireNonNull(partial.placement(first, home));
        for (int slot = original.slot() + 1; partial.placement(first, home.other()) == null; slot++) {
            if (instance.imageOrder().holds(network.transmission(first), original, slot, 0)) {
                at(first, true, List.of(home.other()), slot).forEach(partial::add);
            }
        }
    }

    /** All copies from this slot on, or none if one has no room. */
    private List<Placement> at(int first, boolean isImage, List<Channel> channels, int firstSlot) {
        Transmission pdu = network.transmission(first);
        int sender = isImage ? network.gateway() : pdu.sender();
        List<Placement> copies = new ArrayList<>();
        for (int copy = 0; copy < pdu.copies(); copy++) {
            int slot = firstSlot + Spacing.slotsAfterFirst(network.bus(), pdu.copies(), copy);
            if (partial.owners().available(channels, slot, sender) != Cycles.ALL) {
                return List.of();
            }
            Item item = isImage
                    ? Item.imageFrom(
                            instance, first + copy, network.neededOn(channels.get(0), pdu, partial.assignment()), 0)
                    : Item.original(instance, first + copy);
            Bins bins = partial.binsAround(
                    new AvailableSlots(List.of(), List.of(), slot),
                    List.of(item),
                    partial.placementsOf(sender).stream()
                            .filter(p -> p.slot() == slot && channels.contains(p.channel()))
                            .toList(),
                    p -> 0);
            if (!bins.tryPlace(0, 0, 0)) {
                return List.of();
            }
            channels.forEach(channel -> copies.add(bins.placement(0, sender, channel)));
        }
        return copies;
    }
}
