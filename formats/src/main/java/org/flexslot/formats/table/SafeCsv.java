package org.flexslot.formats.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** CSV that a spreadsheet opens without running anything. */
public final class SafeCsv {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private SafeCsv() {}

    /** Excel needs a byte-order mark to read UTF-8, and scripts prefer none; so only text beyond ASCII gets one. */
    public static CsvWriter writer(OutputStream out, char separator, Stream<String> texts) throws IOException {
        if (texts.anyMatch(text -> text.chars().anyMatch(c -> c > 127))) {
            out.write("\uFEFF".getBytes(StandardCharsets.UTF_8));
        }
        // With another comment character, a first cell that starts with # needs no quotes.
        return CsvWriter.builder()
                .fieldSeparator(separator)
                .lineDelimiter(LineDelimiter.LF)
                .commentCharacter('\0')
                .build(out);
    }

    /** Puts an apostrophe before text that a spreadsheet would take for a formula. */
    public static String guard(String text) {
        return needsGuard(text) ? "'" + text : text;
    }

    static String unguard(String cell) {
        return cell.startsWith("'") && needsGuard(cell) ? cell.substring(1) : cell;
    }

    private static boolean needsGuard(String text) {
        int at = 0;
        while (at < text.length() && text.charAt(at) == '\'') {
            at++;
        }
        return at < text.length() && FORMULA_STARTS.indexOf(text.charAt(at)) >= 0;
    }
}
