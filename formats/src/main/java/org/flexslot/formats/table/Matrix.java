package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.flexslot.formats.source.Source;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;

/** The columns of a communication matrix: one per ECU, marked where it sends or receives, and one per variant. */
final class Matrix {
    private final Header header;
    private final Source source;
    private final List<Integer> ecuColumns = new ArrayList<>();
    private final List<Integer> variantColumns = new ArrayList<>();

    /** Takes the ECUs that the table or the settings name elsewhere, in lower case. */
    Matrix(Header header, List<Sheet.Row> rows, Set<String> knownEcus, Source source) {
        this.header = header;
        this.source = source;
        // A table with both a sender and a receiver column needs no matrix, so only known names make one there.
        boolean needsMatrix = !header.has(Field.SENDER) || !header.has(Field.RECEIVERS);
        List<Integer> others = header.otherColumns();
        Predicate<Integer> isKnown = column -> knownEcus.contains(Names.fold(header.title(column)));
        Set<String> inKnownColumns = others.stream()
                .filter(isKnown)
                .flatMap(column -> rows.stream().map(row -> Marks.of(row, column)))
                .filter(Marks::isMark)
                .collect(Collectors.toSet());
        List<String> doubtful = new ArrayList<>();
        for (int column : others) {
            Header.Choice choice = header.choice(column).orElse(null);
            boolean isMarked = Marks.prevail(
                    rows, column, mark -> Marks.isSure(mark) || isSymbol(mark) || inKnownColumns.contains(mark));
            if (choice == Header.Choice.VARIANT
                    || (choice == null && source.isVariant(header.title(column)) && Marks.fillColumn(rows, column))) {
                variantColumns.add(column);
                source.variant(header.title(column), header.row().where());
            } else if (choice == Header.Choice.ECU
                    || (choice == null && (isKnown.test(column) || (needsMatrix && isMarked)))) {
                ecuColumns.add(column);
            } else if (choice == null && Marks.prevail(rows, column, Marks::isMark)) {
                doubtful.add(Errors.quote(header.title(column)));
            }
        }
        report(doubtful);
        refuseTicksBesideCrosses(rows);
    }

    /** A lone sign that is not known is still a mark, and had better be refused than passed over. */
    private static boolean isSymbol(String mark) {
        return mark.codePointCount(0, mark.length()) == 1
                && !Character.isLetterOrDigit(mark.codePointAt(0))
                && !Marks.isBlank(mark);
    }

    private void report(List<String> doubtful) {
        Location where = header.row().where();
        if (!ecuColumns.isEmpty()) {
            source.notice(where + ": columns taken as ECUs: "
                    + ecuColumns.stream().map(header::title).collect(Collectors.joining(", "))
                    + ". If one is a variant or neither, give --column \"HEADER=variant\" or \"HEADER=ignore\".");
        }
        if (!doubtful.isEmpty()) {
            source.notice(where + ": columns that hold marks, and are not used: " + String.join(", ", doubtful)
                    + ". If one is an ECU or a variant, give --column \"HEADER=marks\" or \"HEADER=variant\".");
        }
    }

    private void refuseTicksBesideCrosses(List<Sheet.Row> rows) {
        for (List<Integer> columns : List.of(ecuColumns, variantColumns)) {
            Function<Predicate<String>, Optional<String>> find = kind -> rows.stream()
                    .flatMap(row -> columns.stream()
                            .filter(column -> kind.test(Marks.of(row, column)))
                            .map(row.where()::cell))
                    .findFirst();
            find.apply(Marks::isTick)
                    .flatMap(tick -> find.apply(Marks::isCross))
                    .ifPresent(cross -> source.errors()
                            .add(
                                    cross,
                                    "beside ticks, a cross may mean yes or no",
                                    "Clear the crosses that mean no, and make the others ticks"));
        }
    }

    List<Integer> ecuColumns() {
        return ecuColumns;
    }

    List<Integer> variantColumns() {
        return variantColumns;
    }

    List<String> senders(Sheet.Row row) {
        return marked(row, ecuColumns, Marks::sends);
    }

    List<String> receivers(Sheet.Row row) {
        return marked(row, ecuColumns, Marks::receives);
    }

    List<String> variants(Sheet.Row row) {
        return marked(row, variantColumns, Marks::isMark);
    }

    void checkMarks(Sheet.Row row) {
        for (int column : ecuColumns) {
            String mark = Marks.of(row, column);
            if (!Marks.isMark(mark) && !Marks.isBlank(mark)) {
                source.errors()
                        .add(
                                row.where().cell(column),
                                Errors.quote(row.text(column)) + " is not a mark for the ECU " + header.title(column),
                                "Write s or Tx for the sender, r, Rx or x for a receiver, or nothing; or give --column \""
                                        + header.title(column) + "=ignore\"");
            }
        }
    }

    private List<String> marked(Sheet.Row row, List<Integer> columns, Predicate<String> isSuch) {
        return columns.isEmpty()
                ? List.of()
                : columns.stream()
                        .filter(column -> isSuch.test(Marks.of(row, column)))
                        .map(header::title)
                        .toList();
    }
}
