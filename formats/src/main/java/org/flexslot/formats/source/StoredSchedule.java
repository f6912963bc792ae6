package org.flexslot.formats.source;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.VariantSet;

/**
 * A schedule as a file holds it: by name, and not yet matched to a network.
 *
 * @param settings the bus and ECU roles that it was made for, as far as the file says
 * @param claims what it says of itself; FIBEX says nothing
 */
public record StoredSchedule(
        String gateway,
        Map<String, String> ecuChannels,
        Map<String, Integer> keySlots,
        List<Entry> entries,
        List<String> variants,
        Settings settings,
        Optional<Claims> claims) {
    /** The version of schedule.json that is written, and the newest that is read. */
    public static final int FORMAT_VERSION = 1;

    /**
     * A placement.
     *
     * @param bits the signal's length then, or 0 if unknown; likewise its period and variants
     */
    public record Entry(
            String signal,
            String sender,
            Channel channel,
            int slot,
            int cycle,
            int offset,
            int bits,
            int period,
            VariantSet variants) {}

    public record Claims(int slots, int lowerBound, String status) {}

    public int slots() {
        return IntStream.concat(
                        entries.stream().mapToInt(Entry::slot),
                        keySlots.values().stream().mapToInt(slot -> slot))
                .max()
                .orElse(0);
    }

    /** The schedules of several variants as one. A placement that they share appears once. */
    public static StoredSchedule union(List<StoredSchedule> schedules) {
        Map<String, String> ecuChannels = new LinkedHashMap<>();
        Map<String, Integer> keySlots = new LinkedHashMap<>();
        Set<Entry> entries = new LinkedHashSet<>();
        for (StoredSchedule schedule : schedules) {
            ecuChannels.putAll(schedule.ecuChannels);
            keySlots.putAll(schedule.keySlots);
            entries.addAll(schedule.entries);
        }
        StoredSchedule first = schedules.get(0);
        return new StoredSchedule(
                first.gateway,
                ecuChannels,
                keySlots,
                List.copyOf(entries),
                List.of(),
                first.settings,
                Optional.empty());
    }
}
