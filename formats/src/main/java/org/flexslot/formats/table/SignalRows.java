package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.SendTypes;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.VariantSet;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.Timing;

/** Reads the rows below a header. What a row leaves empty may come from its message; see {@link Membership}. */
final class SignalRows {
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(?:(?:grand |sub)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|ergebnis|count|合计|总计|小计)\\b.*|(?:合计|总计|小计).*");

    private final Header header;
    private final Matrix matrix;
    private final Source source;
    private final Cells cells;
    private final CodingCells codings;
    private final NodeCells nodes;
    private final MessageRows messages;
    private final List<String> notes = new ArrayList<>();
    private final List<String> struckOut = new ArrayList<>();
    private final List<String> unseen = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private final Membership membership;

    SignalRows(Header header, Matrix matrix, Collection<String> knownEcus, Settings settings, Source source) {
        this.header = header;
        this.matrix = matrix;
        this.source = source;
        cells = new Cells(header, source);
        codings = new CodingCells(header, cells);
        nodes = new NodeCells(cells, matrix, knownEcus, source);
        membership = new Membership(header, cells, nodes);
        messages = new MessageRows(header, cells, new StartBits(header, cells, settings, source), source);
    }

    void read(List<Sheet.Row> rows) {
        List<Sheet.Row> signals = new ArrayList<>();
        rows.forEach(row -> sort(row, signals));
        membership.settle(source.findings());
        signals.forEach(this::readSignal);
        messages.finish(membership.empty());
        String sheet = header.row().where().file();
        source.findings().notice(sheet, notes, "row(s) hold no signal, and were passed over");
        source.findings().notice(sheet, struckOut, "signal(s) are struck out, and were left out");
        source.findings()
                .notice(
                        sheet,
                        unseen,
                        "signal(s) are in hidden rows or have cells that are struck out, and were read all the same");
        source.findings()
                .notice(sheet, events, "signal(s) have a cycle time, but are sent on events by their send type");
    }

    /** Adds the row to the list if it has a signal that counts. */
    private void sort(Sheet.Row row, List<Sheet.Row> signals) {
        String name = cells.text(row, Field.SIGNAL);
        String stated = cells.text(row, Field.MESSAGE);
        boolean lacksLength = cells.text(row, Field.BITS).isEmpty();
        if (isTotal(row)
                || (lacksLength
                        && stated.isEmpty()
                        && (row.filledCells().size() == 1 || row.text(0).startsWith("#")))) {
            notes.add(row.where().line() + " (" + Errors.quote(row.filledCells().get(0)) + ")");
            return;
        }
        boolean isSignal = !(name.isEmpty()
                && lacksLength
                && (header.has(Field.MESSAGE) || cells.text(row, Field.SENDER).isEmpty()));
        membership.add(row, isSignal);
        if (!isSignal) {
            // A message's own row, or a further line of a value table.
            matrix.checkMarks(row);
        } else if (row.isStruckOut(header.column(Field.SIGNAL))) {
            struckOut.add(name);
        } else {
            signals.add(row);
        }
    }

    /** A signal may be named Total or Sum, but then it has a sender. */
    private boolean isTotal(Sheet.Row row) {
        String first = row.cells().stream()
                .map(Names::clean)
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse("");
        boolean isLabel = first.equals(cells.text(row, Field.SIGNAL))
                || cells.text(row, Field.SIGNAL).matches("\\d*");
        boolean inheritsSender = membership.isWithinAMessage()
                && first.equals(cells.text(row, Field.SIGNAL))
                && !first.matches("(?iu)(grand )?totals?:?|summe:?|合计|总计");
        return TOTAL.matcher(first).matches()
                && isLabel
                && !inheritsSender
                && cells.text(row, Field.SENDER).matches("\\d*")
                && matrix.senders(row).isEmpty();
    }

    private void readSignal(Sheet.Row row) {
        String name = cells.text(row, Field.SIGNAL);
        int before = source.errors().count();
        if (name.isEmpty()) {
            cells.refuse(row, Field.SIGNAL, "the signal has no name", "Name it, or clear the row");
        }
        if (!row.where().isSheet()
                && IntStream.range(header.row().cells().size(), row.cells().size())
                        .anyMatch(column -> !row.text(column).isEmpty())) {
            source.errors()
                    .add(
                            row.where(),
                            "the row has " + row.cells().size() + " cells, and the header "
                                    + header.row().cells().size(),
                            "Put quotes around a cell that holds the separator, such as a list of receivers or a decimal comma");
        }
        matrix.checkMarks(row);
        int bits = cells.required(
                        row,
                        Field.BITS,
                        text -> Quantities.bits(text, header.unit(Field.BITS, "bit")),
                        "Give the length in bits, such as 16")
                .orElse(1);
        Timing ofMessage = messageTiming(row);
        Timing timing =
                SendTypes.ofSignal(ofMessage, period(row, Field.SIGNAL_PERIOD), sendType(row, Field.SIGNAL_SEND_TYPE));
        boolean faultTolerant = cells.required(
                        membership.statingOrOwn(row, Field.FAULT_TOLERANT),
                        Field.FAULT_TOLERANT,
                        Quantities::flag,
                        "Write yes or no")
                .orElse(false);
        Optional<VariantSet> variants = variants(row);
        Signal signal = new Signal(
                name,
                sender(row),
                receivers(row),
                bits,
                timing,
                faultTolerant,
                variants.orElse(VariantSet.NONE),
                codings.read(row, membership.statingOrOwn(row, Field.BYTE_ORDER), bits),
                Names.cleanLines(cells.raw(row, Field.COMMENT)),
                row.where());
        if (variants.isEmpty()) {
            source.findings().skip(name, "in no variant");
        } else if (source.errors().count() == before) {
            add(row, signal, ofMessage);
        }
    }

    private void add(Sheet.Row row, Signal signal, Timing ofMessage) {
        int index = source.add(
                signal, membership.of(row).map(message -> message.name).orElse(""));
        source.markAsRow(index);
        membership
                .of(row)
                .ifPresent(message -> messages.add(
                        message,
                        ofMessage,
                        new StartBits.Member(row, membership.statingOrOwn(row, Field.BYTE_ORDER), signal),
                        index));
        if (signal.timing().period() == Timing.UNKNOWN && header.has(Field.PERIOD)) {
            source.findings()
                    .gaps()
                    .add(
                            cells.where(row, Field.PERIOD),
                            "the signal has no period",
                            "Give a time such as 10, 2.5 or 1000 ms, or write event");
        } else if (signal.timing().period() > 0 && !signal.timing().isCyclic()) {
            events.add(signal.name());
        }
        if (row.where().isSheet()
                && (row.look().hidden()
                        || IntStream.range(0, row.cells().size()).anyMatch(row::isStruckOut))) {
            unseen.add(signal.name());
        }
    }

    /** In a table of messages, one without a cycle time is not cyclic; elsewhere that must be said. */
    private Timing messageTiming(Sheet.Row row) {
        Sheet.Row from = membership.statingPeriod(row);
        Timing.SendType type = sendType(membership.statingWithPeriod(row, Field.SEND_TYPE), Field.SEND_TYPE);
        int before = source.errors().count();
        long period = period(from, Field.PERIOD);
        String text = cells.text(from, Field.PERIOD);
        boolean mayBeAcyclic =
                header.has(Field.MESSAGE) || header.has(Field.SIGNAL_PERIOD) || type == Timing.SendType.EVENT;
        if (period == 0
                && (type == Timing.SendType.CYCLIC
                        || NodeNames.isUndecided(text)
                        || (text.isEmpty() && !mayBeAcyclic))) {
            period = Timing.UNKNOWN;
        } else if (period == 0
                && !mayBeAcyclic
                && text.chars().anyMatch(Character::isDigit)
                && source.errors().count() == before) {
            cells.refuse(
                    row,
                    Field.PERIOD,
                    "the period " + Errors.quote(text) + " is shorter than one cycle",
                    "Give the period, or write event to leave the signal out");
        }
        return new Timing(
                period,
                time(row, Field.RELEASE).orElse(0L),
                time(row, Field.DEADLINE).orElse(Timing.NO_DEADLINE),
                cells.optional(
                                membership.statingWithPeriod(row, Field.LEAST_GAP),
                                Field.LEAST_GAP,
                                gap -> Quantities.micros(
                                        gap, header.unit(Field.LEAST_GAP, "ms"), Quantities.Dot.DECIMAL))
                        .orElse(0L),
                type == Timing.SendType.UNSTATED && period == 0 && saysEvent(text) ? Timing.SendType.EVENT : type);
    }

    private static boolean saysEvent(String period) {
        return period.chars().noneMatch(Character::isDigit)
                && SendTypes.of(period).equals(Optional.of(Timing.SendType.EVENT));
    }

    /** 0 for a cell that says that there is none. */
    private long period(Sheet.Row row, Field field) {
        String text = cells.text(row, field);
        boolean isWord = !text.isEmpty() && text.chars().noneMatch(Character::isDigit);
        boolean saysNone = text.isEmpty()
                || (isWord && (NodeNames.meansNobody(text) || NodeNames.isUndecided(text) || saysEvent(text)));
        return saysNone ? 0 : cells.micros(row, field);
    }

    /** A message's own row speaks for all its signals; another signal's window is that signal's alone. */
    private Optional<Long> time(Sheet.Row row, Field field) {
        Sheet.Row from = membership.statingOrOwn(row, field);
        return NodeNames.meansNobody(cells.text(from, field))
                ? Optional.empty()
                : Optional.of(cells.micros(from, field));
    }

    private Timing.SendType sendType(Sheet.Row row, Field field) {
        return !header.has(field)
                ? Timing.SendType.UNSTATED
                : cells.optional(
                                row,
                                field,
                                text -> SendTypes.of(text)
                                        .orElseThrow(() -> new IllegalArgumentException(
                                                "is not known, so the cycle time alone decides")))
                        .orElse(Timing.SendType.UNSTATED);
    }

    private String sender(Sheet.Row row) {
        List<String> senders = nodes.senders(row);
        if (senders.isEmpty()) {
            senders = membership
                    .of(row)
                    .map(message ->
                            message.own != null && nodes.senders(message.own).size() > 1
                                    ? nodes.senders(message.own)
                                    : Stream.of(message.sender)
                                            .filter(name -> !name.isEmpty())
                                            .toList())
                    .orElse(senders);
        }
        if (senders.size() > 1) {
            source.errors().add(row.where(), "the signal has several senders: " + Errors.some(senders), "Keep one");
        } else if (senders.isEmpty() && header.has(Field.SENDER) && !header.has(Field.MESSAGE)) {
            source.findings()
                    .gaps()
                    .add(cells.where(row, Field.SENDER), "the signal has no sender", "Name the ECU that sends it");
        }
        return senders.isEmpty() ? "" : senders.get(0);
    }

    private List<String> receivers(Sheet.Row row) {
        List<String> own = nodes.receivers(row);
        return own.isEmpty()
                ? membership
                        .of(row)
                        .map(message -> message.own)
                        .map(nodes::receivers)
                        .orElse(own)
                : own;
    }

    private Optional<VariantSet> variants(Sheet.Row row) {
        Optional<VariantSet> own = nodes.variants(row);
        boolean statesAny = !cells.text(row, Field.VARIANTS).isEmpty()
                || matrix.variantColumns().stream()
                        .anyMatch(column -> !row.text(column).isEmpty());
        return statesAny
                ? own
                : membership
                        .of(row)
                        .map(message -> message.own)
                        .map(nodes::variants)
                        .orElse(own);
    }
}
