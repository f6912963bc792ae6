package org.flexslot.formats.fibex;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.flexslot.model.Channel;
import org.flexslot.model.problem.KeySlot;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Placement;

/**
 * The frames of one variant. The cycles of a slot are halved until each part has one content, so the triggerings of a
 * slot never meet in a cycle.
 */
final class Frames {
    /** A frame with its triggering. It is empty only in a key slot, where the sync frame is sent regardless. */
    record Frame(
            int id, Channel channel, int slot, int baseCycle, int repetition, int sender, List<Placement> contents) {
        String name() {
            return channel.name() + slot + "_" + baseCycle + "_" + repetition;
        }
    }

    private static final int NOBODY = -2;

    private final Network network;
    private final List<Frame> frames = new ArrayList<>();

    private Frames(Network network) {
        this.network = network;
    }

    /** Takes the placements and key slots that the variant has. */
    static List<Frame> of(Network network, List<Placement> placements, List<KeySlot> keySlots) {
        Frames builder = new Frames(network);
        for (Channel channel : Channel.BOTH) {
            Map<Integer, List<Placement>> bySlot = new TreeMap<>();
            keySlots.forEach(key -> bySlot.put(key.slot(), new ArrayList<>()));
            placements.stream()
                    .filter(p -> p.channel() == channel)
                    .forEach(p -> bySlot.computeIfAbsent(p.slot(), slot -> new ArrayList<>())
                            .add(p));
            bySlot.forEach((slot, contents) -> {
                contents.sort(Comparator.comparingInt(Placement::offset));
                int owner = keySlots.stream()
                        .filter(key -> key.slot() == slot)
                        .mapToInt(KeySlot::ecu)
                        .findAny()
                        .orElse(NOBODY);
                builder.split(channel, slot, 0, 1, contents, owner);
            });
        }
        return builder.frames;
    }

    private void split(Channel channel, int slot, int base, int repetition, List<Placement> contents, int keyOwner) {
        if (contents.stream().anyMatch(p -> period(p) > repetition)) {
            for (int half : List.of(base, base + repetition)) {
                split(
                        channel,
                        slot,
                        half,
                        2 * repetition,
                        contents.stream()
                                .filter(p -> period(p) <= repetition || p.cycle() % (2 * repetition) == half)
                                .toList(),
                        keyOwner);
            }
        } else if (!contents.isEmpty() || keyOwner != NOBODY) {
            frames.add(new Frame(
                    frames.size(),
                    channel,
                    slot,
                    base,
                    repetition,
                    contents.isEmpty() ? keyOwner : contents.get(0).sender(),
                    contents));
        }
    }

    private int period(Placement placement) {
        return network.transmission(placement.transmission()).period();
    }
}
