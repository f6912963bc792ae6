package org.flexslot.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;

/** Finds the signal tables among sheets: their settings lines, their header, and their rows. */
public final class TableReader {
    private TableReader() {}

    public static void read(List<Sheet> sheets, Source source) {
        List<String> passedOver = new ArrayList<>();
        Problems nearest = new Problems();
        for (Sheet sheet : sheets) {
            Problems unfit = new Problems();
            if (!read(sheet, source, unfit) && !sheet.rows().isEmpty()) {
                passedOver.add(sheet.name());
                nearest = nearest.count() == 0 ? unfit : nearest;
            }
        }
        if (passedOver.size()
                == sheets.stream().filter(sheet -> !sheet.rows().isEmpty()).count()) {
            nearest.throwIfAny();
            throw source.problems()
                    .fatal(
                            sheets.isEmpty() ? "the workbook" : sheets.get(0).name(),
                            "no header row was found",
                            "A signal table starts with: signal,sender,bits,period_ms. Map other headers with --column \"HEADER=signal\"");
        }
        passedOver.forEach(
                name -> source.notice(name + " has no signal, length and period columns, and was passed over"));
    }

    /** Returns whether the sheet is a signal table. If it nearly is, {@code unfit} says what it lacks. */
    private static boolean read(Sheet sheet, Source source, Problems unfit) {
        int headerRow = findHeader(sheet, source.chosen());
        if (headerRow < 0) {
            return false;
        }
        Header header = new Header(sheet.rows().get(headerRow), source.chosen(), unfit);
        boolean complete = Stream.of(Field.SIGNAL, Field.BITS, Field.PERIOD).allMatch(header::has);
        List<Sheet.Row> rows = new ArrayList<>();
        for (int i = 0; i < sheet.rows().size(); i++) {
            Sheet.Row row = sheet.rows().get(i);
            if (i < headerRow) {
                takeSetting(row, source);
            } else if (i > headerRow
                    && !row.cells().equals(header.row().cells())
                    && !(i == headerRow + 1 && header.takeUnits(row))) {
                rows.add(row);
            }
        }
        Matrix matrix = new Matrix(header, rows, source.problems());
        for (Field field : List.of(Field.SIGNAL, Field.SENDER, Field.BITS, Field.PERIOD)) {
            if (!header.has(field)
                    && (field != Field.SENDER
                            || rows.stream().allMatch(row -> matrix.senders(row).isEmpty()))) {
                unfit.add(
                        header.row().where(),
                        "there is no " + field + " column among "
                                + Problems.some(header.row().cells().stream()
                                        .map(Problems::quote)
                                        .toList())
                                + (field == Field.SENDER ? ", and no ECU column marks a sender with s or Tx" : ""),
                        "Add one, or name it with --column \"HEADER=" + field + "\"");
            }
        }
        if (complete) {
            unfit.throwIfAny();
            new SignalRows(header, matrix, sheet.dot(), source).read(rows);
        }
        return complete;
    }

    /** The first of the rows that name the most core columns, and at least two. */
    private static int findHeader(Sheet sheet, Settings settings) {
        int best = -1;
        int bestScore = 1;
        for (int i = 0; i < Math.min(sheet.rows().size(), Header.SEARCHED_ROWS) && bestScore < 3; i++) {
            int score = Header.score(sheet.rows().get(i).cells(), settings);
            if (score > bestScore) {
                best = i;
                bestScore = score;
            }
        }
        return best;
    }

    /** A spreadsheet may have split the line at its commas; a cell that stands apart is something else. */
    private static void takeSetting(Sheet.Row row, Source source) {
        String line = row.cells().stream()
                .map(Names::clean)
                .dropWhile(String::isEmpty)
                .takeWhile(cell -> !cell.isEmpty())
                .collect(Collectors.joining(","));
        if (line.startsWith("#") && !source.stated().setLine(line.substring(1), row.where()) && line.contains("=")) {
            source.notice(row.where() + ": " + Problems.quote(line) + " is not a setting, and is taken as a comment");
        }
    }
}
