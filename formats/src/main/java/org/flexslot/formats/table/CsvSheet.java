package org.flexslot.formats.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.TextFile;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Location;

/** Reads separated text, with the separator under which a header appears. */
public final class CsvSheet {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int SAMPLE_CHARS = 1 << 16;

    private CsvSheet() {}

    public static Sheet read(TextFile file, Source source) {
        String text = file.readAll();
        String name = file.path().toString();
        char separator = separator(text.substring(0, Math.min(text.length(), SAMPLE_CHARS)), source.chosen());
        return new Sheet(name, rows(name, text, separator, source.errors()), false);
    }

    /** Tries the most frequent first, since that is nearly always the one. */
    private static char separator(String sample, Settings settings) {
        char best = ',';
        int bestScore = 0;
        for (char separator : SEPARATORS.stream()
                .sorted(Comparator.comparingInt(
                        c -> sample.replace(c.toString(), "").length()))
                .toList()) {
            try (CsvReader<CsvRecord> reader = reader(sample, separator)) {
                Iterator<CsvRecord> records = reader.iterator();
                for (int row = 0; row < Header.SEARCHED_ROWS && bestScore < Header.ENOUGH && records.hasNext(); row++) {
                    int score = Header.score(records.next().getFields(), settings);
                    best = score > bestScore ? separator : best;
                    bestScore = Math.max(score, bestScore);
                }
            } catch (CsvParseException | IOException e) {
                // With another separator than the file's, quotes stand in odd places.
            }
        }
        return best;
    }

    private static CsvReader<CsvRecord> reader(String text, char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(separator != '\t' && text.contains(separator + " \""))
                .ofCsvRecord(text);
    }

    private static List<Sheet.Row> rows(String name, String text, char separator, Errors errors) {
        List<Sheet.Row> rows = new ArrayList<>();
        int line = 1;
        try (CsvReader<CsvRecord> reader = reader(text, separator)) {
            for (CsvRecord record : reader) {
                line = (int) record.getStartingLineNumber();
                Sheet.Row row = new Sheet.Row(
                        Location.line(name, line),
                        record.getFields().stream().map(SafeCsv::unguard).toList(),
                        // Semicolons come from regions that write 1.000 for a thousand.
                        separator == ';' ? Sheet.Look.REGIONAL : Sheet.Look.PLAIN);
                if (!row.isBlank() && rows.add(row) && rows.size() > Sheet.MOST_ROWS) {
                    throw errors.fatal(
                            row.where(),
                            "the table has more than the limit of " + Sheet.MOST_ROWS + " rows",
                            "Schedule fewer signals at once");
                }
            }
        } catch (CsvParseException | IOException e) {
            throw errors.fatal(
                    Location.line(name, line),
                    "the CSV cannot be read from here on",
                    "Check the quotes in the next row");
        }
        if (!rows.isEmpty() && endsInsideQuotes(text, rows.get(rows.size() - 1))) {
            throw errors.fatal(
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
