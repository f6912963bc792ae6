package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.SendTypes;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Which rows make up each message, and which of them states what a row leaves empty. The order of rows matters only for
 * one thing: a row with an empty message cell continues the message above, unless it has another sender or period.
 */
final class Membership {
    /** The period of a row that has none. Rows that leave the cell empty have the empty text. */
    private static final String NO_PERIOD = "none";

    /** The signals' rows of one name and sender. */
    static final class Message {
        final String name;
        final String sender;
        final List<Sheet.Row> rows = new ArrayList<>();

        /** The row that names it and no signal, if there is one. It speaks for all its signals. */
        final Sheet.@Nullable Row own;

        private final Map<List<Object>, Optional<Sheet.Row>> lenders = new HashMap<>();

        private Message(String name, String sender, Sheet.@Nullable Row own) {
            this.name = name;
            this.sender = sender;
            this.own = own;
        }
    }

    /** Rows in a row of one message, with what they have stated of it. */
    private record Run(String name, String sender, String period, boolean hasOwnRow) {}

    private record Claim(Sheet.Row row, Run run) {}

    private final Header header;
    private final Cells cells;
    private final NodeCells nodes;
    private final List<Claim> claims = new ArrayList<>();
    private final Map<String, List<Sheet.Row>> ownRows = new LinkedHashMap<>();
    private final Map<String, Set<String>> senders = new HashMap<>();
    private final IdentityHashMap<Sheet.Row, Message> byRow = new IdentityHashMap<>();
    private final List<String> joined = new ArrayList<>();
    private @Nullable Run run;

    Membership(Header header, Cells cells, NodeCells nodes) {
        this.header = header;
        this.cells = cells;
        this.nodes = nodes;
    }

    boolean isWithinAMessage() {
        return run != null;
    }

    /** Takes the rows in their order. */
    void add(Sheet.Row row, boolean isSignal) {
        String name = cells.text(row, Field.MESSAGE);
        if (name.equals("-")) {
            run = null;
        } else if (!name.isEmpty()) {
            run = named(name, row, isSignal);
        } else if (isSignal && run != null && !continues(run, row)) {
            run = null;
        }
        if (run != null && isSignal) {
            claims.add(new Claim(row, run));
        }
        if (run != null && (isSignal || !name.isEmpty()) && !sender(row).isEmpty()) {
            senders.computeIfAbsent(run.name(), key -> new HashSet<>()).add(sender(row));
        }
    }

    private Run named(String name, Sheet.Row row, boolean isSignal) {
        Run before = run != null && run.name().equals(name) ? run : new Run(name, "", isSignal ? NO_PERIOD : "", false);
        if (!isSignal) {
            ownRows.computeIfAbsent(name, key -> new ArrayList<>()).add(row);
        }
        return new Run(
                name,
                sender(row).isEmpty() ? before.sender() : sender(row),
                period(row).isEmpty() ? before.period() : period(row),
                before.hasOwnRow() || !isSignal);
    }

    /** Below a message's own row, a signal with a start bit is in it whatever its own period. */
    private boolean continues(Run above, Sheet.Row row) {
        boolean isLaidOut =
                above.hasOwnRow() && !cells.text(row, Field.START_BIT).isEmpty();
        if (differ(above.sender(), sender(row)) || (differ(above.period(), period(row)) && !isLaidOut)) {
            return false;
        } else if (!above.hasOwnRow() && !sender(row).isEmpty() && !period(row).isEmpty()) {
            joined.add(cells.text(row, Field.SIGNAL) + " (in " + above.name() + ")");
        }
        return true;
    }

    private static boolean differ(String first, String second) {
        return !first.isEmpty() && !second.isEmpty() && !first.equals(second);
    }

    private String sender(Sheet.Row row) {
        return nodes.senders(row).stream().findFirst().orElse("");
    }

    /** As text that is equal for equal periods. A cell that is not understood is refused later. */
    private String period(Sheet.Row row) {
        return cells.text(row, Field.PERIOD).isEmpty()
                ? ""
                : micros(row, Field.PERIOD) == Long.MAX_VALUE ? NO_PERIOD : "" + micros(row, Field.PERIOD);
    }

    /** The largest long for anything but a time above 0. */
    private long micros(Sheet.Row row, Field field) {
        try {
            long micros = Quantities.micros(cells.text(row, field), header.unit(field, "ms"), Quantities.Dot.DECIMAL);
            return micros > 0 ? micros : Long.MAX_VALUE;
        } catch (IllegalArgumentException e) {
            return Long.MAX_VALUE;
        }
    }

    /** Ends the adding of rows. */
    void settle(Findings findings) {
        Map<List<String>, Message> messages = new HashMap<>();
        List<String> doubtful = new ArrayList<>();
        for (Claim claim : claims) {
            String name = claim.run().name();
            Set<String> stated = senders.getOrDefault(name, Set.of());
            boolean statesOwn = !sender(claim.row()).isEmpty()
                    || !cells.text(claim.row(), Field.SENDER).isEmpty();
            String sender = statesOwn
                    ? sender(claim.row())
                    : stated.size() == 1
                            ? stated.iterator().next()
                            : claim.run().sender();
            if (!statesOwn
                    && stated.size() > 1
                    && !claim.run().hasOwnRow()
                    && !cells.text(claim.row(), Field.MESSAGE).isEmpty()) {
                doubtful.add(cells.text(claim.row(), Field.SIGNAL) + " (in " + name + ")");
            }
            Message message = messages.computeIfAbsent(
                    List.of(name, sender),
                    key -> new Message(
                            name,
                            sender,
                            ownRows.getOrDefault(name, List.of()).stream()
                                    .min(Comparator.comparing(
                                            own -> !sender(own).equals(sender)))
                                    .orElse(null)));
            message.rows.add(claim.row());
            byRow.put(claim.row(), message);
        }
        findings.notice(
                header.row().where().file(),
                doubtful,
                "signal(s) name a message that several ECUs send, and no sender. Each takes that of its message's row above, if there is one. Name the sender");
        findings.notice(
                header.row().where().file(),
                joined,
                "signal(s) name no message, and join the one above, whose sender and period they have. Write - as the message of one that is loose");
    }

    Optional<Message> of(Sheet.Row row) {
        return Optional.ofNullable(byRow.get(row));
    }

    /** The messages that have a row of their own, and no signal. */
    List<Message> empty() {
        Set<String> filled = claims.stream().map(claim -> claim.run().name()).collect(Collectors.toSet());
        return ownRows.entrySet().stream()
                .filter(own -> !filled.contains(own.getKey()))
                .map(own -> new Message(
                        own.getKey(),
                        sender(own.getValue().get(0)),
                        own.getValue().get(0)))
                .toList();
    }

    /** The row itself if it fills this cell; else its message's own row, if there is one. */
    Sheet.Row statingOrOwn(Sheet.Row row, Field field) {
        return cells.text(row, field).isEmpty()
                ? of(row).map(message -> message.own).orElse(row)
                : row;
    }

    /** The same, or else the row of its message with the shortest period. */
    Sheet.Row statingPeriod(Sheet.Row row) {
        Sheet.Row near = statingOrOwn(row, Field.PERIOD);
        return cells.text(near, Field.PERIOD).isEmpty()
                ? lender(row, Field.PERIOD, "").orElse(row)
                : near;
    }

    /** For a send type or a least gap, which go with a period: another row lends one only if it has the same. */
    Sheet.Row statingWithPeriod(Sheet.Row row, Field field) {
        Sheet.Row near = statingOrOwn(row, field);
        String period = period(statingPeriod(row));
        if (!cells.text(near, field).isEmpty()) {
            return near.equals(row) || !differ(period(near), period) ? near : row;
        }
        boolean standsAlone =
                cells.text(row, Field.MESSAGE).isEmpty() && !period(row).isEmpty();
        // One signal's events do not take away the period that another states.
        return standsAlone
                ? row
                : lender(row, field, period)
                        .filter(other -> field != Field.SEND_TYPE || period(row).isEmpty() || !saysEvent(other, field))
                        .orElse(row);
    }

    private boolean saysEvent(Sheet.Row row, Field field) {
        return SendTypes.of(cells.text(row, field)).equals(Optional.of(Timing.SendType.EVENT));
    }

    /** Of several that fill the cell, the one that asks for most. */
    private Optional<Sheet.Row> lender(Sheet.Row row, Field field, String period) {
        return !header.has(field)
                ? Optional.empty()
                : of(row).flatMap(message -> message.lenders.computeIfAbsent(
                        List.of(field, period),
                        key -> message.rows.stream()
                                .filter(other -> !cells.text(other, field).isEmpty()
                                        && (field == Field.PERIOD
                                                || period(other).equals(period)))
                                .min(Comparator.<Sheet.Row>comparingLong(other -> micros(other, field))
                                        .thenComparing(other -> saysEvent(other, field))
                                        .thenComparing(other -> cells.text(other, field)))));
    }
}
