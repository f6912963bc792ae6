package org.flexslot.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.problem.Network;

/** Sample files, and a one-line form of signals to compare them by. */
public final class Samples {
    private Samples() {}

    public static Path file(String name) {
        return Path.of("src/test/resources", name);
    }

    public static LoadedInput read(Path... files) {
        return Inputs.read(List.of(files), new Settings(), new Settings());
    }

    public static LoadedInput read(Path folder, String text) throws IOException {
        return read(Files.writeString(folder.resolve("input.csv"), text));
    }

    /** Such as "Speed ESP>[Engine] 16/2 0-2". */
    public static List<String> lines(LoadedInput input) {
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
