package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Skipped;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.problem.Network;

/**
 * A network, and everything about reading it that the user should know.
 *
 * @param statedPeriods by signal index, the period in microseconds of each signal whose period was rounded down
 * @param acyclic the skipped signals that only lack a period
 * @param existing the schedule that FIBEX input holds
 */
public record LoadedInput(
        Network network,
        List<String> notices,
        List<Skipped> skipped,
        SortedMap<Integer, Long> statedPeriods,
        List<RawSignal> acyclic,
        Optional<StoredSchedule> existing) {
    /** A network that came from no file. */
    public static LoadedInput of(Network network) {
        return new LoadedInput(network, List.of(), List.of(), new TreeMap<>(), List.of(), Optional.empty());
    }

    public LoadedInput withNetwork(Network changed) {
        return new LoadedInput(changed, notices, skipped, statedPeriods, acyclic, existing);
    }

    /** The notices, and a line each for the kinds of skipped signal and for rounded periods. */
    public List<String> warnings() {
        List<String> lines = new ArrayList<>(notices);
        skipped.stream()
                .collect(Collectors.groupingBy(
                        Skipped::reason, LinkedHashMap::new, Collectors.mapping(Skipped::name, Collectors.toList())))
                .forEach((reason, names) ->
                        lines.add(names.size() + " signal(s) not scheduled (" + reason + "): " + Problems.some(names)));
        Set<String> roundings = new LinkedHashSet<>();
        statedPeriods.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .forEachOrdered(entry -> roundings.add(Quantities.millis(entry.getValue()) + " to "
                        + Quantities.millis(periodMicros(entry.getKey())) + " ms"));
        if (!roundings.isEmpty()) {
            lines.add(statedPeriods.size() + " period(s) rounded down to 1, 2, 4 ... 64 cycles: "
                    + Problems.some(roundings));
        }
        return lines;
    }

    /** The period with which a signal is scheduled. */
    public long periodMicros(int signal) {
        return (long) network.transmission(signal).period() * network.bus().cycleMicros();
    }
}
