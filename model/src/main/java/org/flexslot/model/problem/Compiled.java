package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.flexslot.model.dynamic.EventTiming;

/**
 * A network, and the way back to the database that it was compiled from.
 *
 * @param database as stated, with the defaults filled in
 * @param signals those that are scheduled. Without PDUs, each is the transmission of the same index.
 * @param ungrouped the network before loose signals were grouped into PDUs
 */
public record Compiled(
        Database database,
        Network network,
        List<Signal> signals,
        Pdus pdus,
        Events events,
        Network ungrouped,
        Findings findings) {
    /**
     * The PDU that each transmission carries, with indices into the scheduled signals.
     *
     * @param formed whether a heuristic made some of them, so that others might take fewer slots
     */
    public record Pdus(List<Pdu> byTransmission, boolean formed) {
        public static final Pdus NONE = new Pdus(List.of(), false);
    }

    public record Event(Pdu pdu, EventTiming timing) {}

    /** The signals that are sent on events, and their PDUs in the order of the network's events. */
    public record Events(List<Signal> signals, List<Event> pdus) {
        public static final Events NONE = new Events(List.of(), List.of());
    }

    /** One transmission for each signal. */
    public Compiled(Database database, Network network, List<Signal> signals, Findings findings) {
        this(database, network, signals, Pdus.NONE, Events.NONE, network, findings);
    }

    /** The shortest payload of whole words that holds each signal and message. */
    public int leastPayloadBits() {
        int longest = ungrouped.transmissions().stream()
                .mapToInt(Transmission::paddedBits)
                .max()
                .orElse(1);
        return (longest + network.bus().payloadBits() - network.bus().usableBits() + 15) / 16 * 16;
    }

    /** By signal, the first transmission that carries it. */
    private int[] carriers() {
        int[] carriers = IntStream.range(0, signals.size()).toArray();
        for (int t = pdus.byTransmission().size() - 1; t >= 0; t--) {
            for (SignalInstance instance : pdus.byTransmission().get(t).signals()) {
                carriers[instance.signal()] = t;
            }
        }
        return carriers;
    }

    /** A signal that is sent more often than it asks to be. */
    public record Rounding(String signal, long statedMicros, long scheduledMicros) {}

    public List<Rounding> roundings() {
        List<Rounding> roundings = new ArrayList<>();
        int[] carriers = carriers();
        for (int t = 0; t < signals.size(); t++) {
            long scheduled = network.transmission(carriers[t]).periodMicros(network.bus());
            if (scheduled != signals.get(t).timing().period()) {
                roundings.add(new Rounding(
                        signals.get(t).name(), signals.get(t).timing().period(), scheduled));
            }
        }
        return roundings;
    }

    /** The findings' warnings, and a line for rounded periods. */
    public List<String> warnings() {
        List<String> lines = findings.warnings();
        List<Rounding> roundings = roundings();
        List<String> kinds = roundings.stream()
                .map(rounding -> new Rounding("", rounding.statedMicros(), rounding.scheduledMicros()))
                .distinct()
                .sorted(Comparator.comparingLong(Rounding::statedMicros))
                .map(kind ->
                        Timing.millis(kind.statedMicros()) + " to " + Timing.millis(kind.scheduledMicros()) + " ms")
                .toList();
        if (!kinds.isEmpty()) {
            lines.add(roundings.size() + " period(s) rounded down to 1, 2, 4 ... 64 cycles: " + Errors.some(kinds));
        }
        return lines;
    }
}
