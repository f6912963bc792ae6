package org.flexslot.model.problem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/**
 * A network, and the way back to the database that it was compiled from.
 *
 * @param database as stated, with the defaults filled in
 * @param signals by transmission, the signal that it carries
 */
public record Compiled(Database database, Network network, List<Signal> signals, Findings findings) {
    /** A signal that is sent more often than it asks to be. */
    public record Rounding(String signal, long statedMicros, long scheduledMicros) {}

    public List<Rounding> roundings() {
        List<Rounding> roundings = new ArrayList<>();
        for (int t = 0; t < signals.size(); t++) {
            long scheduled =
                    (long) network.transmission(t).period() * network.bus().cycleMicros();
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
