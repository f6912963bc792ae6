package org.flexslot.cli;

import java.util.List;
import java.util.Optional;
import org.flexslot.engine.Request;
import org.flexslot.engine.SolveJob;
import org.flexslot.formats.read.Reading;
import org.flexslot.model.InputException;
import org.flexslot.model.problem.Compiled;

/**
 * What solve would make of an input that may still be incomplete.
 *
 * @param compiled empty if it would refuse; the warnings then say why
 */
record Preview(Optional<Compiled> compiled, List<String> warnings) {
    static Preview of(Reading reading) {
        try {
            Compiled compiled = new SolveJob(Request.of(reading)).compiled();
            return new Preview(Optional.of(compiled), compiled.warnings());
        } catch (InputException e) {
            List<String> warnings = reading.findings().warnings();
            warnings.add("this cannot be solved as it is. " + e.getMessage());
            return new Preview(Optional.empty(), warnings);
        }
    }
}
