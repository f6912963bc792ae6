package org.flexslot.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flexslot.engine.Validation;
import org.flexslot.formats.read.Inputs;
import org.flexslot.model.database.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "validate", description = "Check a schedule against the signals, and name each broken rule.")
final class ValidateCommand extends Subcommand {
    @Option(
            names = "--schedule",
            paramLabel = "FILE",
            description =
                    "A schedule.json, FIBEX or ARXML file; several or a folder for one ARXML system. Default: the schedule in the input.")
    List<Path> schedule = new ArrayList<>();

    @Mixin
    InputOptions input;

    @Override
    public Integer call() {
        Inputs.WithSchedule read = input.readWith(schedule);
        Validation result = Validation.of(read.input(), read.schedule());
        warn(result.warnings());
        result.faults().forEach(fault -> out().println(Names.clean(fault.toString())));
        out().println(
                        result.faults().isEmpty()
                                ? "valid: " + result.slots() + (result.slots() == 1 ? " slot" : " slots")
                                        + (result.bus().singleChannel() ? " on a single channel" : "") + ", protocol "
                                        + result.bus().protocol()
                                : "invalid: " + result.faults().size() + " fault(s)");
        printFigures(result.figures());
        return result.faults().isEmpty() ? ExitCode.DONE : ExitCode.FAULTS_FOUND;
    }
}
