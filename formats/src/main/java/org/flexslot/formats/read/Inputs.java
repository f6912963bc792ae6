package org.flexslot.formats.read;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.formats.arxml.ArxmlReader;
import org.flexslot.formats.arxml.ArxmlRelease;
import org.flexslot.formats.arxml.ArxmlSchema;
import org.flexslot.formats.arxml.ParsedSystem;
import org.flexslot.formats.ctu.CtuReader;
import org.flexslot.formats.dbc.DbcReader;
import org.flexslot.formats.diff.Version;
import org.flexslot.formats.extend.Unread;
import org.flexslot.formats.fibex.FibexReader;
import org.flexslot.formats.fibex.FibexSchema;
import org.flexslot.formats.json.ScheduleJsonReader;
import org.flexslot.formats.source.InputFile;
import org.flexslot.formats.source.Original;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.table.CsvSheet;
import org.flexslot.formats.table.TableReader;
import org.flexslot.formats.table.XlsSheets;
import org.flexslot.formats.table.XlsxSheets;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Baseline;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Errors;
import org.flexslot.model.database.Names;

/** Reads input files of any format, and merges them into one database. */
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
    public static Reading read(List<Path> files, Settings chosen, Settings fallback) {
        return read(files, new Source(chosen), fallback, new ParsedSystem());
    }

    /** An input, and the schedule that it is to keep or be judged by. */
    public record WithSchedule(Reading input, Optional<StoredSchedule> schedule) {}

    /**
     * Where neither the user nor the files say anything, the settings that the schedule was made for hold.
     *
     * @param scheduleFiles none, one, or those of an ARXML system
     */
    public static WithSchedule readWith(List<Path> scheduleFiles, List<Path> files, Settings chosen) {
        ParsedSystem parsed = new ParsedSystem();
        Optional<StoredSchedule> schedule = scheduleFiles.isEmpty()
                ? Optional.empty()
                : Optional.of(readSchedule(scheduleFiles, files, chosen, parsed));
        List<Path> kept = schedule.stream()
                .flatMap(stored -> stored.originals().stream())
                .map(original -> original.text().path())
                .toList();
        return new WithSchedule(
                read(
                        files,
                        new Source(chosen, kept),
                        schedule.map(StoredSchedule::settings).orElseGet(Settings::new),
                        parsed),
                schedule);
    }

    private static Reading read(List<Path> files, Source source, Settings fallback, ParsedSystem parsed) {
        List<Path> paths = InputFile.spelledOut(files);
        parsed.keepIfAmong(paths);
        readAll(paths, source, parsed);
        String names = namesOf(files);
        Database database = new DatabaseAssembler(source, fallback).assemble(names);
        return new Reading(
                database,
                names,
                source.findings(),
                source.columns(),
                source.longNames(),
                ArxmlRelease.of(source.chosen().over(source.stated())));
    }

    private static String namesOf(List<Path> files) {
        return files.stream().map(Path::toString).collect(Collectors.joining(", "));
    }

    private static Source readAll(List<Path> files, Source source, ParsedSystem parsed) {
        return readOpen(files, open -> readFrom(open, source, parsed));
    }

    /** A pipe can be opened only once. */
    private static <T> T readOpen(List<Path> paths, Function<List<InputFile>, T> reader) {
        List<InputFile> files = new ArrayList<>();
        try {
            paths.forEach(path -> files.add(InputFile.of(path)));
            return reader.apply(files);
        } finally {
            files.forEach(InputFile::close);
        }
    }

    private static Source readFrom(List<InputFile> files, Source source, ParsedSystem parsed) {
        ArxmlReader arxml = new ArxmlReader(source, parsed);
        files.forEach(file -> readInto(source, arxml, file));
        arxml.finish();
        return source;
    }

    private static TextFile peek(InputFile file) {
        return TextFile.open(file, Optional.empty(), notice -> {});
    }

    /**
     * Reads any one file, or a folder of ARXML, for a comparison. Settings apply only to what has no bus of its own, since they
     * would otherwise hide what differs.
     */
    public static Version readVersion(Path path, Settings chosen, Consumer<String> warn) {
        return readOpen(InputFile.spelledOut(List.of(path)), files -> {
            TextFile text = peek(files.get(0));
            if (text.start().strip().startsWith("{")) {
                return Version.of(ScheduleJsonReader.read(text, Inputs::cluster).baseline());
            }
            boolean isXml = text.start().strip().startsWith("<");
            Source source = readFrom(files, new Source(isXml ? chosen.forOpening() : chosen), new ParsedSystem());
            Database database = new DatabaseAssembler(source, new Settings()).assemble(path.toString());
            source.findings().warnings().forEach(warn);
            return isXml ? Version.of(database).with(unread(source.originals())) : Version.of(database);
        });
    }

    /** What these files hold beyond what is read. */
    public static Unread unread(List<Original> originals) {
        Unread unread = new Unread();
        originals.forEach(file -> unread.count(
                file.text(), file.format() == Original.Format.ARXML ? ArxmlSchema.VOCABULARY : FibexSchema.VOCABULARY));
        return unread;
    }

    /** The cluster that these settings describe. */
    public static Cluster cluster(Settings settings) {
        return new ClusterSettings(settings, new Source(settings)).cluster();
    }

    /**
     * Reads schedule.json, or the schedule in a FIBEX or ARXML file.
     *
     * @param chosen says which cluster and encoding to take
     */
    public static StoredSchedule readSchedule(Path path, Settings chosen) {
        return readSchedule(List.of(path), List.of(), chosen, new ParsedSystem());
    }

    /**
     * The same for the files of one ARXML system.
     *
     * @param inputs if the schedule is among them and lacks something, their other ARXML files complete it
     */
    private static StoredSchedule readSchedule(
            List<Path> paths, List<Path> inputs, Settings chosen, ParsedSystem parsed) {
        List<Path> named = InputFile.spelledOut(paths).stream().distinct().toList();
        List<Path> others = InputFile.spelledOut(inputs).stream()
                .filter(input -> Names.fold(input.toString()).endsWith(".arxml"))
                .toList();
        boolean mayBeCompleted = others.size() > named.size() && others.containsAll(named);
        return readOpen(named, files -> {
            TextFile text = peek(files.get(0));
            if (files.size() > 1 && !files.stream().allMatch(file -> ArxmlReader.recognises(peek(file)))) {
                throw new Errors()
                        .fatal(
                                namesOf(named),
                                "only an ARXML system can be in several files",
                                "Give one schedule.json or FIBEX file");
            } else if (!text.start().strip().startsWith("<")) {
                return ScheduleJsonReader.read(text, Inputs::cluster);
            }
            Source source = mayBeCompleted
                    ? readWhole(files, others, chosen.forOpening(), parsed)
                    : readFrom(files, new Source(chosen.forOpening(), named), parsed);
            source.findings().gaps().throwIfAny();
            Database bus = new DatabaseAssembler(source, new Settings()).assemble(namesOf(named));
            return new StoredSchedule(
                    Baseline.ofExport(bus, source.isOwnDesign()),
                    source.stated(),
                    Optional.empty(),
                    source.originals());
        });
    }

    private static Source readWhole(List<InputFile> part, List<Path> all, Settings chosen, ParsedSystem parsed) {
        try {
            Source source = readFrom(part, new Source(chosen), new ParsedSystem());
            return source.isIncomplete() ? readAll(all, new Source(chosen), parsed) : source;
        } catch (InputException e) {
            // The part may lack the cluster itself. Any other error comes again.
            return readAll(all, new Source(chosen), parsed);
        }
    }

    private static void readInto(Source source, ArxmlReader arxml, InputFile file) {
        String magic = new String(file.head(), StandardCharsets.ISO_8859_1);
        if (magic.startsWith("PK\3\4")) {
            TableReader.read(XlsxSheets.read(file), source);
            return;
        } else if (magic.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            TableReader.read(XlsSheets.read(file), source);
            return;
        }
        TextFile text =
                TextFile.open(file, source.chosen().get(Settings.Key.ENCODING).map(Inputs::charset), source::notice);
        String start = text.start().strip();
        String name = Names.fold(file.toString());
        if (start.isEmpty() && text.readAll().isBlank()) {
            throw source.errors()
                    .fatal(file, "the file is empty", "Give a signal table, a DBC, FIBEX, ARXML or CTU text file");
        } else if (isBinary(start) || start.startsWith("{")) {
            throw source.errors()
                    .fatal(
                            file,
                            "this is not a signal table, a DBC, FIBEX, ARXML or CTU text file",
                            "Give one of those; a schedule.json goes after --schedule or --baseline");
        } else if (ArxmlReader.recognises(text)) {
            arxml.add(text);
        } else if (start.startsWith("<")) {
            FibexReader.read(text, source);
        } else if (name.endsWith(".dbc")
                || (!name.matches(".*\\.[ct]sv") && DBC.matcher(start).find())) {
            DbcReader.read(text, source);
        } else if (CTU.matcher(start).lookingAt()) {
            CtuReader.read(text, source);
        } else {
            TableReader.read(List.of(CsvSheet.read(text, source)), source);
        }
    }

    private static Charset charset(Settings.Entry entry) {
        try {
            // Java takes these two for IBM's code pages, and their users mean Microsoft's.
            return Charset.forName(Map.of("cp932", "windows-31j", "cp949", "x-windows-949")
                    .getOrDefault(Names.fold(entry.value()), entry.value()));
        } catch (IllegalArgumentException e) {
            throw new Errors()
                    .fatal(
                            entry.where(),
                            Errors.quote(entry.value()) + " is not a known encoding",
                            "Use a name such as UTF-8, windows-1252, GBK or Shift_JIS");
        }
    }

    /** Text may hold a stray NUL, but not many control characters. */
    private static boolean isBinary(String start) {
        return start.chars().filter(c -> c < '\t').count() > 1 + start.length() / 100;
    }
}
