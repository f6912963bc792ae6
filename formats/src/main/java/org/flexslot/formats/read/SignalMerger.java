package org.flexslot.formats.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.Source;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** Makes one signal of those that several rows or files state, and gives every signal a name of its own. */
final class SignalMerger {
    /** Different signals of one name and message are an error, so few need comparing. */
    private static final int MOST_NAMESAKES = 16;

    private final Source source;
    private final List<Signal> stated;

    /** By stated signal, the name of its message, if any. */
    private final List<String> messages;

    /** The stated signals of a bus that is extended. The baseline is known by their names, so no newcomer may change those. */
    private final BitSet ofBaseline = new BitSet();

    /** The same among the merged signals. */
    private final BitSet settled = new BitSet();

    /** By stated signal, the earlier one that it has become part of, or itself. */
    private final int[] mergedInto;

    private final Set<String> restated = new LinkedHashSet<>();
    private final Set<String> routed = new LinkedHashSet<>();
    private final BitSet outgrown = new BitSet();
    private final Map<Integer, Long> restatedPeriods = new HashMap<>();
    private final List<Signal> signals = new ArrayList<>();
    private final int[] newIndex;

    SignalMerger(Source source) {
        this.source = source;
        stated = new ArrayList<>(source.signals());
        messages = new ArrayList<>(source.qualifiers());
        Map<String, Boolean> isKept = new HashMap<>();
        IntStream.range(0, stated.size())
                .filter(s -> isKept.computeIfAbsent(stated.get(s).where().file(), source::isKept))
                .forEach(ofBaseline::set);
        mergedInto = IntStream.range(0, stated.size()).toArray();
        newIndex = new int[stated.size()];
        mergeRowsIntoTheBus();
        mergeNamesakes();
        List<String> qualifiers = new ArrayList<>();
        for (int s = 0; s < stated.size(); s++) {
            newIndex[s] = mergedInto[s] == s ? signals.size() : newIndex[mergedInto[s]];
            if (mergedInto[s] == s) {
                signals.add(stated.get(s));
                qualifiers.add(messages.get(s));
            }
            if (ofBaseline.get(s)) {
                settled.set(newIndex[s]);
            }
        }
        makeNamesUnique(qualifiers);
    }

    List<Signal> signals() {
        return signals;
    }

    boolean mergedAny() {
        return signals.size() < stated.size();
    }

    /** Where a signal that a reader added has ended up. */
    int indexOf(int added) {
        return newIndex[added];
    }

    /** Whether a row has made a signal of a database longer, so that its place there no longer counts. */
    boolean hasOutgrownItsPlace(int added) {
        return outgrown.get(added);
    }

    /** The period that a row has given a signal of a database; endless if none has. */
    long restatedPeriod(int added) {
        return restatedPeriods.getOrDefault(added, Long.MAX_VALUE);
    }

    /** A row with the name and the sender of a signal that a bus has states that signal anew, unless it names another message. */
    private void mergeRowsIntoTheBus() {
        Map<String, Map<Integer, String>> onBus = new HashMap<>();
        source.frames().stream()
                .flatMap(frame -> frame.pdus().stream())
                .map(Frame.PduInstance::pdu)
                .forEach(pdu -> pdu.signals()
                        .forEach(at -> onBus.computeIfAbsent(
                                        stated.get(at.signal()).name(), name -> new HashMap<>(2))
                                .putIfAbsent(at.signal(), pdu.name())));
        List<String> changed = new ArrayList<>();
        for (int s = 0; s < stated.size(); s++) {
            Signal row = stated.get(s);
            String message = messages.get(s);
            List<Integer> meant = !source.isRow(s)
                    ? List.of()
                    : onBus.getOrDefault(row.name(), Map.of()).entrySet().stream()
                            .filter(old -> stated.get(old.getKey()).sender().equals(row.sender())
                                    && (message.isEmpty() || message.equals(old.getValue())))
                            .map(Map.Entry::getKey)
                            .toList();
            if (meant.size() == 1) {
                Signal old = stated.get(meant.get(0));
                requireNonNull(onBus.get(row.name())).remove(meant.get(0));
                outgrown.set(meant.get(0), row.bits() > old.bits());
                if (row.timing().isCyclic()) {
                    restatedPeriods.put(meant.get(0), row.timing().period());
                }
                stated.set(Math.min(s, meant.get(0)), restated(old, row));
                if (ofBaseline.get(meant.get(0))) {
                    messages.set(s, messages.get(meant.get(0)));
                }
                mergedInto[Math.max(s, meant.get(0))] = Math.min(s, meant.get(0));
                changed.add(row.name());
            }
        }
        if (!changed.isEmpty()) {
            source.notice(changed.size()
                    + " signal(s) of the database are stated anew by a table, whose receivers add to the old ones: "
                    + Errors.some(changed));
        }
    }

    private static Signal restated(Signal old, Signal row) {
        return new Signal(
                old.name(),
                old.sender(),
                Stream.concat(old.receivers().stream(), row.receivers().stream())
                        .distinct()
                        .toList(),
                row.bits(),
                row.timing().period() == Timing.UNKNOWN ? old.timing() : row.timing(),
                old.faultTolerant() || row.faultTolerant(),
                old.variants(),
                row.coding().equals(Coding.RAW) ? old.coding() : row.coding(),
                row.comment().isEmpty() ? old.comment() : row.comment(),
                row.where());
    }

    private void mergeNamesakes() {
        Map<String, Integer> first = new HashMap<>();
        Map<Integer, List<Integer>> namesakes = new HashMap<>();
        for (int s = 0; s < stated.size(); s++) {
            if (mergedInto[s] != s) {
                continue;
            }
            String qualifier = messages.get(s);
            Integer earlier = first.putIfAbsent(
                    qualifier.isEmpty()
                            ? stated.get(s).name()
                            : qualifier + "\n" + stated.get(s).name(),
                    s);
            if (earlier != null) {
                join(namesakes.computeIfAbsent(earlier, key -> new ArrayList<>(List.of(key))), s);
            }
        }
        if (!restated.isEmpty()) {
            source.notice(
                    restated.size() + " signal(s) are listed more than once, and count once: " + Errors.some(restated));
        }
        if (!routed.isEmpty()) {
            source.notice(routed.size()
                    + " signal(s) are routed from one file's bus to another's, and count once, from their first sender: "
                    + Errors.some(routed));
        }
    }

    /** The newcomer may link two that were apart, as the middle one of three buses does. */
    private void join(List<Integer> group, int newcomer) {
        int current = newcomer;
        for (int i = group.size() - 1; i >= 0; i--) {
            int other = group.get(i);
            int earlier = Math.min(other, current);
            int later = Math.max(other, current);
            Optional<Signal> merged = merge(stated.get(earlier), stated.get(later));
            if (merged.isPresent()) {
                stated.set(earlier, merged.get());
                mergedInto[later] = earlier;
                current = earlier;
                group.remove(i);
            }
        }
        if (group.size() < MOST_NAMESAKES) {
            group.add(current);
        }
    }

    private Optional<Signal> merge(Signal a, Signal b) {
        boolean isOtherFile = !a.where().file().equals(b.where().file());
        if (a.bits() != b.bits() || a.faultTolerant() != b.faultTolerant()) {
            return Optional.empty();
        } else if (a.sender().equals(b.sender())
                || (isOtherFile && (a.sender().isEmpty() || b.sender().isEmpty()))) {
            // An extract for one ECU knows no sender of what that ECU receives, and perhaps no cycle time.
            Signal fuller = a.sender().isEmpty() ? b : a;
            boolean hasOneTiming =
                    isOtherFile && (a.timing().equals(Timing.NONE) || b.timing().equals(Timing.NONE));
            if (!a.timing().equals(b.timing()) && !hasOneTiming) {
                return Optional.empty();
            } else if (a.sender().equals(b.sender())
                    && (b.variants().isEmpty() || b.variants().intersects(a.variants()))) {
                restated.add(a.name());
            }
            return Optional.of(
                    union(fuller, fuller.equals(a) ? b : a, a.timing().equals(Timing.NONE) ? b.timing() : a.timing()));
        } else if (isOtherFile
                && (a.receivers().contains(b.sender()) || b.receivers().contains(a.sender()))) {
            routed.add(a.name());
            boolean isFromA = a.receivers().contains(b.sender());
            boolean isAFaster = !b.timing().isCyclic()
                    || (a.timing().isCyclic()
                            && a.timing().period() <= b.timing().period());
            return Optional.of(union(isFromA ? a : b, isFromA ? b : a, isAFaster ? a.timing() : b.timing()));
        }
        return Optional.empty();
    }

    private Signal union(Signal main, Signal other, Timing timing) {
        if (!main.coding().equals(other.coding())
                && !main.coding().equals(Coding.RAW)
                && !other.coding().equals(Coding.RAW)) {
            source.notice(other.where() + ": " + Errors.quote(other.name()) + " has another coding at " + main.where()
                    + ", and that one holds");
        }
        boolean inAll = main.variants().isEmpty() || other.variants().isEmpty();
        return new Signal(
                main.name(),
                main.sender(),
                Stream.concat(main.receivers().stream(), other.receivers().stream())
                        .distinct()
                        .toList(),
                main.bits(),
                timing,
                main.faultTolerant(),
                inAll ? VariantSet.NONE : main.variants().union(other.variants()),
                main.coding().equals(Coding.RAW) ? other.coding() : main.coding(),
                main.comment().isEmpty() ? other.comment() : main.comment(),
                main.where());
    }

    private void makeNamesUnique(List<String> qualifiers) {
        int repeated = qualify(qualifiers::get);
        if (repeated > 0) {
            qualify(s ->
                    qualifiers.get(s).isEmpty() ? "" : fileStem(signals.get(s).where()));
            source.notice(repeated + " signals share their name with another, and are named MESSAGE.SIGNAL");
        }
        Map<String, Signal> seen = new HashMap<>();
        for (Signal signal : signals) {
            Signal earlier = seen.putIfAbsent(signal.name(), signal);
            if (earlier != null) {
                source.errors()
                        .add(
                                signal.where(),
                                "the signal " + Errors.quote(signal.name()) + " is defined differently at "
                                        + earlier.where(),
                                "Rename or remove one of them");
            }
        }
    }

    private int qualify(IntFunction<String> qualifier) {
        Map<String, Integer> uses = new HashMap<>();
        signals.forEach(signal -> uses.merge(signal.name(), 1, Integer::sum));
        Map<String, Integer> usesOnBus = new HashMap<>();
        settled.stream().forEach(s -> usesOnBus.merge(signals.get(s).name(), 1, Integer::sum));
        int qualified = 0;
        for (int s = 0; s < signals.size() && uses.size() < signals.size(); s++) {
            Signal signal = signals.get(s);
            if ((settled.get(s) ? usesOnBus : uses).getOrDefault(signal.name(), 0) > 1
                    && !qualifier.apply(s).isEmpty()) {
                signals.set(s, signal.withName(qualifier.apply(s) + "." + signal.name()));
                qualified++;
            }
        }
        return qualified;
    }

    private static String fileStem(Location where) {
        return where.file().replaceFirst("^.*[/\\\\]", "").replaceFirst("\\.\\w+$", "");
    }
}
