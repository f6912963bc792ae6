package org.flexslot.formats.diff;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Errors;
import org.jspecify.annotations.Nullable;

/** What differs between two versions of a network. */
public final class Difference {
    /** A fact that only one has, or that has another value in each. */
    record Entry(
            String subject, @Nullable Fact was, @Nullable Fact is) {
        Fact latest() {
            return is != null ? is : requireNonNull(was);
        }

        Stream<Fact> facts() {
            return Stream.concat(Stream.ofNullable(was), Stream.ofNullable(is));
        }

        String sign() {
            return was == null ? "+" : is == null ? "-" : "~";
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final List<String> caveats = new ArrayList<>();

    /** Whether one side is an input, and the other a bus that may have been made of it. */
    private boolean hasOneSchedule;

    private Difference() {}

    /** The export of one variant is compared with that variant of a schedule that has several. */
    public static Difference between(Version older, Version newer) {
        Difference difference = new Difference();
        Version first = difference.narrowed(older, newer);
        Version second = difference.narrowed(newer, older);
        Set<Aspect> aspects = first.aspects();
        aspects.retainAll(second.aspects());
        difference.explain(aspects, first, second);
        Map<String, Fact> before = Facts.of(first, aspects);
        Map<String, Fact> after = Facts.of(second, aspects);
        before.forEach((subject, was) -> difference.add(new Entry(subject, was, after.remove(subject)), aspects));
        after.forEach((subject, is) -> difference.add(new Entry(subject, null, is), aspects));
        return difference;
    }

    private Version narrowed(Version version, Version other) {
        OptionalInt variant = version.soleVariantOf(other);
        if (variant.isEmpty()) {
            return version;
        }
        caveats.add("only the variant " + other.bus.variants().get(0) + " is compared, since one file holds no other"
                + (version.detail == Baseline.Detail.PLACES
                        ? ". This schedule.json does not say which ECUs and images that variant has, so the others show as differences"
                        : ""));
        return version.in(variant.getAsInt());
    }

    private void explain(Set<Aspect> shared, Version first, Version second) {
        hasOneSchedule = first.hasSchedule() != second.hasSchedule();
        if (hasOneSchedule) {
            caveats.add("only one file has a schedule, so wiring, places and frames are not compared");
        }
        List<String> unread = first.hasSchedule() && second.hasSchedule()
                ? first.unread
                        .flatMap(one -> second.unread.map(one::kindsThatDifferFrom))
                        .orElse(List.of())
                : List.of();
        if (!unread.isEmpty()) {
            caveats.add(
                    "the files also differ in what flexslot does not read, so other ECUs may need new software too: "
                            + Errors.some(unread));
        }
        if (!shared.contains(Aspect.CODING)) {
            caveats.add(
                    "codings, stated times, frames and most parameters are not compared, since schedule.json does not hold them. Compare the exports for those");
        }
        if (first.detail == Baseline.Detail.PLACES && second.detail == Baseline.Detail.PLACES) {
            caveats.add(
                    "neither schedule.json names receivers. Those of the signals that differ need new software too");
        }
    }

    private void add(Entry entry, Set<Aspect> aspects) {
        Fact was = entry.was();
        Fact is = entry.is();
        // A schedule.json states the dynamic segment's parameters only if it has events.
        boolean isUnstated = (was == null || is == null)
                && entry.latest().aspect() == Aspect.SEGMENTS
                && !aspects.contains(Aspect.PARAMETER);
        if (!isUnstated
                && !(hasOneSchedule && isLeftOpen(entry))
                && (was == null || is == null || !was.value().equals(is.value()))) {
            entries.add(entry);
        }
    }

    /** What an input leaves to flexslot differs from no schedule. */
    private static boolean isLeftOpen(Entry entry) {
        return (entry.was() == null || entry.is() == null)
                ? entry.latest().aspect() == Aspect.SETTING
                : entry.facts()
                        .anyMatch(fact -> fact.value().equals(Wording.NO_LENGTH)
                                || fact.value().startsWith(Wording.ANY_BIT));
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** What is not compared, and why. */
    public List<String> caveats() {
        return List.copyOf(caveats);
    }

    /** A line for the bus, and one for each ECU and each PDU that has changed. */
    public List<String> overview() {
        return Overview.of(entries);
    }

    /** A line for each fact. */
    public List<String> details() {
        return entries.stream()
                .map(entry -> {
                    String values = entry.facts().map(Fact::value).collect(Collectors.joining(" -> "));
                    return entry.sign() + " " + entry.subject() + (values.isEmpty() ? "" : ": " + values);
                })
                .toList();
    }

    /** Those that need new software, in the order of their names. One that is gone needs none. */
    public List<String> nodes() {
        SortedSet<String> nodes = new TreeSet<>();
        entries.forEach(entry -> entry.facts().forEach(fact -> nodes.addAll(fact.nodes())));
        entries.stream()
                .filter(entry -> entry.is() == null && entry.latest().aspect() == Aspect.NODE)
                .forEach(entry -> nodes.remove(entry.latest().owner().name()));
        nodes.remove("");
        return List.copyOf(nodes);
    }
}
