package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Source;

/** Gives every signal a name of its own. */
final class UniqueSignals {
    private UniqueSignals() {}

    /** Merges a signal that is stated twice, and qualifies a name that different signals share. */
    static List<RawSignal> of(Source source) {
        List<RawSignal> signals = mergeRestated(source);
        int repeated = qualify(signals, signal -> signal.message());
        qualify(signals, signal -> signal.message().isEmpty() ? "" : fileStem(signal.where()));
        if (repeated > 0) {
            source.notice(repeated + " signals share their name with another, and are named MESSAGE.SIGNAL");
        }
        Map<String, RawSignal> seen = new HashMap<>();
        for (RawSignal signal : signals) {
            RawSignal earlier = seen.putIfAbsent(signal.name(), signal);
            if (earlier != null) {
                source.problems()
                        .add(
                                signal.where(),
                                "the signal " + Problems.quote(signal.name()) + " is defined differently at "
                                        + earlier.where(),
                                "Rename or remove one of them");
            }
        }
        return signals;
    }

    private static List<RawSignal> mergeRestated(Source source) {
        List<RawSignal> signals = new ArrayList<>();
        Map<String, Integer> known = new HashMap<>();
        Set<String> restated = new LinkedHashSet<>();
        for (RawSignal signal : source.signals()) {
            Integer index = known.putIfAbsent(
                    signal.message().isEmpty() ? signal.name() : signal.message() + "\n" + signal.name(),
                    signals.size());
            if (index != null && signals.get(index).isRestatedBy(signal)) {
                if (signal.variants().isEmpty()
                        || signal.variants().intersects(signals.get(index).variants())) {
                    restated.add(signal.name());
                }
                signals.set(index, signals.get(index).mergedWith(signal));
            } else {
                signals.add(signal);
            }
        }
        if (!restated.isEmpty()) {
            source.notice(restated.size() + " signal(s) are listed more than once, and count once: "
                    + Problems.some(restated));
        }
        return signals;
    }

    private static int qualify(List<RawSignal> signals, Function<RawSignal, String> qualifier) {
        Map<String, Integer> uses = new HashMap<>();
        signals.forEach(signal -> uses.merge(signal.name(), 1, Integer::sum));
        int qualified = 0;
        for (int i = 0; i < signals.size(); i++) {
            RawSignal signal = signals.get(i);
            if (uses.getOrDefault(signal.name(), 0) > 1
                    && !qualifier.apply(signal).isEmpty()) {
                signals.set(i, signal.withName(qualifier.apply(signal) + "." + signal.name()));
                qualified++;
            }
        }
        return qualified;
    }

    private static String fileStem(Location where) {
        return where.file().replaceFirst("^.*[/\\\\]", "").replaceFirst("\\.\\w+$", "");
    }
}
