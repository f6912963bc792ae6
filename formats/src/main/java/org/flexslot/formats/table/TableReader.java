package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.NodeNames;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;

/** Finds the signal tables among sheets: their settings lines, their header, and their rows. */
public final class TableReader {
    private record Table(Sheet sheet, int headerRow, Header header, List<Sheet.Row> rows) {
        long coreColumns() {
            return Stream.of(Field.SIGNAL, Field.BITS, Field.PERIOD)
                    .filter(header::has)
                    .count();
        }

        /** Senders and periods can be filled in later. */
        boolean hasSignals() {
            return header.has(Field.SIGNAL) && header.has(Field.BITS);
        }
    }

    private final Source source;

    private TableReader(Source source) {
        this.source = source;
    }

    public static void read(List<Sheet> sheets, Source source) {
        new TableReader(source)
                .read(
                        sheets.stream().filter(sheet -> !sheet.rows().isEmpty()).toList(),
                        sheets.isEmpty() ? "the workbook" : sheets.get(0).name());
    }

    private void read(List<Sheet> sheets, String firstName) {
        List<Table> tables = sheets.stream()
                .filter(sheet -> !sheet.hidden())
                .flatMap(sheet -> table(sheet).stream())
                .toList();
        Table best = tables.stream()
                .max(Comparator.comparing(Table::hasSignals).thenComparingLong(Table::coreColumns))
                .orElseThrow(
                        () -> source.errors()
                                .fatal(
                                        sheets.size() > 1 ? firstName.replaceFirst(", sheet '.*", "") : firstName,
                                        "no header row was found" + (sheets.size() > 1 ? " in any visible sheet" : ""),
                                        "A signal table starts with: signal,sender,bits,period_ms. Map other headers with --column \"HEADER=signal\""));
        if (!best.hasSignals()) {
            Stream.of(Field.SIGNAL, Field.BITS, Field.PERIOD)
                    .filter(field -> !best.header().has(field))
                    .forEach(field -> missing(source.errors(), best, field, ""));
            source.errors().throwIfAny();
        }
        for (Sheet sheet : sheets) {
            Optional<Table> table = tables.stream()
                    .filter(found -> found.sheet().name().equals(sheet.name()))
                    .findAny();
            if (table.filter(found -> found.hasSignals() && found.coreColumns() == best.coreColumns())
                    .isPresent()) {
                read(table.get());
            } else {
                source.notice(sheet.name()
                        + (sheet.hidden()
                                ? " is hidden, and was left out. Unhide it to have it read."
                                : " has no signal, length and period columns, and was passed over"));
            }
        }
    }

    private Optional<Table> table(Sheet sheet) {
        return HeaderRows.find(sheet.rows(), source.chosen()).map(found -> {
            List<Sheet.Row> rows = new ArrayList<>(
                    sheet.rows().subList(found.last() + 1, sheet.rows().size()));
            // A printed table repeats its header on each page.
            sheet.rows()
                    .subList(found.first(), found.last() + 1)
                    .forEach(titles -> rows.removeIf(row -> row.cells().equals(titles.cells())));
            Header header = new Header(found.titles(), rows, source.chosen());
            if (!rows.isEmpty() && header.takeUnits(rows.get(0))) {
                rows.remove(0);
            }
            return new Table(sheet, found.first(), header, rows);
        });
    }

    private void read(Table table) {
        Header header = table.header();
        Settings ofSheet = new Settings();
        table.sheet().rows().subList(0, table.headerRow()).forEach(row -> takeSetting(row, ofSheet));
        Errors doubts = new Errors();
        Ambiguities.settle(header, table.rows(), doubts, source.findings());
        doubts.throwIfAny();
        Settings settings = source.chosen().over(source.stated());
        for (Settings.Entry entry : settings.all(Settings.Key.VARIANTS)) {
            Names.split(entry.value(), name -> false).forEach(name -> source.variant(name, entry.where()));
        }
        Set<String> known = new LinkedHashSet<>();
        settings.all(Settings.Key.ECUS).forEach(entry -> known.addAll(Names.split(entry.value(), name -> false)));
        table.rows().forEach(row -> known.add(row.text(header.column(Field.SENDER))));
        known.removeIf(name -> NodeNames.meansNobody(name) || NodeNames.isUndecided(name));
        Matrix matrix =
                new Matrix(header, table.rows(), known.stream().map(Names::fold).collect(Collectors.toSet()), source);
        if (!header.has(Field.SENDER)
                && table.rows().stream().allMatch(row -> matrix.senders(row).isEmpty())) {
            missing(source.findings().gaps(), table, Field.SENDER, ", and no ECU column marks a sender with s or Tx");
        }
        if (!header.has(Field.PERIOD)) {
            missing(source.findings().gaps(), table, Field.PERIOD, "");
        }
        describeColumns(header, matrix);
        new SignalRows(header, matrix, known, source.chosen().over(ofSheet), source).read(table.rows());
    }

    private static void missing(Errors errors, Table table, Field field, String more) {
        Sheet.Row titles = table.header().row();
        errors.add(
                titles.where(),
                "there is no " + field + " column among "
                        + Errors.some(
                                titles.filledCells().stream().map(Errors::quote).toList()) + more,
                "Add one, or name it with --column \"HEADER=" + field + "\"");
    }

    private void describeColumns(Header header, Matrix matrix) {
        Map<Integer, String> uses = new HashMap<>();
        header.titles()
                .keySet()
                .forEach(field -> uses.put(
                        header.column(field),
                        field
                                + (field.isTime()
                                        ? " in " + header.unit(field, "ms")
                                        : field == Field.BITS ? ", counted in " + header.unit(field, "bits") : "")));
        matrix.ecuColumns().forEach(column -> uses.put(column, "marks of an ECU"));
        matrix.variantColumns().forEach(column -> uses.put(column, "marks of a variant"));
        List<String> unused = new ArrayList<>();
        List<String> hidden = new ArrayList<>();
        Location where = header.row().where();
        for (int column = 0; column < header.row().cells().size(); column++) {
            String title = header.title(column);
            if (title.isEmpty()) {
                continue;
            }
            source.add(new Source.ColumnUse(where.cell(column), title, uses.getOrDefault(column, "not used")));
            if (!uses.containsKey(column) && header.choice(column).isEmpty()) {
                unused.add(Errors.quote(title));
            } else if (uses.containsKey(column)
                    && (header.row().look().hiddenColumn().test(column)
                            || header.row().isStruckOut(column))) {
                hidden.add(Errors.quote(title));
            }
        }
        if (!unused.isEmpty()) {
            source.notice(where + ": columns not used: " + String.join(", ", unused)
                    + ". If one should be, give --column \"HEADER=FIELD\".");
        }
        source.findings()
                .notice(
                        where,
                        hidden,
                        "column(s) are hidden or struck out, and were read all the same (--column \"HEADER=ignore\")");
    }

    /** A spreadsheet may have split the line at its commas; a cell that stands apart is something else. */
    private void takeSetting(Sheet.Row row, Settings ofSheet) {
        String line = row.cells().stream()
                .map(Names::clean)
                .dropWhile(String::isEmpty)
                .takeWhile(cell -> !cell.isEmpty())
                .collect(Collectors.joining(","));
        if (line.startsWith("#") && ofSheet.setCommentedLine(line.substring(1), row.where())) {
            source.stated().setCommentedLine(line.substring(1), row.where());
        } else if (line.startsWith("#") && line.contains("=")) {
            source.notice(row.where() + ": " + Errors.quote(line) + " is not a setting, and is taken as a comment");
        }
    }
}
