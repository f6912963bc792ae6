package org.flexslot.formats.table;

import java.util.List;
import java.util.function.IntPredicate;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Names;

/** The rows of a CSV file or worksheet that are not blank. */
public record Sheet(String name, List<Row> rows, boolean hidden) {
    /** As many as a worksheet can have. */
    static final int MOST_ROWS = 1 << 20;

    /**
     * What a row shows beyond its text. The predicates take a column.
     *
     * @param regional whether a cell was typed in some region's way, so that 1.000 may be a thousand
     */
    public record Look(boolean hidden, IntPredicate regional, IntPredicate struckOut, IntPredicate hiddenColumn) {
        static final Look PLAIN = new Look(false, column -> false, column -> false, column -> false);
        static final Look REGIONAL = new Look(false, column -> true, column -> false, column -> false);
    }

    public record Row(Location where, List<String> cells, Look look) {
        /** The cell as it is, line breaks included; empty beyond the row's end, and for column -1. */
        String raw(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }

        String text(int column) {
            return Names.clean(raw(column));
        }

        Quantities.Dot dot(int column) {
            return column >= 0 && look.regional().test(column) ? Quantities.Dot.AMBIGUOUS : Quantities.Dot.DECIMAL;
        }

        boolean isStruckOut(int column) {
            return column >= 0 && look.struckOut().test(column) && !text(column).isEmpty();
        }

        List<String> filledCells() {
            return cells.stream()
                    .map(Names::clean)
                    .filter(cell -> !cell.isEmpty())
                    .toList();
        }

        boolean isBlank() {
            return cells.stream().allMatch(cell -> Names.clean(cell).isEmpty());
        }
    }
}
