package org.flexslot.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexslot.formats.diff.Facts;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Names;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "diff",
        description = "List what differs between two schedules or databases, and which ECUs need new software.")
final class DiffCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "OLD", description = "A schedule.json, or any input file.")
    Path older;

    @Parameters(index = "1", paramLabel = "NEW", description = "Likewise.")
    Path newer;

    @Option(names = "--cluster", paramLabel = "NAME", description = "The cluster to read from files that have several.")
    @Nullable
    String cluster;

    @Override
    public Integer call() {
        Settings chosen = new Settings();
        InputOptions.set(chosen, Settings.Key.CLUSTER, cluster);
        boolean onlySchedules = Stream.of(older, newer).anyMatch(Inputs::isScheduleJson);
        Function<Path, Facts> facts = file -> onlySchedules
                ? Facts.ofSchedule(Inputs.readSchedule(file, chosen).baseline())
                : Facts.of(Inputs.read(List.of(file), chosen, new Settings()).database());
        Facts.Difference difference = facts.apply(older).to(facts.apply(newer));
        difference.lines().forEach(line -> out().println(Names.clean(line)));
        if (difference.lines().isEmpty()) {
            out().println("no differences");
        } else {
            out().println(difference.lines().size() + " difference(s). New software for: "
                    + String.join(", ", difference.nodes())
                    + (onlySchedules ? ", and the receivers of those signals, which schedule.json does not name" : ""));
        }
        return ExitCode.DONE;
    }
}
