package org.flexslot.model.problem;

import java.util.List;
import java.util.Optional;
import org.flexslot.model.dynamic.DynamicLoad;

/**
 * What is on a bus that exists, and stays.
 *
 * @param highestSlot the highest static slot id in use
 * @param buffers by sender, those that it has in use
 * @param dynamic empty if the bus does not state its minislots
 */
public record Occupancy(
        int highestSlot,
        List<TakenSlot> slots,
        List<Gap> gaps,
        List<Integer> buffers,
        Optional<DynamicLoad> dynamic,
        Listeners listeners) {
    public static final Occupancy NONE =
            new Occupancy(0, List.of(), List.of(), List.of(), Optional.empty(), Listeners.NONE);

    /**
     * New ECUs that receive old signals, and that were pinned by default. A bound must also hold for their other channel.
     *
     * @param sources the senders whose old signals must be sent anew or not, depending on that choice
     */
    public record Listeners(List<Integer> ecus, List<Integer> sources) {
        public static final Listeners NONE = new Listeners(List.of(), List.of());
    }

    public Occupancy {
        slots = List.copyOf(slots);
        gaps = List.copyOf(gaps);
        buffers = List.copyOf(buffers);
    }

    public int buffersOf(int sender) {
        return sender < buffers.size() ? buffers.get(sender) : 0;
    }
}
