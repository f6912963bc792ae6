package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.flexslot.formats.source.InputFile;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;

/** Collects a worksheet's cells from either kind of workbook. Rows count from 1, and columns from 0. */
final class SheetBuilder {
    private static final long MOST_CELLS = 64L << 20;

    private record Line(List<String> cells, BitSet typedAsText, BitSet struckOut) {}

    private final InputFile file;
    private final String name;
    private final NavigableMap<Integer, Line> lines = new TreeMap<>();
    private final Set<Integer> hiddenRows = new HashSet<>();
    private final BitSet hiddenColumns = new BitSet();
    private long cells;

    SheetBuilder(InputFile file, String sheet) {
        this.file = file;
        name = file + ", sheet " + Errors.quote(sheet);
    }

    static InputException tooLarge(InputFile file) {
        return new InputException(
                file
                        + ": the workbook unpacks to more than the limit of 512 MB, or than it claims. Save the signal sheet alone, or as CSV.");
    }

    void set(int row, int column, String text, boolean typedAsText) {
        if (text.isEmpty()) {
            return;
        }
        Line line = line(row);
        int missing = Math.max(0, column + 1 - line.cells().size());
        cells += 1 + missing;
        if (cells > MOST_CELLS) {
            throw tooLarge(file);
        }
        line.cells().addAll(Collections.nCopies(missing, ""));
        line.cells().set(column, text);
        line.typedAsText().set(column, typedAsText);
    }

    void strikeOut(int row, int column) {
        line(row).struckOut().set(column);
    }

    void hideRow(int row) {
        hiddenRows.add(row);
    }

    void hideColumn(int column) {
        hiddenColumns.set(column);
    }

    /** Repeats the first cell of a merged range in each of its rows. */
    void merge(int column, int firstRow, int lastRow) {
        Line top = lines.get(firstRow);
        if (top != null && column < top.cells().size() && lastRow > firstRow) {
            for (int row : lines.subMap(firstRow, false, lastRow, true).keySet()) {
                set(row, column, top.cells().get(column), top.typedAsText().get(column));
                line(row).struckOut().set(column, top.struckOut().get(column));
            }
        }
    }

    Sheet build(boolean hidden) {
        return new Sheet(
                name,
                lines.entrySet().stream()
                        .map(row -> new Sheet.Row(
                                new Location(name, row.getKey(), true),
                                row.getValue().cells(),
                                new Sheet.Look(
                                        hiddenRows.contains(row.getKey()),
                                        row.getValue().typedAsText()::get,
                                        row.getValue().struckOut()::get,
                                        hiddenColumns::get)))
                        .filter(row -> !row.isBlank())
                        .toList(),
                hidden);
    }

    private Line line(int row) {
        return lines.computeIfAbsent(row, number -> new Line(new ArrayList<>(), new BitSet(), new BitSet()));
    }
}
