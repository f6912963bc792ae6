package org.flexslot.formats.diff;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.flexslot.model.database.Errors;

/** Sums differences up in one line for the bus, one for each ECU and one for each PDU. */
final class Overview {
    /** Longer values are left to the details. */
    private static final int LONGEST_VALUE = 36;

    /** All that is said of one owner. */
    private static final class Line {
        final Fact.Owner owner;
        String sign = "~";

        /** By signal, and under the empty name for the owner itself. */
        final Map<String, List<Difference.Entry>> byItem = new LinkedHashMap<>();

        /** For an ECU, what has changed elsewhere that concerns it. */
        final Set<String> sends = new LinkedHashSet<>();

        final Set<String> takes = new LinkedHashSet<>();

        Line(Fact.Owner owner) {
            this.owner = owner;
        }
    }

    private final Map<Fact.Owner, Line> lines =
            new TreeMap<>(Comparator.comparing(Fact.Owner::kind).thenComparing(Fact.Owner::name));

    private Overview() {}

    static List<String> of(List<Difference.Entry> entries) {
        Overview overview = new Overview();
        entries.stream()
                .sorted(Comparator.comparing(entry -> entry.latest().aspect()))
                .forEachOrdered(overview::add);
        return overview.lines.values().stream().map(Overview::text).toList();
    }

    private void add(Difference.Entry entry) {
        Fact fact = entry.latest();
        Line line = lines.computeIfAbsent(fact.owner(), Line::new);
        line.byItem.computeIfAbsent(fact.item(), item -> new ArrayList<>()).add(entry);
        if (fact.aspect() == Aspect.NODE || fact.aspect() == Aspect.PDU) {
            line.sign = entry.sign();
        }
        String what = fact.owner().kind() == Fact.Kind.PDU ? fact.owner().name() : fact.item();
        entry.facts()
                .flatMap(each -> each.nodes().stream())
                .filter(ecu -> !what.isEmpty() && !ecu.isEmpty())
                .forEach(ecu -> {
                    Line concerned = lines.computeIfAbsent(Fact.Owner.ecu(ecu), Line::new);
                    if (!concerned.owner.equals(fact.owner())) {
                        (entry.facts().anyMatch(each -> each.owner().sender().equals(ecu))
                                        ? concerned.sends
                                        : concerned.takes)
                                .add(what);
                    }
                });
    }

    private static String text(Line line) {
        List<String> parts = new ArrayList<>();
        boolean isWhole = !line.sign.equals("~");
        List<String> signals = new ArrayList<>();
        line.byItem.forEach((item, entries) -> {
            if (item.isEmpty() && !isWhole) {
                parts.add(Errors.some(phrases(entries)));
            } else if (!item.isEmpty()) {
                signals.add(isWhole ? item : item + " " + ofSignal(entries));
            }
        });
        if (!signals.isEmpty()) {
            parts.add((isWhole ? "with " : "") + Errors.some(signals));
        }
        if (!line.sends.isEmpty()) {
            parts.add("sends " + Errors.some(line.sends));
        }
        if (!line.takes.isEmpty()) {
            parts.add("receives " + Errors.some(line.takes));
        }
        String title = switch (line.owner.kind()) {
            case BUS -> "bus";
            case ECU -> line.owner.name().isEmpty() ? "no sender" : "ECU " + line.owner.name();
            case PDU ->
                "PDU " + line.owner.name() + (line.owner.sender().isEmpty() ? "" : " of " + line.owner.sender());
        };
        return line.sign + " " + title + (parts.isEmpty() ? "" : ": " + String.join("; ", parts));
    }

    private static String ofSignal(List<Difference.Entry> entries) {
        Difference.Entry first = entries.get(0);
        if (first.latest().aspect() == Aspect.SIGNAL && !first.sign().equals("~")) {
            return first.was() == null ? "added" : "removed";
        }
        return String.join(" and ", phrases(entries));
    }

    private static List<String> phrases(List<Difference.Entry> entries) {
        return entries.stream().map(Overview::phrase).distinct().toList();
    }

    private static String phrase(Difference.Entry entry) {
        Fact fact = entry.latest();
        Fact was = entry.was();
        Fact is = entry.is();
        if (fact.aspect() == Aspect.FRAME) {
            return "frames changed";
        } else if (was == null || is == null) {
            return switch (fact.aspect()) {
                case LAYOUT -> was == null ? "put in" : "taken out";
                case PLACE -> (was == null ? "now " : "no longer ") + fact.label();
                default ->
                    (fact.item().isEmpty() ? "" : "with ") + fact.label() + (was == null ? " added" : " removed");
            };
        } else if (fact.aspect() == Aspect.PLACE) {
            return "moved " + fact.label();
        }
        boolean isShort =
                Math.max(was.value().length(), is.value().length()) <= LONGEST_VALUE && fact.aspect() != Aspect.CODING;
        String values = isShort ? " from " + was.value() + " to " + is.value() : "";
        return (fact.label().isEmpty()
                        ? verb(fact.aspect())
                        : (fact.item().isEmpty() ? "" : "with ") + fact.label() + " changed")
                + values;
    }

    private static String verb(Aspect aspect) {
        return switch (aspect) {
            case LENGTH, PDU -> "resized";
            case TIMING -> "retimed";
            case CODING -> "recoded";
            case NODE -> "rewired";
            default -> "moved";
        };
    }
}
