package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.Shared;

/** A run that has extended another tool's database, and what must hold of any such run. */
record Extension(List<Path> bus, Path out, Cli run, List<Object> flags) {
    static final String HEADER = "signal,sender,bits,period_ms,receivers\n";

    /** Takes further inputs and flags. */
    static Extension of(List<Path> bus, Path out, Object... more) {
        Cli run = Cli.run("solve", bus, Cli.words(more), each("--baseline", bus), "--out", out, "--effort", 0);
        assertThat(run.exitCode()).as(run.err()).isIn(0, 3);
        return new Extension(bus, out, run, List.of(more));
    }

    static List<Object> each(String flag, List<Path> files) {
        return files.stream().flatMap(file -> Stream.<Object>of(flag, file)).toList();
    }

    List<Path> files() {
        return bus.stream()
                .map(file -> out.resolve("extended").resolve(file.getFileName()))
                .toList();
    }

    String text() throws IOException {
        return Files.readString(files().get(0));
    }

    /** What the independent judge finds missing or changed. */
    List<String> losses() throws IOException {
        List<String> losses = new ArrayList<>();
        for (int file = 0; file < bus.size(); file++) {
            Process judge = new ProcessBuilder(Cli.words(
                            Tools.find("python3"),
                            Tools.JUDGES.resolve("check_extension.py"),
                            bus.get(file),
                            files().get(file)))
                    .redirectErrorStream(true)
                    .start();
            new String(judge.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.matches("whole, with \\d+ elements added|\\d+ faults"))
                    .forEach(losses::add);
        }
        return losses;
    }

    /** Nothing dangles that did not, and the files are the bus of the other outputs. */
    Extension assertSound() throws IOException {
        assertThat(files()).as(run.err()).allMatch(Files::exists);
        assertThat(XmlJudge.faults(files())).isSubsetOf(XmlJudge.faults(bus));
        Path whole = bus.size() == 1 ? files().get(0) : out.resolve("extended");
        assertThat(Cli.ok("diff", whole, out.resolve("network.fibex.xml"), "--details")
                        .out())
                .startsWith("no differences");
        return this;
    }

    /** What validate finds in the extended files, against the run's own input. */
    List<String> faults() {
        return faultsOf(Cli.run("validate", bus, Cli.words(flags.toArray()), each("--schedule", files())));
    }

    static List<String> faultsOf(Cli validate) {
        assertThat(validate.exitCode()).as(validate.err()).isIn(0, 1);
        return validate.out()
                .lines()
                .filter(line -> line.matches("[RP]\\d+ .*"))
                .toList();
    }

    void assertValidForItsSchema() throws IOException {
        Tools.run(
                Tools.find("xmllint"),
                "--noout",
                "--nonet",
                "--schema",
                Shared.file("arxml/xsd/AUTOSAR_4-1-3.xsd"),
                files());
    }

    int offsetOf(String signal) throws IOException {
        return Cli.json(out.resolve("schedule.json"))
                .path("placements")
                .valueStream()
                .filter(place -> place.path("signal").asText().equals(signal))
                .findFirst()
                .orElseThrow()
                .path("offset")
                .asInt();
    }
}
