package org.flexslot.formats.read;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.formats.fibex.FibexReader;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.Problems;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.table.CsvSheet;
import org.flexslot.formats.table.TableReader;
import org.flexslot.formats.table.XlsxSheets;
import org.flexslot.model.Bus;

/** Reads input files of any format, and merges them into one network. */
public final class Inputs {
    private static final Pattern CTU = Pattern.compile("\\s*(?:[-+]?\\d+(?:\\s+|$)){2}");
    private static final Pattern DBC = Pattern.compile("(?m)^\\s*(VERSION\\s*\"|NS_\\s*:|BU_\\s*:|BO_\\s+\\d)");

    private Inputs() {}

    /**
     * Reads the files, telling their formats by content.
     *
     * @param chosen overrides what the files say
     * @param fallback holds where neither the user nor the files say anything
     */
    public static LoadedInput read(List<Path> files, Settings chosen, Settings fallback) {
        Source source = new Source(chosen);
        for (Path file : files) {
            readInto(source, file);
        }
        return new NetworkAssembler(
                        source, fallback, files.stream().map(Path::toString).collect(Collectors.joining(", ")))
                .assemble();
    }

    /** The bus that these settings describe. */
    public static Bus bus(Settings settings) {
        return new BusSettings(settings, new Source(settings)).resolve(List.of());
    }

    /** Reads schedule.json, or the schedule in a FIBEX file. */
    public static StoredSchedule readSchedule(Path file) {
        TextFile text = TextFile.open(file, Optional.empty(), notice -> {});
        if (!text.start().strip().startsWith("<")) {
            return ScheduleJsonReader.read(text);
        }
        Source source = new Source(new Settings());
        FibexReader.read(text, source);
        source.problems().throwIfAny();
        return source.schedules().get(0);
    }

    private static void readInto(Source source, Path file) {
        String magic = new String(TextFile.head(file), StandardCharsets.ISO_8859_1);
        if (magic.startsWith("PK\3\4")) {
            TableReader.read(XlsxSheets.read(file), source);
            return;
        }
        if (magic.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            throw source.problems()
                    .fatal(
                            file,
                            "this is an old .xls workbook, or one with a password",
                            "Save it as .xlsx without a password, or as CSV");
        }
        TextFile text =
                TextFile.open(file, source.chosen().get(Settings.Key.ENCODING).map(Inputs::charset), source::notice);
        String start = text.start().strip();
        if (start.isEmpty() && text.readAll().isBlank()) {
            throw source.problems()
                    .fatal(file, "the file is empty", "Give a signal table, a DBC, FIBEX or CTU text file");
        } else if (isBinary(start) || start.startsWith("{")) {
            throw source.problems()
                    .fatal(
                            file,
                            "this is not a signal table, a DBC, FIBEX or CTU text file",
                            "Give one of those; a schedule.json goes after --schedule or --baseline");
        } else if (start.startsWith("<")) {
            FibexReader.read(text, source);
        } else if (Names.fold(file.toString()).endsWith(".dbc")
                || DBC.matcher(start).find()) {
            DbcReader.read(text, source);
        } else if (CTU.matcher(start).lookingAt()) {
            CtuReader.read(text, source);
        } else {
            TableReader.read(List.of(CsvSheet.read(text, source)), source);
        }
    }

    private static Charset charset(Settings.Entry entry) {
        try {
            return Charset.forName(entry.value());
        } catch (IllegalArgumentException e) {
            throw new Problems()
                    .fatal(
                            entry.where(),
                            Problems.quote(entry.value()) + " is not a known encoding",
                            "Use a name such as UTF-8, windows-1252, GBK or Shift_JIS");
        }
    }

    /** Text may hold a stray NUL, but not many control characters. */
    private static boolean isBinary(String start) {
        return start.chars().filter(c -> c < '\t').count() > 1 + start.length() / 100;
    }
}
