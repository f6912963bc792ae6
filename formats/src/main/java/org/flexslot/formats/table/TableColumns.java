package org.flexslot.formats.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;
import org.jspecify.annotations.Nullable;

/** The columns of a written table. Cells are text or {@link BigDecimal}. */
final class TableColumns {
    /** A signal with its message and its place there, if it has those. */
    record Row(Signal signal, int index, Optional<Pdu> message, Optional<SignalInstance> instance) {}

    record Column(String title, Function<Row, Object> cell) {}

    private final Database database;
    private final List<Row> rows = new ArrayList<>();

    TableColumns(Database database) {
        this.database = database;
        @Nullable Pdu[] messages = database.messageBySignal();
        @Nullable SignalInstance[] instances = new SignalInstance[messages.length];
        for (int m = database.messages().size() - 1; m >= 0; m--) {
            database.messages().get(m).signals().forEach(instance -> instances[instance.signal()] = instance);
        }
        for (int s = 0; s < messages.length; s++) {
            rows.add(new Row(
                    database.signal(s), s, Optional.ofNullable(messages[s]), Optional.ofNullable(instances[s])));
        }
    }

    boolean hasBigEndianStartBits() {
        return rows.stream()
                .flatMap(row -> row.instance().stream())
                .anyMatch(at -> at.bigEndian() && at.position() >= 0);
    }

    List<Row> rows() {
        return rows;
    }

    /** The first nine are always there, and so are all five of the coding if any signal has one. */
    List<Column> columns() {
        List<Column> columns = new ArrayList<>(List.of(
                ofSignal("signal", Signal::name),
                ofSignal("sender", Signal::sender),
                ofSignal("bits", signal -> BigDecimal.valueOf(signal.bits())),
                ofTiming("period_ms", TableColumns::period),
                ofSignal("receivers", signal -> Names.join(signal.receivers())),
                ofTiming("release_ms", timing -> timing.release() == 0 ? "" : millis(timing.release())),
                ofTiming(
                        "deadline_ms",
                        timing -> timing.deadline() == Timing.NO_DEADLINE ? "" : millis(timing.deadline())),
                ofSignal("fault_tolerant", signal -> signal.faultTolerant() ? "yes" : ""),
                ofSignal("variants", this::variants)));
        if (database.signals().stream().anyMatch(signal -> !signal.coding().equals(Coding.RAW))) {
            columns.addAll(List.of(
                    ofCoding(
                            "factor",
                            coding -> linear(coding)
                                    .map(scale -> scale.coefficient(1))
                                    .orElse(BigDecimal.ONE)),
                    ofCoding(
                            "offset",
                            coding -> linear(coding)
                                    .map(scale -> scale.coefficient(0))
                                    .orElse(BigDecimal.ZERO)),
                    ofCoding("unit", Coding::unit),
                    ofCoding("value_type", coding -> Names.fold(coding.type().name())),
                    ofCoding(
                            "byte_order",
                            coding -> coding.byteOrder() == Coding.ByteOrder.ANY
                                    ? ""
                                    : Names.fold(coding.byteOrder().name()))));
        }
        if (rows.stream().anyMatch(row -> row.message().isPresent())) {
            columns.add(
                    new Column("message", row -> row.message().map(Pdu::name).orElse("-")));
        }
        optionalColumns()
                .filter(column ->
                        rows.stream().anyMatch(row -> !column.cell().apply(row).equals("")))
                .forEach(columns::add);
        return columns;
    }

    private Stream<Column> optionalColumns() {
        return Stream.of(
                optional(
                        "message_bytes",
                        row -> row.message()
                                .filter(pdu -> pdu.bytes() > 0)
                                .map(pdu -> BigDecimal.valueOf(pdu.bytes()))),
                optional(
                        "message_id",
                        row -> row.message()
                                .filter(pdu -> pdu.id() != Pdu.NO_ID)
                                .map(pdu -> BigDecimal.valueOf(pdu.id()))),
                optional(
                        "start_bit",
                        row -> row.instance()
                                .filter(at -> at.position() >= 0)
                                .map(at -> BigDecimal.valueOf(at.position()))),
                optional(
                        "multiplex",
                        row -> row.instance().flatMap(SignalInstance::selection).map(this::selection)),
                optional("signal_group", row -> row.message().map(pdu -> groups(pdu, row.index()))),
                ofTiming(
                        "send_type",
                        timing -> timing.sendType() == Timing.SendType.UNSTATED
                                ? ""
                                : Names.fold(timing.sendType().name())),
                ofTiming("least_gap_ms", timing -> timing.leastGap() == 0 ? "" : millis(timing.leastGap())),
                optional("minimum", row -> limit(row.signal().coding()).flatMap(Coding.Range::lower)),
                optional("maximum", row -> limit(row.signal().coding()).flatMap(Coding.Range::upper)),
                optional("start_value", row -> row.signal().coding().startValue()),
                ofCoding("values", TableColumns::labels),
                ofSignal("comment", Signal::comment));
    }

    /** The scale that factor and offset give: the only one, or the first linear piece. */
    static Optional<Coding.Scale> linear(Coding coding) {
        return coding.scales().stream()
                .filter(scale -> scale.isLinear() && scale.numerator().size() == 2)
                .findFirst();
    }

    static Optional<Coding.Range> limit(Coding coding) {
        return coding.limits().stream()
                .filter(limit -> limit.physical() && limit.validity().isEmpty())
                .map(Coding.Limit::range)
                .findFirst();
    }

    static boolean isBounded(Coding.Label label) {
        return label.raw().lower().isPresent() && label.raw().upper().isPresent();
    }

    /** On one line, unless a name has the separator in it. */
    private static String labels(Coding coding) {
        return coding.labels().stream()
                .filter(TableColumns::isBounded)
                .map(label -> {
                    String lower = Quantities.text(label.raw().lower().orElseThrow());
                    String upper = Quantities.text(label.raw().upper().orElseThrow());
                    return (lower.equals(upper) ? lower : lower + ".." + upper) + "=" + label.text();
                })
                .collect(Collectors.joining(
                        coding.labels().stream().anyMatch(label -> label.text().contains(";")) ? "\n" : "; "));
    }

    private String variants(Signal signal) {
        boolean inAll = signal.variants().isEmpty()
                || (database.variantCount() > 1 && signal.variants().size() == database.variantCount());
        return inAll ? "" : Names.join(database.variantNames(signal.variants()));
    }

    private String selection(SignalInstance.Selection selection) {
        return database.signal(selection.selector()).name() + "="
                + selection.codes().stream().map(String::valueOf).collect(Collectors.joining(" "));
    }

    private static String groups(Pdu message, int signal) {
        return Names.join(message.groups().stream()
                .filter(group -> group.signals().contains(signal))
                .map(Pdu.SignalGroup::name)
                .toList());
    }

    private static Column optional(String title, Function<Row, Optional<?>> cell) {
        return new Column(title, row -> cell.apply(row).map(Object.class::cast).orElse(""));
    }

    private static Column ofSignal(String title, Function<Signal, Object> cell) {
        return new Column(title, row -> cell.apply(row.signal()));
    }

    private static Column ofTiming(String title, Function<Timing, Object> cell) {
        return ofSignal(title, signal -> cell.apply(signal.timing().asStated()));
    }

    private static Column ofCoding(String title, Function<Coding, Object> cell) {
        return ofSignal(title, signal -> cell.apply(signal.coding()));
    }

    private static Object millis(long micros) {
        return new BigDecimal(Timing.millis(micros));
    }

    /** Only what is known to be sent on events is called so, since the word reads back as a send type. */
    private static Object period(Timing timing) {
        if (timing.isCyclic()) {
            return millis(timing.period());
        } else if (timing.period() == Timing.UNKNOWN) {
            return "";
        }
        return timing.sendType() == Timing.SendType.UNSTATED ? "none" : "event";
    }
}
