package org.flexslot.model.database;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Signals that travel together: a CAN message, a PDU of FIBEX, or the rows of a table that name one message.
 *
 * @param bytes 0 if not stated
 * @param kind such as APPLICATION or NM
 * @param id its CAN identifier as DBC gives it, or {@link #NO_ID}
 * @param sender empty if none is stated. Like the timing it is the message's own; each signal has its own too.
 * @param isProtected whether a checksum or an authenticator covers it, or another bus carries it too, so that it takes
 *     no new signal
 */
public record Pdu(
        String name,
        int bytes,
        String kind,
        long id,
        String sender,
        Timing timing,
        List<SignalInstance> signals,
        List<SignalGroup> groups,
        String comment,
        boolean isProtected) {
    public static final String APPLICATION = "APPLICATION";
    public static final long NO_ID = -1;

    /** Keeps the product of nested multiplexers within a number. */
    private static final long MOST_TURNS = 1 << 24;

    /**
     * Signals that are read and written as one, by their index in the database.
     *
     * @param updateBit its position, or {@link SignalInstance#NONE}
     */
    public record SignalGroup(String name, List<Integer> signals, int updateBit) {
        public SignalGroup(String name, List<Integer> signals) {
            this(name, signals, SignalInstance.NONE);
        }
    }

    /** One that nothing protects. */
    public Pdu(
            String name,
            int bytes,
            String kind,
            long id,
            String sender,
            Timing timing,
            List<SignalInstance> signals,
            List<SignalGroup> groups,
            String comment) {
        this(name, bytes, kind, id, sender, timing, signals, groups, comment, false);
    }

    /** A PDU that is no more than its signals. */
    public static Pdu of(String name, int bytes, List<SignalInstance> signals) {
        return new Pdu(name, bytes, APPLICATION, NO_ID, "", Timing.NONE, signals, List.of(), "");
    }

    /** The same PDU with other signals. Its groups lose those that have left. */
    public Pdu holding(List<SignalInstance> others) {
        Set<Integer> present = others.stream().map(SignalInstance::signal).collect(Collectors.toSet());
        List<SignalGroup> left = groups.stream()
                .map(group -> new SignalGroup(
                        group.name(),
                        group.signals().stream().filter(present::contains).toList(),
                        group.updateBit()))
                .toList();
        return new Pdu(name, bytes, kind, id, sender, timing, others, left, comment, isProtected);
    }

    public Pdu withTiming(Timing other) {
        return new Pdu(name, bytes, kind, id, sender, other, signals, groups, comment, isProtected);
    }

    /** The update bits of its groups, numbered as positions are. */
    public IntStream groupUpdateBits() {
        return groups.stream().mapToInt(SignalGroup::updateBit).filter(bit -> bit != SignalInstance.NONE);
    }

    /** Whether some multiplexer never has both. */
    public boolean areExclusive(SignalInstance first, SignalInstance second) {
        Map<Integer, List<Long>> conditions = conditions(first);
        return conditions(second).entrySet().stream()
                .anyMatch(other -> conditions.containsKey(other.getKey())
                        && Collections.disjoint(conditions.get(other.getKey()), other.getValue()));
    }

    /** By selector, the values that it must have. A selector may itself depend on another. */
    public Map<Integer, List<Long>> conditions(SignalInstance instance) {
        Map<Integer, List<Long>> conditions = new HashMap<>();
        Optional<SignalInstance.Selection> next = instance.selection();
        while (next.isPresent()
                && conditions.putIfAbsent(next.get().selector(), next.get().codes()) == null) {
            int selector = next.get().selector();
            next = signals.stream()
                    .filter(other -> other.signal() == selector)
                    .findFirst()
                    .flatMap(SignalInstance::selection);
        }
        return conditions;
    }

    /**
     * The most transmissions from one that holds the signal to the next. The pages of a multiplexer take turns, in the
     * order of their codes.
     */
    public int turnsOf(SignalInstance instance) {
        long turns = 1;
        for (Map.Entry<Integer, List<Long>> condition : conditions(instance).entrySet()) {
            List<Long> pages = signals.stream()
                    .flatMap(at -> at.selection().stream())
                    .filter(selection -> selection.selector() == condition.getKey())
                    .flatMap(selection -> selection.codes().stream())
                    .distinct()
                    .sorted()
                    .toList();
            int[] own = condition.getValue().stream()
                    .mapToInt(code -> Collections.binarySearch(pages, code))
                    .toArray();
            int longest = 1;
            for (int n = 0; n < own.length; n++) {
                longest = Math.max(longest, own[n] - (n == 0 ? own[own.length - 1] - pages.size() : own[n - 1]));
            }
            turns = Math.min(MOST_TURNS, turns * longest);
        }
        return (int) turns;
    }

    public boolean isMultiplexed() {
        return signals.stream().anyMatch(at -> at.selection().isPresent());
    }

    /** The same PDU in a database whose signals have other indices. */
    public Pdu renumbered(IntUnaryOperator newIndex) {
        return new Pdu(
                name,
                bytes,
                kind,
                id,
                sender,
                timing,
                signals.stream().map(instance -> instance.renumbered(newIndex)).toList(),
                groups.stream()
                        .map(group -> new SignalGroup(
                                group.name(),
                                group.signals().stream()
                                        .map(newIndex::applyAsInt)
                                        .toList(),
                                group.updateBit()))
                        .toList(),
                comment,
                isProtected);
    }

    /** The same, but filled at least this often if it is cyclic. */
    public Pdu atLeastEvery(long micros) {
        return timing.isCyclic() && micros < timing.period() ? withTiming(timing.withPeriod(micros)) : this;
    }
}
