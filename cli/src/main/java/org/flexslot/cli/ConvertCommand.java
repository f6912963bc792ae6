package org.flexslot.cli;

import java.io.IOException;
import org.flexslot.formats.read.LoadedInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "convert",
        description = {
            "Write any input as a signal table to edit.",
            "Signals without a cycle time get the period 'event'; give them one to schedule them."
        })
final class ConvertCommand extends Subcommand {
    @Mixin
    TableOutput output;

    @Mixin
    InputOptions input;

    @Override
    public Integer call() throws IOException {
        LoadedInput loaded = input.read();
        warn(loaded.warnings());
        output.write(loaded, out(), err());
        return ExitCode.DONE;
    }
}
