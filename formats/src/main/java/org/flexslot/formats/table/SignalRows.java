package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.RawSignal;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.jspecify.annotations.Nullable;

/** Reads the rows below a header. What a message's first row states holds for its other rows. */
final class SignalRows {
    private static final Set<String> NOT_CYCLIC =
            Set.of("event", "none", "-", "n/a", "sporadic", "spontaneous", "onchange", "on change");
    private static final Set<String> NOBODY = Set.of("-", "none", "n/a", "vector__xxx");

    private final Header header;
    private final Matrix matrix;
    private final Quantities.Dot dot;
    private final Source source;
    private final CodingCells codings;
    private final Map<String, String> ecuSpellings = new HashMap<>();
    private final Map<String, VariantSet> variantSets = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    private String message = "";
    private Sheet.@Nullable Row messageRow;

    SignalRows(Header header, Matrix matrix, Quantities.Dot dot, Source source) {
        this.header = header;
        this.matrix = matrix;
        this.dot = dot;
        this.source = source;
        this.codings = new CodingCells(header, source);
    }

    void read(List<Sheet.Row> rows) {
        Settings settings = source.chosen().over(source.stated());
        for (Settings.Entry entry : settings.all(Settings.Key.VARIANTS)) {
            Names.split(entry.value(), name -> false).forEach(name -> source.variant(name, entry.where()));
        }
        settings.all(Settings.Key.ECUS)
                .forEach(entry -> Names.split(entry.value(), name -> false).forEach(this::ecu));
        // Known senders tell a receiver with a space in its name from two receivers.
        rows.stream().filter(row -> !text(row, Field.BITS).isEmpty()).forEach(row -> ecu(text(row, Field.SENDER)));
        rows.forEach(this::readRow);
        List<String> unused = header.otherColumns().stream()
                .filter(column -> !matrix.columns().contains(column))
                .map(column -> Problems.quote(header.title(column)))
                .toList();
        if (!unused.isEmpty()) {
            source.notice(header.row().where() + ": columns not used: " + Problems.some(unused));
        }
        if (!notes.isEmpty()) {
            source.notice(header.row().where().file() + ": rows that hold no signal were passed over: "
                    + Problems.some(notes));
        }
    }

    private void readRow(Sheet.Row row) {
        String stated = text(row, Field.MESSAGE);
        if (!stated.isEmpty() && !stated.equals(message)) {
            message = stated;
            messageRow = row;
        }
        String name = text(row, Field.SIGNAL);
        boolean lacksLength = text(row, Field.BITS).isEmpty();
        if (lacksLength && (row.filledCells() == 1 || row.text(0).startsWith("#")) && stated.isEmpty()) {
            notes.add(row.where().line() + " (" + Problems.quote(String.join("", row.cells())) + ")");
        } else if (name.isEmpty()
                && lacksLength
                && (header.has(Field.MESSAGE) || text(row, Field.SENDER).isEmpty())) {
            // A message's own row, or a further line of a value table.
            matrix.checkMarks(row);
        } else {
            readSignal(row, name);
        }
    }

    private void readSignal(Sheet.Row row, String name) {
        int before = source.problems().count();
        if (name.isEmpty()) {
            problem(row, Field.SIGNAL, "the signal has no name", "Name it, or clear the row");
        }
        if (IntStream.range(header.row().cells().size(), row.cells().size())
                        .anyMatch(column -> !row.text(column).isEmpty())
                && !row.where().isSheet()) {
            source.problems()
                    .add(
                            row.where(),
                            "the row has " + row.cells().size() + " cells, and the header "
                                    + header.row().cells().size(),
                            "Put quotes around a cell that holds the separator, such as a list of receivers or a decimal comma");
        }
        matrix.checkMarks(row);
        int bits = value(
                        row,
                        Field.BITS,
                        text -> Quantities.bits(text, header.unit(Field.BITS, "bit")),
                        "Give the length in bits, such as 16")
                .orElse(1);
        RawSignal.Timing timing = new RawSignal.Timing(
                period(row),
                text(row, Field.RELEASE).isEmpty() ? 0 : time(row, Field.RELEASE),
                text(row, Field.DEADLINE).isEmpty() ? RawSignal.Timing.NO_DEADLINE : time(row, Field.DEADLINE));
        boolean faultTolerant = !text(row, Field.FAULT_TOLERANT).isEmpty()
                && value(row, Field.FAULT_TOLERANT, Quantities::flag, "Write yes or no")
                        .orElse(false);
        String sender = sender(row);
        if (source.problems().count() == before) {
            source.add(new RawSignal(
                    name,
                    message,
                    sender,
                    receivers(row),
                    bits,
                    timing,
                    faultTolerant,
                    variants(row),
                    codings.read(row),
                    row.where()));
        }
    }

    /** In a table of messages, one without a cycle time is not cyclic; elsewhere that must be said. */
    private long period(Sheet.Row row) {
        Sheet.Row from = text(row, Field.PERIOD).isEmpty() && messageRow != null ? messageRow : row;
        String text = Names.fold(text(from, Field.PERIOD));
        if (NOT_CYCLIC.contains(text) || (text.isEmpty() && header.has(Field.MESSAGE))) {
            return 0;
        }
        int before = source.problems().count();
        long period = time(from, Field.PERIOD);
        if (period == 0 && !header.has(Field.MESSAGE) && source.problems().count() == before) {
            problem(
                    row,
                    Field.PERIOD,
                    "the period " + Problems.quote(text) + " is shorter than one cycle",
                    "Give the period, or write event to leave the signal out");
        }
        return period;
    }

    private long time(Sheet.Row row, Field field) {
        return value(
                        row,
                        field,
                        text -> Quantities.micros(text, header.unit(field, "ms"), dot),
                        "Give a time such as 10, 2.5 or 1000 ms")
                .orElse(0L);
    }

    private String sender(Sheet.Row row) {
        List<String> senders = senders(row);
        if (senders.isEmpty() && messageRow != null) {
            senders = senders(messageRow);
        }
        if (senders.size() > 1) {
            source.problems().add(row.where(), "the signal has several senders: " + Problems.some(senders), "Keep one");
        } else if (senders.isEmpty() && header.has(Field.SENDER) && !header.has(Field.MESSAGE)) {
            problem(row, Field.SENDER, "the signal has no sender", "Name the ECU that sends it");
        }
        return senders.isEmpty() ? "" : senders.get(0);
    }

    private List<String> senders(Sheet.Row row) {
        String named = text(row, Field.SENDER);
        List<String> listed = Names.split(named, name -> !name.isEmpty());
        return Stream.concat(listed.stream(), matrix.senders(row).stream())
                .filter(SignalRows::isSomebody)
                .map(this::ecu)
                .distinct()
                .toList();
    }

    private List<String> receivers(Sheet.Row row) {
        List<String> own = statedReceivers(row);
        // Only a message's own row speaks for all its signals; a first signal's receivers are that signal's alone.
        return own.isEmpty()
                        && messageRow != null
                        && text(messageRow, Field.SIGNAL).isEmpty()
                ? statedReceivers(messageRow)
                : own;
    }

    private List<String> statedReceivers(Sheet.Row row) {
        List<String> listed = Names.split(
                row.raw(header.column(Field.RECEIVERS)), name -> ecuSpellings.containsKey(Names.fold(name)));
        return Stream.concat(listed.stream(), matrix.receivers(row).stream())
                .filter(SignalRows::isSomebody)
                .map(this::ecu)
                .toList();
    }

    private static boolean isSomebody(String name) {
        return !name.isEmpty() && !NOBODY.contains(Names.fold(name));
    }

    private String ecu(String name) {
        String known = ecuSpellings.computeIfAbsent(Names.fold(name), key -> name);
        if (!known.equals(name)) {
            source.notice("the ECU " + Problems.quote(name) + " is taken to be " + Problems.quote(known));
        }
        return known;
    }

    private VariantSet variants(Sheet.Row row) {
        return variantSets.computeIfAbsent(row.raw(header.column(Field.VARIANTS)), cell -> {
            List<String> names = Names.split(cell, source::isVariant);
            boolean inAll =
                    names.stream().anyMatch(name -> name.equals("*") || name.equalsIgnoreCase(Network.SOLE_VARIANT));
            return inAll
                    ? VariantSet.NONE
                    : VariantSet.of(names.stream()
                            .mapToInt(name -> source.variant(name, row.where()))
                            .toArray());
        });
    }

    private <T> Optional<T> value(Sheet.Row row, Field field, Function<String, T> parser, String remedy) {
        String text = text(row, field);
        try {
            return Optional.of(parser.apply(text));
        } catch (IllegalArgumentException e) {
            String title = Problems.quote(header.title(header.column(field)));
            problem(
                    row,
                    field,
                    text.isEmpty()
                            ? title + " is empty"
                            : Problems.quote(text) + " under " + title + " " + e.getMessage(),
                    remedy);
            return Optional.empty();
        }
    }

    private void problem(Sheet.Row row, Field field, String what, String remedy) {
        source.problems().add(row.where().cell(header.column(field)), what, remedy);
    }

    private String text(Sheet.Row row, Field field) {
        return row.text(header.column(field));
    }
}
