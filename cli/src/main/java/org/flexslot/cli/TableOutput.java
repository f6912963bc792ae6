package org.flexslot.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.formats.write.CtuWriter;
import org.flexslot.formats.write.TableWriter;
import org.flexslot.model.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a network is written, and in which format. */
final class TableOutput {
    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "A .csv, .tsv or .xlsx signal table, or .txt for CTU text. Default: CSV on standard output.")
    @Nullable
    Path file;

    void write(LoadedInput input, PrintWriter out, PrintWriter err) throws IOException {
        TableWriter table = new TableWriter(input);
        if (file == null) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            table.writeCsv(bytes, ',');
            out.print(bytes.toString(StandardCharsets.UTF_8));
            return;
        }
        String name = Names.fold(file.toString());
        AtomicFile.write(
                file,
                switch (name.substring(name.lastIndexOf('.') + 1)) {
                    case "csv" -> stream -> table.writeCsv(stream, ',');
                    case "tsv" -> stream -> table.writeCsv(stream, '\t');
                    case "xlsx" -> table::writeXlsx;
                    case "txt" -> stream -> CtuWriter.write(input.network(), stream);
                    default ->
                        throw new InputException(
                                file + ": the ending does not name a format. Use .csv, .tsv, .xlsx or .txt.");
                });
        err.println("wrote " + input.network().transmissions().size() + " signals to " + file);
    }
}
