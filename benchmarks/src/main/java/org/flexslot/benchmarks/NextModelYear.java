package org.flexslot.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.flexslot.cli.TextTable;
import org.flexslot.formats.ctu.CtuWriter;
import org.flexslot.formats.write.AtomicFile;
import org.flexslot.model.Role;
import org.flexslot.model.problem.Cadence;
import org.flexslot.model.problem.Ecu;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.solver.compile.Decompiler;

/** What keeping a baseline costs, after 5% more signals and a new ECU. */
final class NextModelYear {
    private NextModelYear() {}

    static TextTable measure(Launcher launcher) throws IOException, InterruptedException {
        TextTable table = new TextTable("Instance", "Old", "With the baseline", "Its bound", "Moves", "Afresh");
        Path next = launcher.file("next.txt");
        Path baseline = launcher.file("baseline.json");
        for (String name : List.of("sae1", "sae4", "sae7", "variants4")) {
            Launcher.Solve old = launcher.solve(Benchmarks.instance(name), "--time-limit", "5s");
            Files.copy(launcher.file("out/schedule.json"), baseline, StandardCopyOption.REPLACE_EXISTING);
            AtomicFile.write(next, out -> CtuWriter.write(Decompiler.database(grow(Benchmarks.network(name))), out));
            Launcher.Solve kept = launcher.solve(next, "--baseline", baseline, "--time-limit", "5s");
            table.add(
                    name,
                    old.slots(),
                    kept.slots(),
                    kept.bound(),
                    kept.run().path("moves").size(),
                    launcher.solve(next, "--time-limit", "5s").slots());
        }
        return table;
    }

    /** Copies signals at random. The new ECU sends a fifth of the copies, and receives another fifth. */
    private static Network grow(Network old) {
        SplittableRandom random = new SplittableRandom(1);
        int newcomer = old.ecus().size();
        List<Transmission> signals = new ArrayList<>(old.transmissions());
        for (int n = 0; n < old.transmissions().size() / 20; n++) {
            Transmission like =
                    old.transmission(random.nextInt(old.transmissions().size()));
            signals.add(new Transmission(
                    "new" + n,
                    n % 5 == 0 ? newcomer : like.sender(),
                    n % 5 == 1 ? List.of(newcomer) : like.receivers(),
                    like.bits(),
                    Cadence.of(like.period(), like.firstCycle(), like.endCycle()),
                    false,
                    like.variants(),
                    like.alignment()));
        }
        List<Ecu> ecus = new ArrayList<>(old.ecus());
        ecus.add(new Ecu("Newcomer", Role.FREE, old.allVariants()));
        return Network.of(old.bus(), old.senderName(old.gateway()), old.variants(), ecus, signals);
    }
}
