package org.flexslot.model.database;

import java.util.List;
import org.flexslot.model.Bus;

/**
 * A schedule as it goes onto the bus, frame by frame and signal by signal.
 *
 * @param database the nodes and signals that are on the bus, with their frames
 * @param gateway the name under which images are listed, also where an ECU houses the gateway
 *
 */
public record Deployment(Database database, List<SignalPlace> places, List<PduPlace> pduPlaces, String gateway) {
    public String senderName(SignalPlace place) {
        return place.sender() == database.nodes().size()
                ? gateway
                : database.nodes().get(place.sender()).name();
    }

    /** The signals that are kept at bits where their byte order cannot be expressed, and that take the bus's. */
    public List<String> reorderedSignals() {
        Bus bus = database.cluster().bus();
        return places.stream()
                .filter(place -> pduPlaces.isEmpty()
                        && place.bigEndian()
                                != database.signal(place.signal()).coding().isBigEndianOn(bus))
                .map(place -> database.signal(place.signal()).name())
                .distinct()
                .toList();
    }
}
