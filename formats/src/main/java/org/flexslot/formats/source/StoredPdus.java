package org.flexslot.formats.source;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.database.FrameTiming;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.problem.Transmission;

/**
 * The PDUs of a stored schedule.
 *
 * @param entries their static places, each under the PDU's name
 * @param dynamic their places in the dynamic segment
 */
public record StoredPdus(
        List<PduLayout> layouts, List<StoredSchedule.Entry> entries, List<StoredSchedule.Entry> dynamic) {

    /** Takes the signals by the name of their PDU. Several places of a PDU on a channel are its copies, by rising slot. */
    public static StoredPdus of(
            List<StoredSchedule.Entry> places,
            List<StoredSchedule.Entry> dynamic,
            Map<String, ? extends Collection<PduLayout.Member>> members) {
        Map<String, PduLayout> layouts = new LinkedHashMap<>();
        Map<List<Object>, Integer> copies = new HashMap<>();
        List<StoredSchedule.Entry> entries = new ArrayList<>();
        for (StoredSchedule.Entry place :
                Stream.concat(places.stream(), dynamic.stream()).toList()) {
            Collection<PduLayout.Member> own = members.get(place.signal());
            layouts.putIfAbsent(
                    place.signal(),
                    new PduLayout(
                            place.signal(),
                            place.bits() / 8,
                            place.period(),
                            own == null ? List.of() : List.copyOf(own)));
        }
        places.stream()
                .sorted(Comparator.comparingInt(StoredSchedule.Entry::slot))
                .forEachOrdered(place -> {
                    int copy = copies.merge(List.of(place.signal(), place.channel()), 1, Integer::sum) - 1;
                    entries.add(place.renamed(Transmission.nameOfCopy(place.signal(), copy), place.sender()));
                });
        return new StoredPdus(List.copyOf(layouts.values()), entries, dynamic);
    }

    /** The dynamic places by PDU and channel. */
    public Map<String, Map<Channel, FrameTiming>> events() {
        Map<String, Map<Channel, FrameTiming>> events = new LinkedHashMap<>();
        dynamic.forEach(place -> events.computeIfAbsent(place.signal(), name -> new EnumMap<>(Channel.class))
                .put(place.channel(), new FrameTiming(place.slot(), place.cycle(), place.period())));
        return events;
    }
}
