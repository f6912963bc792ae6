package org.flexslot.formats.source;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flexslot.model.Channel;
import org.flexslot.model.Profile;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Database;

/**
 * A schedule as a file holds it: by name, and not yet matched to a network.
 *
 * @param settings the bus and ECU roles that it was made for, as far as the file says
 * @param claims what it says of itself; FIBEX says nothing
 * @param bus the frames that the entries were taken from, if the file has frames
 * @param isForeign whether that bus has timing or frames that flexslot did not design, and could not make anew
 *
 */
public record StoredSchedule(
        String gateway,
        Map<String, String> ecuChannels,
        Map<String, Integer> keySlots,
        List<Entry> entries,
        List<String> variants,
        Settings settings,
        Optional<Claims> claims,
        Optional<Database> bus,
        StoredPdus pdus,
        boolean isForeign) {
    /** The newest version of schedule.json. It adds PDUs, and a schedule without any is still written as version 1. */
    public static final int FORMAT_VERSION = 2;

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
            VariantSet variants,
            int updateBit) {
        Entry renamed(String name, String senderName) {
            return new Entry(name, senderName, channel, slot, cycle, offset, bits, period, variants, updateBit);
        }
    }

    public record Claims(int slots, int lowerBound, String status) {}

    public int slots() {
        return IntStream.concat(
                        entries.stream().mapToInt(Entry::slot),
                        keySlots.values().stream().mapToInt(slot -> slot))
                .max()
                .orElse(0);
    }

    /** The same schedule under the names that signals and ECUs have now. */
    public StoredSchedule renamed(Map<String, String> newNames) {
        if (newNames.isEmpty()) {
            return this;
        }
        UnaryOperator<String> now = name -> newNames.getOrDefault(name, name);
        Map<String, String> channels = new LinkedHashMap<>();
        ecuChannels.forEach((ecu, wiring) -> channels.put(now.apply(ecu), wiring));
        Map<String, Integer> keys = new LinkedHashMap<>();
        keySlots.forEach((ecu, slot) -> keys.put(now.apply(ecu), slot));
        UnaryOperator<List<Entry>> rename = list -> list.stream()
                .map(e -> e.renamed(now.apply(e.signal), now.apply(e.sender)))
                .toList();
        return new StoredSchedule(
                gateway, channels, keys, rename.apply(entries), variants, settings, claims, bus, pdus, isForeign);
    }

    /** The same schedule with the entries that a network's transmissions answer to: those of signals, or of PDUs. */
    public StoredSchedule inTermsOf(Profile profile) {
        return profile.hasPdus()
                ? new StoredSchedule(
                        gateway,
                        ecuChannels,
                        keySlots,
                        pdus.entries(),
                        variants,
                        settings,
                        claims,
                        bus,
                        pdus,
                        isForeign)
                : this;
    }
}
