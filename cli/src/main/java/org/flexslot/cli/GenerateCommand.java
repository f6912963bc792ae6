package org.flexslot.cli;

import java.io.IOException;
import java.util.Objects;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Cluster;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.compile.Decompiler;
import org.flexslot.solver.generate.Family;
import org.flexslot.solver.generate.Generator;
import org.flexslot.solver.generate.Recipe;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "generate",
        description = "Make up a network, for trials and benchmarks. The same options give the same network.")
final class GenerateCommand extends Subcommand {
    @Mixin
    TableOutput output;

    @Option(
            names = "--family",
            paramLabel = "NAME",
            description = "sae1 to sae7 (ever more receivers per signal), synth, or car. Default: car.")
    Family family = Family.CAR;

    @Option(names = "--signals", paramLabel = "N", description = "Default: " + Recipe.PAPER_SIGNALS + ".")
    int signals = Recipe.PAPER_SIGNALS;

    @Option(names = "--ecus", paramLabel = "N", description = "Default: 23 or 24, by family.")
    @Nullable
    Integer ecus;

    @Option(names = "--common", paramLabel = "N", description = "ECUs on both channels. Default: 2.")
    int common = 2;

    @Option(
            names = "--receivers",
            paramLabel = "N",
            description = "The most receivers of a signal. Default: the family's.")
    int receivers = Limits.ECUS;

    @Option(
            names = "--windows",
            paramLabel = "SHARE",
            description = "Share of signals with a release date or deadline, 0 to 1.")
    double windows;

    @Option(
            names = "--fault-tolerant",
            paramLabel = "SHARE",
            description = "Share of the common ECUs' signals that are fault-tolerant, 0 to 1.")
    double faultTolerant;

    @Option(names = "--variants", paramLabel = "N", description = "Default: 1.")
    int variants = 1;

    @Option(names = "--cycle", paramLabel = "TIME", description = "Default: 5ms.")
    @Nullable
    String cycle;

    @Option(names = "--payload", paramLabel = "BYTES", description = "Default: 16B for car, else 4B.")
    @Nullable
    String payload;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Override
    public Integer call() throws IOException {
        int ecuCount = ecus == null ? family.defaultEcus() : ecus;
        requireRange("--signals", signals, 1, Limits.SIGNALS);
        requireRange("--ecus", ecuCount, 2, Limits.ECUS);
        requireRange("--common", common, 2, ecuCount);
        requireRange("--receivers", receivers, 0, Limits.ECUS);
        requireRange("--windows", windows, 0, 1);
        requireRange("--fault-tolerant", faultTolerant, 0, 1);
        requireRange("--variants", variants, 1, Limits.VARIANTS);
        Settings settings = new Settings()
                .set(
                        Settings.Key.CYCLE,
                        Objects.requireNonNullElse(cycle, family.defaultBus().cycleMicros() + "us"),
                        "--cycle")
                .set(
                        Settings.Key.PAYLOAD,
                        Objects.requireNonNullElse(
                                payload, Quantities.payload(family.defaultBus().payloadBits())),
                        "--payload");
        Cluster stated = Inputs.cluster(settings);
        Recipe recipe = new Recipe(
                family,
                Bus.of(stated.cycleMicros(), stated.payloadBits()),
                signals,
                ecuCount,
                common,
                receivers,
                windows,
                faultTolerant,
                variants,
                seed);
        Network network = Generator.generate(recipe);
        output.write(Decompiler.database(network), () -> network, this);
        return ExitCode.DONE;
    }
}
