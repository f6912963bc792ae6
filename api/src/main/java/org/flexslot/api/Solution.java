package org.flexslot.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.engine.SolveJob;
import org.flexslot.formats.report.Summary;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.formats.write.OutputFolder;
import org.flexslot.model.InputException;
import org.flexslot.model.result.Result;
import org.jspecify.annotations.Nullable;

/** A valid schedule, and how good it is. */
public final class Solution {
    private final Result result;
    private final Supplier<SolveJob.Outputs> contents;

    private final List<Path> inputs;
    private SolveJob.@Nullable Outputs outputs;

    Solution(Result result, Supplier<SolveJob.Outputs> contents, List<Path> inputs) {
        this.inputs = inputs;
        this.result = result;
        this.contents = contents;
    }

    private synchronized SolveJob.Outputs outputs() {
        if (outputs == null) {
            outputs = contents.get();
        }
        return outputs;
    }

    /** The highest slot id in use. */
    public int slots() {
        return result.slots();
    }

    /** No schedule has fewer slots; with a baseline, none that keeps it. */
    public int lowerBound() {
        return result.bound().slots();
    }

    /** Whether no schedule has fewer slots. That says nothing of buffers or events: see {@link #fits()}. */
    public boolean isOptimal() {
        return result.isOptimal();
    }

    /** Whether the static segment fits the cycle and FlexRay's 1023 slot ids, and the schedule keeps every deadline and the profile's limits. */
    public boolean fits() {
        return result.fits();
    }

    /** The result, its proof and any warnings, in a few lines for people. The wording may change. */
    public String summary() {
        Summary summary = new Summary(result);
        return Stream.of(
                        List.of(summary.headline(), summary.proof()),
                        summary.obstacles().stream().toList(),
                        summary.warnings(),
                        result.comparison().isPresent() ? outputs().warnings() : List.<String>of(),
                        summary.misfit().stream().toList())
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }

    /**
     * Writes schedule.json, schedule.csv, latency.csv, FIBEX, with PDUs ARXML, report.html, run.json and for another tool's baseline extended/ into a folder, which it creates. Earlier results move to previous/, and other files of those names to kept/.
     *
     * @throws IOException if they cannot be written; earlier files then stay as they were
     */
    public void write(Path folder) throws IOException {
        try (OutputFolder output = OutputFolder.open(folder, inputs, warning -> {})) {
            Map<String, AtomicFile.Content> files = outputs().files();
            output.reserve(List.copyOf(files.keySet()));
            output.write(files);
        } catch (UncheckedIOException | InputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
