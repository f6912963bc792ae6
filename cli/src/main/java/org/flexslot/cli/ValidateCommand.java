package org.flexslot.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.read.ScheduleMatcher;
import org.flexslot.formats.source.Names;
import org.flexslot.formats.source.StoredSchedule;
import org.flexslot.model.Bus;
import org.flexslot.model.BusTiming;
import org.flexslot.model.Fault;
import org.flexslot.model.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "validate", description = "Check a schedule against the signals, and name each broken rule.")
final class ValidateCommand extends Subcommand {
    @Option(
            names = "--schedule",
            paramLabel = "FILE",
            description = "A schedule.json or FIBEX file. Default: the schedule in FIBEX input.")
    @Nullable
    Path scheduleFile;

    @Mixin
    InputOptions input;

    @Override
    public Integer call() {
        Optional<StoredSchedule> given = Optional.ofNullable(scheduleFile).map(Inputs::readSchedule);
        LoadedInput loaded = input.read(given);
        StoredSchedule schedule = given.or(loaded::existing)
                .orElseThrow(() ->
                        new InputException("the input holds no schedule. Name one with --schedule schedule.json."));
        warn(loaded.warnings());
        Bus bus = loaded.network().bus();
        List<Fault> faults = new ScheduleMatcher(loaded.network(), schedule).faults();
        faults.forEach(fault -> out().println(Names.clean(fault.toString())));
        if (!new BusTiming(bus, schedule.slots()).fits()) {
            warn(List.of(schedule.slots() + " slots do not fit the cycle, which holds "
                    + new BusTiming(bus, 0).slotCapacity()));
        }
        out().println(
                        faults.isEmpty()
                                ? "valid: " + schedule.slots() + (schedule.slots() == 1 ? " slot" : " slots")
                                        + (bus.singleChannel() ? " on a single channel" : "") + ", protocol "
                                        + bus.protocol()
                                : "invalid: " + faults.size() + " fault(s)");
        return faults.isEmpty() ? ExitCode.DONE : ExitCode.FAULTS_FOUND;
    }
}
