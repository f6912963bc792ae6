package org.flexslot.model;

import java.util.List;

/** Rule P7: what is fixed about the static segment. */
public sealed interface Segment {
    Segment SHORTEST = new ToDesign(0, List.of());

    /** Slots that stay free, from the first to the last. */
    record Reserved(Wiring channels, int first, int last) {}

    /** That of a new bus, whose timing and key slots flexslot chooses. */
    record ToDesign(int slots, List<Reserved> reserved) implements Segment {}

    /** That of a bus that exists, whose timing and key slots stay. */
    record Existing(int slots, List<Reserved> reserved, double slotMicros) implements Segment {}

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
