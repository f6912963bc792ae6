package org.flexslot.formats.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexslot.formats.source.Source;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;

/**
 * Settles the signals that one message states on several pages of a multiplexer. At one position they are one signal, on
 * all those pages. A signal has only one position (rule P1), so at each further one it gets a name of its own.
 */
final class PagePlaces {
    private PagePlaces() {}

    static void settle(Source source) {
        List<String> renamed = new ArrayList<>();
        source.messages().replaceAll(message -> message.isMultiplexed() ? settle(message, source, renamed) : message);
        if (!renamed.isEmpty()) {
            source.notice(renamed.size()
                    + " signal(s) have another position on another page of their multiplexer, and are named after that page there: "
                    + Errors.some(renamed));
        }
    }

    private static Pdu settle(Pdu message, Source source, List<String> renamed) {
        List<Signal> signals = source.signals();
        Map<String, List<SignalInstance>> byName = message.signals().stream()
                .filter(at -> at.selection().isPresent())
                .sorted(Comparator.comparingLong(PagePlaces::firstPage))
                .collect(Collectors.groupingBy(
                        at -> signals.get(at.signal()).name(), LinkedHashMap::new, Collectors.toList()));
        Map<SignalInstance, SignalInstance> replacements = new HashMap<>();
        byName.forEach((name, namesakes) -> {
            // A database that has one signal at two positions keeps it so, since its frames refer to it.
            if (namesakes.size() > 1
                    && namesakes.stream().map(SignalInstance::signal).distinct().count() == namesakes.size()) {
                Collection<List<SignalInstance>> places = namesakes.stream()
                        .collect(Collectors.groupingBy(
                                at -> place(at, signals.get(at.signal())), LinkedHashMap::new, Collectors.toList()))
                        .values();
                places.forEach(same -> same.forEach(at -> replacements.put(at, onAllPages(at, same))));
                places.stream().skip(1).forEach(same -> {
                    String own = name + "_m" + firstPage(same.get(0));
                    same.forEach(at ->
                            signals.set(at.signal(), signals.get(at.signal()).withName(own)));
                    renamed.add(own);
                });
            }
        });
        return replacements.isEmpty()
                ? message
                : message.holding(message.signals().stream()
                        .map(at -> replacements.getOrDefault(at, at))
                        .toList());
    }

    private static List<Object> place(SignalInstance at, Signal signal) {
        return List.of(
                at.position(),
                at.bigEndian(),
                signal.bits(),
                at.selection().orElseThrow().selector());
    }

    private static long firstPage(SignalInstance at) {
        return at.selection().orElseThrow().codes().stream().findFirst().orElse(0L);
    }

    private static SignalInstance onAllPages(SignalInstance at, List<SignalInstance> same) {
        List<Long> codes = same.stream()
                .flatMap(each -> each.selection().orElseThrow().codes().stream())
                .distinct()
                .sorted()
                .toList();
        return new SignalInstance(
                at.signal(),
                at.position(),
                at.bigEndian(),
                at.updateBit(),
                Optional.of(new SignalInstance.Selection(
                        at.selection().orElseThrow().selector(), codes)));
    }
}
