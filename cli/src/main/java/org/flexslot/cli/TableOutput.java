package org.flexslot.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.flexslot.formats.ctu.CtuWriter;
import org.flexslot.formats.table.TableWriter;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.model.InputException;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Names;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.compile.Decompiler;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a database is written, and in which format. */
final class TableOutput {
    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "A .csv, .tsv or .xlsx signal table, or .txt for CTU text. Default: CSV on standard output.")
    @Nullable
    Path file;

    /** CTU text holds only what is scheduled, in whole cycles, so it asks for the compiled network. */
    void write(Database database, Supplier<Network> compiled, Subcommand command) throws IOException {
        String name = file == null ? ".csv" : Names.fold(file.toString());
        String format = name.substring(name.lastIndexOf('.') + 1);
        Database written = format.equals("txt") ? Decompiler.database(compiled.get()) : database;
        TableWriter table = new TableWriter(written);
        AtomicFile.Content content = switch (format) {
            case "csv" -> stream -> table.writeCsv(stream, ',');
            case "tsv" -> stream -> table.writeCsv(stream, '\t');
            case "xlsx" -> table::writeXlsx;
            case "txt" -> stream -> CtuWriter.write(written, stream);
            default ->
                throw new InputException(file + ": the ending does not name a format. Use .csv, .tsv, .xlsx or .txt.");
        };
        command.warn(
                format.equals("txt")
                        ? List.of(
                                "CTU text holds the scheduled signals alone, with their times rounded to cycles. It has no"
                                        + " place for the names of ECUs and variants, pins, messages or codings.")
                        : table.dropped());
        if (file == null) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            content.writeTo(bytes);
            command.out().print(bytes.toString(StandardCharsets.UTF_8));
        } else {
            AtomicFile.write(file, content);
            command.err().println("wrote " + written.signals().size() + " signals to " + file);
        }
    }
}
