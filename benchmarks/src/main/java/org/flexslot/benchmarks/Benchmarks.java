package org.flexslot.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.flexslot.engine.Request;
import org.flexslot.engine.SolveJob;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.problem.Network;

/** Runs one of the benchmarks that are not for JMH, and prints its table. */
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        try (Launcher launcher = new Launcher("./flexslot")) {
            System.out.println(
                    switch (args[0]) {
                        case "commands" -> WholeRuns.paperSized(launcher) + "\n\n" + WholeRuns.assignments(launcher);
                        case "carline" ->
                            WholeRuns.large(launcher) + "\n\n" + WholeRuns.growth(launcher) + "\n\n"
                                    + NextModelYear.measure(launcher);
                        case "proofs" -> Proofs.measure(launcher);
                        case "tree" -> Scaling.tree(launcher);
                        case "start" -> SideBySide.measure(launcher, args[1]);
                        case "autosar" -> ProfileCost.measure(launcher);
                        case "seeds" -> CarLines.seeds(launcher, Arrays.copyOfRange(args, 1, args.length));
                        case "effort" -> CarLines.effort(launcher);
                        case "arxml" -> ArxmlReading.measure(launcher);
                        case "scaling" -> Scaling.measure(launcher);
                        case "fleet" -> Fleet.measure();
                        default -> throw new IllegalArgumentException("no benchmark is named " + args[0]);
                    });
        }
    }

    static Path instance(String name) {
        return Path.of(System.getProperty("instances", "."), name + ".txt");
    }

    /** A file of the folders beside the instances. */
    static Path beside(String name) {
        return instance("any").resolveSibling("../" + name);
    }

    static Network network(String name) {
        return new SolveJob(Request.of(Inputs.read(List.of(instance(name)), new Settings(), new Settings())))
                .compiled()
                .network();
    }
}
