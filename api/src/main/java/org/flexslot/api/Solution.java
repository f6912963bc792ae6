package org.flexslot.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexslot.formats.report.Solved;
import org.flexslot.formats.report.Summary;
import org.flexslot.formats.write.OutputFolder;
import org.flexslot.model.InputException;

/** A valid schedule, and how good it is. */
public final class Solution {
    private final Solved solved;
    private final Map<String, Object> facts;

    Solution(Solved solved, Map<String, Object> facts) {
        this.solved = solved;
        this.facts = facts;
    }

    /** The highest slot id in use. */
    public int slots() {
        return solved.schedule().slots();
    }

    /** No schedule has fewer slots; with a baseline, none that keeps it. */
    public int lowerBound() {
        return solved.bound().slots();
    }

    public boolean isOptimal() {
        return solved.isOptimal();
    }

    /** Whether the static segment fits the cycle and FlexRay's 1023 slot ids. */
    public boolean fits() {
        return solved.timing().fits();
    }

    /** The result, its proof and any warnings, in a few lines for people. The wording may change. */
    public String summary() {
        Summary summary = new Summary(solved);
        return Stream.of(
                        List.of(summary.headline(), summary.proof()),
                        summary.warnings(),
                        summary.misfit().stream().toList())
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }

    /**
     * Writes schedule.json, schedule.csv, FIBEX, report.html and run.json into a folder, which it creates.
     *
     * @throws IOException if they cannot be written; earlier files then stay as they were
     */
    public void write(Path folder) throws IOException {
        try {
            OutputFolder.write(folder, solved, facts);
        } catch (UncheckedIOException | InputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
