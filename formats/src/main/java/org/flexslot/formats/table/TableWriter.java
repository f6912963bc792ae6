package org.flexslot.formats.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.flexslot.formats.source.ProfileSettings;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.Bus;
import org.flexslot.model.Protocol;
import org.flexslot.model.Role;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;
import org.flexslot.model.database.Frame;
import org.flexslot.model.database.Names;
import org.flexslot.model.database.Node;
import org.flexslot.model.database.Pdu;
import org.flexslot.model.database.Signal;
import org.flexslot.model.database.SignalInstance;
import org.flexslot.model.database.Timing;

/** Writes a database as a signal table. Lines above the header carry what it states of the bus and the ECUs. */
public final class TableWriter {
    /** A spreadsheet keeps no more digits of a number. */
    private static final int SPREADSHEET_DIGITS = 15;

    private final Database database;
    private final TableColumns table;
    private final List<TableColumns.Column> columns;

    public TableWriter(Database database) {
        this.database = database;
        table = new TableColumns(database);
        columns = table.columns();
    }

    public void writeCsv(OutputStream out, char separator) throws IOException {
        CsvWriter csv =
                SafeCsv.writer(out, separator, rows().flatMap(List::stream).map(Object::toString));
        rows().forEach(row -> csv.writeRecord(row.stream()
                .map(cell ->
                        cell instanceof BigDecimal number ? Quantities.text(number) : SafeCsv.guard(cell.toString()))
                .toList()));
        csv.flush();
    }

    public void writeXlsx(OutputStream out) throws IOException {
        Workbook workbook = new Workbook(out, "flexslot", "1.0");
        Worksheet sheet = workbook.newWorksheet("Signals");
        Iterator<List<Object>> rows = rows().iterator();
        for (int r = 0; rows.hasNext(); r++) {
            List<Object> row = rows.next();
            for (int c = 0; c < row.size(); c++) {
                if (row.get(c) instanceof BigDecimal number && number.precision() <= SPREADSHEET_DIGITS) {
                    sheet.value(r, c, number);
                } else if (!row.get(c).equals("")) {
                    sheet.value(r, c, row.get(c).toString());
                }
            }
        }
        workbook.finish();
    }

    /** What the database has and a table cannot hold, a line for each kind. */
    public List<String> dropped() {
        Findings findings = new Findings();
        BiConsumer<String, Stream<String>> note = (what, names) ->
                findings.notice("left out of the table", names.distinct().toList(), what);
        Function<Predicate<Coding>, Stream<String>> signalsWith = test -> database.signals().stream()
                .filter(signal -> test.test(signal.coding()))
                .map(Signal::name);
        Function<Predicate<Pdu>, Stream<String>> messagesWith =
                test -> database.messages().stream().filter(test).map(Pdu::name);
        note.accept(
                "frame(s) with their slots, and the cluster's and controllers' parameters",
                database.frames().stream().map(Frame::name));
        note.accept(
                "coding(s) beyond one factor and offset",
                signalsWith.apply(coding -> coding.scales().size()
                        > TableColumns.linear(coding).stream().count()));
        note.accept(
                "signal(s)' further limits or endless value ranges",
                signalsWith.apply(coding -> coding.limits().size()
                                > TableColumns.limit(coding).stream().count()
                        || !coding.labels().stream().allMatch(TableColumns::isBounded)));
        note.accept(
                "message(s) without signals",
                messagesWith.apply(message -> message.signals().isEmpty()));
        note.accept(
                "message(s)' update bits",
                messagesWith.apply(
                        message -> message.signals().stream().anyMatch(at -> at.updateBit() != SignalInstance.NONE)
                                || message.groupUpdateBits().findAny().isPresent()));
        note.accept(
                "comment(s) on messages and ECUs",
                Stream.concat(
                        messagesWith.apply(message -> !message.comment().isEmpty()),
                        database.nodes().stream()
                                .filter(node -> !node.comment().isEmpty())
                                .map(Node::name)));
        note.accept(
                "cycle time(s) of signals that are sent on events",
                database.signals().stream()
                        .filter(signal ->
                                signal.timing().period() > 0 && !signal.timing().isCyclic())
                        .map(Signal::name));
        Set<Integer> seen = new HashSet<>();
        note.accept(
                "further place(s) of signals in other messages",
                database.messages().stream()
                        .flatMap(message -> message.signals().stream())
                        .filter(at -> !seen.add(at.signal()))
                        .map(at -> database.signal(at.signal()).name()));
        return findings.notices();
    }

    private Stream<List<Object>> rows() {
        Stream<List<Object>> top = Stream.concat(
                settings().stream().map(line -> List.<Object>of("# " + line)),
                Stream.of(
                        columns.stream().<Object>map(TableColumns.Column::title).toList()));
        return Stream.concat(
                top,
                table.rows().stream()
                        .map(row -> columns.stream()
                                .map(column -> column.cell().apply(row))
                                .toList()));
    }

    private List<String> settings() {
        Cluster cluster = database.cluster();
        List<String> lines = new ArrayList<>();
        BiConsumer<String, String> state =
                (key, value) -> lines.addAll(value.isEmpty() ? List.of() : List.of(key + " = " + value));
        Function<Predicate<Node>, String> names = test -> Names.join(
                database.nodes().stream().filter(test).map(Node::name).toList());
        state.accept("cycle", cluster.cycleMicros() == 0 ? "" : Timing.millis(cluster.cycleMicros()) + "ms");
        state.accept(
                "payload",
                cluster.payloadBits() == 0
                        ? ""
                        : cluster.payloadBits() == Cluster.AUTO_PAYLOAD
                                ? "auto"
                                : Quantities.payload(cluster.payloadBits()));
        state.accept(
                "bit-rate",
                cluster.bitRate() == 0 || cluster.bitRate() == Bus.DEFAULT_BIT_RATE
                        ? ""
                        : Double.toString(cluster.bitRate() / 1e6));
        state.accept(
                "protocol",
                cluster.protocol()
                        .filter(protocol -> protocol != Protocol.V2_1)
                        .map(Protocol::toString)
                        .orElse(""));
        boolean orderMatters = cluster.byteOrder() == Coding.ByteOrder.BIG
                || database.signals().stream()
                        .anyMatch(signal -> signal.coding().byteOrder() != Coding.ByteOrder.ANY);
        state.accept(
                "byte-order",
                orderMatters && cluster.byteOrder() != Coding.ByteOrder.ANY
                        ? Names.fold(cluster.byteOrder().name())
                        : "");
        state.accept("start-bit", table.hasBigEndianStartBits() ? "msb" : "");
        state.accept("ecus", names.apply(node -> node.listed() && node.role() != Role.GATEWAY));
        state.accept("single-channel", cluster.singleChannel().orElse(false) ? "yes" : "");
        state.accept("common", names.apply(node -> node.role() == Role.COMMON));
        state.accept("gateway", cluster.gateway());
        lines.addAll(ProfileSettings.lines(cluster.profile()));
        state.accept("variants", Names.join(database.variants()));
        for (Node node : database.nodes()) {
            state.accept(
                    "pin " + node.name(),
                    node.role() == Role.PINNED_A || node.role() == Role.PINNED_B
                            ? node.role().channels()
                            : "");
            boolean hasPresence = !database.variants().isEmpty() && node.role() != Role.GATEWAY;
            state.accept(
                    "present " + node.name(), hasPresence ? Names.join(database.variantNames(node.variants())) : "");
        }
        return lines;
    }
}
