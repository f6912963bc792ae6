package org.flexslot.cli;

import java.io.IOException;
import org.flexslot.formats.read.Reading;
import org.flexslot.model.InputException;
import org.flexslot.model.problem.Compiled;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "convert",
        description = {
            "Write any input as a signal table to edit, even one that lacks senders or cycle times.",
            "Signals without a cycle time get the period 'event'; give them one to schedule them."
        })
final class ConvertCommand extends Subcommand {
    @Mixin
    TableOutput output;

    @Mixin
    InputOptions input;

    @Override
    public Integer call() throws IOException {
        Reading reading = input.read();
        Preview preview = Preview.of(reading);
        warn(preview.warnings());
        output.write(
                reading.database(),
                () -> preview.compiled()
                        .map(Compiled::network)
                        .orElseThrow(() -> new InputException(
                                "CTU text needs a network that can be solved. Write a .csv file instead.")),
                this);
        return ExitCode.DONE;
    }
}
