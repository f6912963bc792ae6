package org.flexslot.formats.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFolderTest {
    private static final List<String> NAMES = List.of(
            "schedule.json", "report.html", "network.fibex.xml", "network.A.fibex.xml", "network.oem.fibex.xml");

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private static void run(Path folder, List<Path> inputs, Consumer<String> warn, String text, List<String> names) {
        try (OutputFolder output = OutputFolder.open(folder, inputs, warn)) {
            output.reserve(names);
            output.write(names.stream()
                    .collect(Collectors.toMap(
                            name -> name, name -> out -> out.write(text.getBytes(StandardCharsets.UTF_8)))));
        }
    }

    private void run(String text, String... names) {
        run(folder, List.of(), warnings::add, text, List.of(names));
    }

    private static Map<String, String> contents(Path folder) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(path -> !path.endsWith(Ledger.FILE_NAME))
                    .toList()) {
                contents.put(folder.relativize(file).toString().replace('\\', '/'), Files.readString(file));
            }
        }
        return contents;
    }

    @Test
    void keepsOneEarlierRunAndRemovesWhatItNoLongerWrites() throws IOException {
        run("1", "schedule.json", "network.A.fibex.xml");
        run("2", "schedule.json", "network.B.fibex.xml");
        run("3", "schedule.json");
        assertThat(contents(folder))
                .isEqualTo(Map.of(
                        "schedule.json", "3", "previous/schedule.json", "2", "previous/network.B.fibex.xml", "2"));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aForeignFileStaysWhereItIsUnlessItIsInTheWay() throws IOException {
        Files.writeString(folder.resolve("network.oem.fibex.xml"), "oem");
        Files.writeString(folder.resolve("report.html"), "mine");
        for (int run = 1; run <= 3; run++) {
            run("" + run, "report.html");
        }
        assertThat(contents(folder))
                .isEqualTo(Map.of(
                        "network.oem.fibex.xml",
                        "oem",
                        "kept/report.html",
                        "mine",
                        "report.html",
                        "3",
                        "previous/report.html",
                        "2"));
        assertThat(warnings)
                .anyMatch(warning -> warning.contains("is kept as"))
                .anyMatch(warning -> warning.contains("oem.fibex.xml is no result"));
    }

    @Property(seed = "1", tries = 100)
    void nothingThatAUserWroteOrChangedIsEverLost(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Path scratch = Files.createTempDirectory(Path.of("target"), "folder");
        Set<String> theirs = new HashSet<>();
        for (int step = 10; step < 22; step++) {
            if (random.nextBoolean()) {
                Path file = Files.createDirectories(scratch.resolve(random.nextBoolean() ? "" : "previous"))
                        .resolve(NAMES.get(random.nextInt(NAMES.size())));
                // As long as a result, and written over it in place, as editors do.
                Files.writeString(file, "usr" + step);
                theirs.retainAll(contents(scratch).values());
                theirs.add("usr" + step);
            } else {
                List<String> names =
                        NAMES.stream().filter(name -> random.nextBoolean()).toList();
                run(scratch, List.of(), warning -> {}, "run" + step, names);
                assertThat(contents(scratch).values()).containsAll(theirs);
                for (String name : names) {
                    assertThat(scratch.resolve(name)).hasContent("run" + step);
                }
            }
        }
    }

    @Test
    void anInputIsNeverReplacedUnlessItIsAnEarlierResult() throws IOException {
        Path table = Files.writeString(folder.resolve("schedule.csv"), "signals");
        assertThatThrownBy(() -> run(folder, List.of(table), warnings::add, "1", List.of("schedule.csv")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("schedule.csv is an input");
        run("1", "schedule.json", "network.A.fibex.xml");
        run(
                folder,
                List.of(folder.resolve("schedule.json"), folder.resolve("network.A.fibex.xml")),
                warnings::add,
                "2",
                List.of("schedule.json"));
        assertThat(contents(folder))
                .isEqualTo(Map.of(
                        "schedule.csv",
                        "signals",
                        "schedule.json",
                        "2",
                        "previous/schedule.json",
                        "1",
                        "network.A.fibex.xml",
                        "1"));
    }

    @Test
    void oneRunAtATime() {
        OutputFolder first = OutputFolder.open(folder, List.of(), warnings::add);
        assertThatThrownBy(() -> run("2", "run.json"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("another run");
        first.close();
        run("2", "run.json");
    }

    @Test
    void aFailedWriteNamesTheFileAndChangesNothing() throws IOException {
        run("1", "schedule.json", "report.html");
        try (OutputFolder output = OutputFolder.open(folder, List.of(), warnings::add)) {
            assertThatThrownBy(() -> output.write(Map.of("schedule.json", out -> out.write('2'), "report.html", out -> {
                        throw new IOException("No space left on device");
                    })))
                    .hasMessageContainingAll(
                            folder.resolve("report.html").toString(), "No space left", "Free some space");
        }
        assertThat(contents(folder)).isEqualTo(Map.of("schedule.json", "1", "report.html", "1"));
    }

    /** Lays the folder out as a run leaves it that is killed after so many steps of replacing the files. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void theNextRunCompletesTheFilesOfOneThatWasKilled(int steps) throws IOException {
        List<String> names = List.of("schedule.json", "report.html", "run.json");
        run(folder, List.of(), warnings::add, "1", names);
        run(folder, List.of(), warnings::add, "2", names);
        for (int n = Math.max(0, steps - 2); n < names.size(); n++) {
            Files.move(folder.resolve(names.get(n)), folder.resolve("." + names.get(n) + ".tmp"));
            if (n == 0 || n > steps) {
                Files.writeString(folder.resolve(names.get(n)), "1");
            }
        }

        run(folder, List.of(), warnings::add, "3", names);

        assertThat(contents(folder))
                .hasSize(6)
                .allSatisfy((name, text) -> assertThat(text).isEqualTo(name.startsWith("previous/") ? "2" : "3"));
        assertThat(warnings).singleElement().asString().contains("was ended while it wrote");
    }

    /** A folder that appears in the place of a file stands for any failure among the renames. */
    @Test
    void aFailureAmongTheRenamesBringsTheEarlierRunBack() throws IOException {
        run("1", "schedule.json", "report.html");
        Map<String, AtomicFile.Content> files = new LinkedHashMap<>();
        files.put("schedule.json", out -> out.write('2'));
        files.put("run.json", out -> Files.createDirectories(folder.resolve("network.arxml.blocked")));
        files.put("network.arxml.blocked", out -> out.write('2'));

        try (OutputFolder output = OutputFolder.open(folder, List.of(), warnings::add)) {
            assertThatThrownBy(() -> output.write(files)).hasMessageContaining("cannot write");
        }

        assertThat(contents(folder))
                .containsEntry("schedule.json", "1")
                .containsEntry("report.html", "1")
                .doesNotContainValue("2")
                .doesNotContainKey("run.json");
        run("3", "schedule.json");
        assertThat(warnings).isEmpty();
    }
}
