package org.flexslot.cli;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.flexslot.formats.diff.Difference;
import org.flexslot.formats.read.Inputs;
import org.flexslot.model.database.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "diff",
        description =
                "List the ECUs and PDUs that differ between two schedules or databases, and say which ECUs need new software.")
final class DiffCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "OLD", description = "A schedule.json, or any input file.")
    Path older;

    @Parameters(index = "1", paramLabel = "NEW", description = "Likewise.")
    Path newer;

    @Option(names = "--details", description = "Also list every single difference.")
    boolean details;

    @Mixin
    SettingOptions settings;

    @Override
    public Integer call() {
        Set<String> warnings = new LinkedHashSet<>();
        Difference difference = Difference.between(
                Inputs.readVersion(older, settings.chosen(), warnings::add),
                Inputs.readVersion(newer, settings.chosen(), warnings::add));
        warnings.addAll(difference.caveats());
        warn(List.copyOf(warnings));
        if (difference.isEmpty()) {
            out().println("no differences");
            return ExitCode.DONE;
        }
        difference.overview().forEach(line -> out().println(Names.clean(line)));
        if (details) {
            out().println();
            difference.details().forEach(line -> out().println(Names.clean(line)));
        } else {
            out().println("(--details lists every difference.)");
        }
        out().println(difference.details().size() + " difference(s). New software for: "
                + (difference.nodes().isEmpty() ? "no ECU" : String.join(", ", difference.nodes())));
        return ExitCode.DONE;
    }
}
