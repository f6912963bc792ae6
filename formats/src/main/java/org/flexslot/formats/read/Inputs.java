package org.flexslot.formats.read;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexslot.formats.arxml.ArxmlReader;
import org.flexslot.formats.arxml.ArxmlRelease;
import org.flexslot.formats.ctu.CtuReader;
import org.flexslot.formats.dbc.DbcReader;
import org.flexslot.formats.diff.Version;
import org.flexslot.formats.fibex.FibexReader;
import org.flexslot.formats.json.ScheduleJsonReader;
import org.flexslot.formats.source.InputFile;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.source.Source;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.formats.source.TextFile;
import org.flexslot.formats.table.CsvSheet;
import org.flexslot.formats.table.TableReader;
import org.flexslot.formats.table.XlsSheets;
import org.flexslot.formats.table.XlsxSheets;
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
        Source source = new Source(chosen);
        ArxmlReader arxml = new ArxmlReader(source);
        for (Path path : files) {
            try (InputFile file = InputFile.of(path)) {
                readInto(source, arxml, file);
            }
        }
        arxml.finish();
        String names = files.stream().map(Path::toString).collect(Collectors.joining(", "));
        Database database = new DatabaseAssembler(source, fallback).assemble(names);
        return new Reading(
                database,
                names,
                source.findings(),
                source.columns(),
                source.longNames(),
                ArxmlRelease.of(chosen.over(source.stated())));
    }

    /**
     * Reads any one file for a comparison. Settings apply only to what has no bus of its own, since they would otherwise
     * hide what differs.
     */
    public static Version readVersion(Path path, Settings chosen, Consumer<String> warn) {
        try (InputFile file = InputFile.of(path)) {
            TextFile text = TextFile.open(file, Optional.empty(), notice -> {});
            if (text.start().strip().startsWith("{")) {
                return Version.of(ScheduleJsonReader.read(text, Inputs::cluster).baseline());
            }
            boolean isXml = text.start().strip().startsWith("<");
            Source source = readAlone(file, isXml ? chosen.forOpening() : chosen);
            Database database = new DatabaseAssembler(source, new Settings()).assemble(path.toString());
            source.findings().warnings().forEach(warn);
            return Version.of(database);
        }
    }

    private static Source readAlone(InputFile file, Settings chosen) {
        Source source = new Source(chosen);
        ArxmlReader arxml = new ArxmlReader(source);
        readInto(source, arxml, file);
        arxml.finish();
        return source;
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
        try (InputFile file = InputFile.of(path)) {
            TextFile text = TextFile.open(file, Optional.empty(), notice -> {});
            if (!text.start().strip().startsWith("<")) {
                return ScheduleJsonReader.read(text, Inputs::cluster);
            }
            Source source = readAlone(file, chosen.forOpening());
            source.findings().gaps().throwIfAny();
            Database bus = new DatabaseAssembler(source, new Settings()).assemble(path.toString());
            return new StoredSchedule(Baseline.ofExport(bus, source.isOwnDesign()), source.stated(), Optional.empty());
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
