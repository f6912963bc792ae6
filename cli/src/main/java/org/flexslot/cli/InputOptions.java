package org.flexslot.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.engine.Request;
import org.flexslot.engine.SolveJob;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.read.Reading;
import org.flexslot.model.problem.Compiled;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The input files, and the flags that describe the bus and the ECUs. */
final class InputOptions {
    @Parameters(
            paramLabel = "INPUT",
            arity = "1..*",
            description =
                    "Signal tables (CSV, TSV, xlsx, xls), DBC, FIBEX, ARXML or CTU text. Several merge into one network.")
    List<Path> files = List.of();

    @Mixin
    SettingOptions settings;

    Inputs.WithSchedule readWith(List<Path> schedule) {
        return Inputs.readWith(schedule, files, settings.chosen());
    }

    /** Every file that the command reads through these options. */
    List<Path> paths() {
        return Stream.concat(files.stream(), Stream.ofNullable(settings.settingsFile))
                .toList();
    }

    Compiled compile() {
        return new SolveJob(Request.of(read())).compiled();
    }

    Reading read() {
        return readWith(List.of()).input();
    }
}
