package org.flexslot.model;

import java.util.List;

/** Rule P7: what is fixed about the static segment. */
public sealed interface Segment {

    /** Slots that stay free, from the first to the last. */
    record Reserved(Wiring channels, int first, int last) {}

    /** That of a new bus, whose timing and key slots flexslot chooses. */
    record ToDesign(int slots, List<Reserved> reserved) implements Segment {
        public static final ToDesign SHORTEST = new ToDesign(0, List.of());
    }

    /**
     * That of a bus that exists, whose timing and key slots stay.
     *
     * @param cycleCount after which its cycle counter wraps: 64, unless it has repetitions such as 5
     */
    record Existing(int slots, List<Reserved> reserved, double slotMicros, int cycleCount) implements Segment {}

    /** Its length, or 0 for as few slots as are needed. */
    int slots();

    List<Reserved> reserved();

    default boolean isReserved(Channel channel, int slot) {
        List<Reserved> reserved = reserved();
        for (int i = 0; i < reserved.size(); i++) {
            Reserved range = reserved.get(i);
            if (range.channels().reaches(channel) && slot >= range.first() && slot <= range.last()) {
                return true;
            }
        }
        return false;
    }

    default int lastReserved() {
        return reserved().isEmpty()
                ? 0
                : reserved().stream().mapToInt(Reserved::last).max().orElse(0);
    }
}
