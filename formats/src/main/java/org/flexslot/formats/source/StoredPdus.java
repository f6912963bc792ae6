package org.flexslot.formats.source;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexslot.model.database.PduLayout;
import org.flexslot.model.problem.Transmission;

/**
 * The PDUs of a stored schedule.
 *
 * @param entries their places, each under the PDU's name
 */
public record StoredPdus(List<PduLayout> layouts, List<StoredSchedule.Entry> entries) {
    public static final StoredPdus NONE = new StoredPdus(List.of(), List.of());

    /** Takes the signals by the name of their PDU. Several places of a PDU on a channel are its copies, by rising slot. */
    public static StoredPdus of(
            List<StoredSchedule.Entry> places, Map<String, ? extends Collection<PduLayout.Member>> members) {
        Map<String, PduLayout> layouts = new LinkedHashMap<>();
        Map<List<Object>, Integer> copies = new HashMap<>();
        List<StoredSchedule.Entry> entries = new ArrayList<>();
        for (StoredSchedule.Entry place : places) {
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
        return new StoredPdus(List.copyOf(layouts.values()), entries);
    }
}
