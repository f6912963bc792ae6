package org.flexslot.formats.table;

import java.util.List;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Quantities;

/** The rows of a CSV file or worksheet that are not blank. */
public record Sheet(String name, List<Row> rows, Quantities.Dot dot) {
    /** As many as a worksheet can have. */
    static final int MOST_ROWS = 1 << 20;

    public record Row(Location where, List<String> cells) {
        /** The cell as it is, line breaks included; empty beyond the row's end, and for column -1. */
        String raw(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }

        String text(int column) {
            return Names.clean(raw(column));
        }

        long filledCells() {
            return cells.stream().filter(cell -> !Names.clean(cell).isEmpty()).count();
        }

        boolean isBlank() {
            return cells.stream().allMatch(cell -> Names.clean(cell).isEmpty());
        }
    }
}
