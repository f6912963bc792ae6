package org.flexslot.formats.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.flexslot.formats.source.Location;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.TextFile;

/** Reads separated text, with the separator under which a header appears. */
public final class CsvSheet {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int SAMPLE_CHARS = 1 << 16;

    private CsvSheet() {}

    public static Sheet read(TextFile file, Source source) {
        String text = file.readAll();
        String name = file.path().toString();
        String sample = text.substring(0, Math.min(text.length(), SAMPLE_CHARS));
        char best = ',';
        int bestScore = 0;
        for (char separator : SEPARATORS) {
            int score = sample.lines()
                    .limit(Header.SEARCHED_ROWS)
                    .mapToInt(line -> Header.score(
                            List.of(line.split(Pattern.quote(String.valueOf(separator)), -1)), source.chosen()))
                    .max()
                    .orElse(0);
            if (score > bestScore) {
                best = separator;
                bestScore = score;
            }
        }
        // Semicolons come from regions that write 1.000 for a thousand.
        return new Sheet(
                name,
                rows(name, text, best, source.problems()),
                best == ';' ? Quantities.Dot.AMBIGUOUS : Quantities.Dot.DECIMAL);
    }

    private static List<Sheet.Row> rows(String name, String text, char separator, Problems problems) {
        List<Sheet.Row> rows = new ArrayList<>();
        int line = 1;
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(separator != '\t' && text.contains(separator + " \""))
                .ofCsvRecord(text)) {
            for (CsvRecord record : reader) {
                line = (int) record.getStartingLineNumber();
                Sheet.Row row = new Sheet.Row(
                        Location.line(name, line),
                        record.getFields().stream().map(SafeCsv::unguard).toList());
                if (!row.isBlank() && rows.add(row) && rows.size() > Sheet.MOST_ROWS) {
                    throw problems.fatal(
                            row.where(),
                            "the table has more than the limit of " + Sheet.MOST_ROWS + " rows",
                            "Schedule fewer signals at once");
                }
            }
        } catch (CsvParseException | IOException e) {
            throw problems.fatal(
                    Location.line(name, line),
                    "the CSV cannot be read from here on",
                    "Check the quotes in the next row");
        }
        if (!rows.isEmpty() && endsInsideQuotes(text, rows.get(rows.size() - 1))) {
            throw problems.fatal(
                    Location.line(name, line),
                    "a quote is opened and never closed",
                    "Close it, or write a quote within a cell as \"\"");
        }
        return rows;
    }

    /** An open quote swallows the rest of the file into the last cell, rows and all. */
    private static boolean endsInsideQuotes(String text, Sheet.Row last) {
        return last.raw(last.cells().size() - 1).strip().lines().count() > 1
                && !text.stripTrailing().endsWith("\"");
    }
}
