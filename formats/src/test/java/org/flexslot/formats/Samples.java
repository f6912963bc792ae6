package org.flexslot.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.read.Reading;
import org.flexslot.formats.source.Quantities;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.database.Coding;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Location;
import org.flexslot.model.database.Signal;
import org.flexslot.model.problem.Compiled;
import org.flexslot.model.problem.Network;
import org.flexslot.solver.compile.NetworkCompiler;

/** Sample files, and a one-line form of signals to compare them by. */
public final class Samples {
    public static final Location NOWHERE = Location.line("", 0);

    private Samples() {}

    public static Path file(String name) {
        return Path.of("src/test/resources", name);
    }

    public static Database database(Path... files) {
        return Inputs.read(List.of(files), new Settings(), new Settings()).database();
    }

    /** What the search would get of these files. */
    public static Compiled read(Path... files) {
        return read(new Settings(), files);
    }

    public static Compiled read(Settings chosen, Path... files) {
        Reading reading = Inputs.read(List.of(files), chosen, new Settings());
        return NetworkCompiler.compile(reading.database(), reading.files(), reading.findings());
    }

    /** Raw × factor + offset. */
    public static List<Coding.Scale> linear(String factor, String offset) {
        return Coding.Scale.linear(Quantities.number(factor), Quantities.number(offset));
    }

    /** The same database, whatever file it is from. */
    public static Database withoutPlaces(Database database) {
        List<Signal> signals = database.signals().stream()
                .map(s -> new Signal(
                        s.name(),
                        s.sender(),
                        s.receivers(),
                        s.bits(),
                        s.timing(),
                        s.faultTolerant(),
                        s.variants(),
                        s.coding(),
                        s.comment(),
                        NOWHERE))
                .toList();
        return new Database(
                database.cluster(),
                database.variants(),
                database.nodes(),
                signals,
                database.messages(),
                database.frames());
    }

    public static Compiled read(Path folder, String text) throws IOException {
        return read(Files.writeString(folder.resolve("input.csv"), text));
    }

    /** Such as "Speed ESP>[Engine] 16/2 0-2". */
    public static List<String> lines(Compiled input) {
        Network network = input.network();
        return network.transmissions().stream()
                .map(s -> s.name() + " " + network.senderName(s.sender()) + ">"
                        + s.receivers().stream()
                                .map(network::senderName)
                                .sorted()
                                .toList() + " " + s.bits() + "/" + s.period() + " " + s.firstCycle() + "-"
                        + s.endCycle()
                        + (s.faultTolerant() ? " FT" : "")
                        + (network.variants().size() > 1 ? " " + network.variantNames(s.variants()) : ""))
                .toList();
    }
}
