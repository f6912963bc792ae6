package org.flexslot.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.flexslot.model.InputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command has: its two streams, and a way to refuse an option. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    /** For results. */
    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    /** For progress and warnings. */
    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    void warn(List<String> warnings) {
        warnings.forEach(warning -> err().println("warning: " + warning));
    }

    /** Prints labelled figures, one a line, with the values aligned. */
    void printFigures(Map<String, ?> figures) {
        int width = figures.keySet().stream().mapToInt(String::length).max().orElse(0);
        figures.forEach(
                (label, value) -> out().println("  " + label + ":" + " ".repeat(width - label.length() + 1) + value));
    }

    static void requireRange(String option, double value, long least, long most) {
        if (!(value >= least && value <= most)) {
            String shown = value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
            throw new InputException(option + " is " + shown + ". Give a value from " + least + " to " + most + ".");
        }
    }
}
