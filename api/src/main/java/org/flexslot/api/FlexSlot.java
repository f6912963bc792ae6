package org.flexslot.api;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flexslot.coordinator.RunListener;
import org.flexslot.coordinator.RunRequest;
import org.flexslot.coordinator.RunStatus;
import org.flexslot.engine.Engine;
import org.flexslot.engine.Request;
import org.flexslot.engine.SolveJob;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.InputFile;
import org.flexslot.formats.source.Settings;
import org.flexslot.formats.write.ResultFiles;
import org.flexslot.model.InputException;
import org.flexslot.model.result.Result;
import org.flexslot.solver.search.StopReason;

/**
 * Reads signals, and schedules them.
 *
 * <pre>{@code
 * FlexSlot car = FlexSlot.read(List.of(Path.of("car.dbc")), Map.of("payload", "32B"));
 * Solution solution = car.solve(SolveOptions.defaults(), progress -> System.out.println(progress.slots()));
 * solution.write(Path.of("out"));
 * }</pre>
 */
public final class FlexSlot {

    private final SolveJob job;
    private final List<Path> inputs;

    private FlexSlot(List<Path> files, Map<String, String> settings, Optional<Path> baselineFile) {

        Settings chosen = new Settings();
        try {
            settings.forEach((key, value) -> {
                if (!chosen.setLine(key + " = " + value, "the setting " + key)) {
                    throw new InputException("'" + key
                            + "' is not a setting. Use the keys of a settings file, such as cycle or payload.");
                }
            });
            inputs = InputFile.spelledOut(
                    Stream.concat(files.stream(), baselineFile.stream()).toList());
            Inputs.WithSchedule read = Inputs.readWith(baselineFile.stream().toList(), files, chosen);
            job = new SolveJob(new Request(read.input(), read.schedule(), Request.Options.DEFAULT));
        } catch (InputException e) {
            throw new BadInputException(e);
        }
    }

    /**
     * Reads files of any supported format as one network.
     *
     * @param settings the keys and values of a settings file, such as {@code "cycle"} or {@code "pin ESP"}
     * @throws BadInputException with the file, line and remedy of each fault
     */
    public static FlexSlot read(List<Path> files, Map<String, String> settings) {
        return new FlexSlot(files, settings, Optional.empty());
    }

    /** As {@link #read(List, Map)}, with an earlier schedule.json, FIBEX or ARXML file, or a folder of ARXML, whose positions are to be kept. */
    public static FlexSlot read(List<Path> files, Map<String, String> settings, Path baseline) {
        return new FlexSlot(files, settings, Optional.of(baseline));
    }

    /** Defaults taken, periods rounded, and signals left out. Show these to the user. */
    public List<String> warnings() {
        return job.warnings();
    }

    /**
     * Searches on worker threads of its own, and opens no port. Interrupting the calling thread ends the search with
     * the best schedule so far.
     *
     * @param listener called a few times a second, on a search thread; it must return quickly
     * @throws IllegalStateException if the search itself fails
     */
    public Solution solve(SolveOptions options, Consumer<Progress> listener) {
        RunListener relay = new RunListener() {
            @Override
            public void onStatus(RunStatus status) {
                listener.accept(new Progress(status));
            }
        };
        try (Engine engine = Engine.local(options.workers())) {
            SolveJob asked = job.with(options.asRequested());
            SolveJob.Run run = asked.run(new SolveJob.Surroundings(
                    engine, RunRequest.Staffing.LOCAL, System.nanoTime(), Optional.empty(), false, relay));
            Result result = run.result()
                    .filter(found -> run.outcome().reason() != StopReason.FAILED)
                    .orElseThrow(() -> new IllegalStateException(
                            "the search failed: " + run.outcome().failure()));
            return new Solution(result, () -> asked.outputs(run, EnumSet.allOf(ResultFiles.Output.class)), inputs);
        }
    }
}
