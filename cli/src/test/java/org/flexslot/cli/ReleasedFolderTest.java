package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Output folders of release 1d3f903, each made by {@code solve INPUTS SETTINGS --baseline BASELINE --effort 1 --seed 3
 * --out written} without the report, and tables made by {@code convert INPUTS SETTINGS}. They are never written again.
 */
@ParameterizedClass(name = "{0}")
@CsvSource(
        delimiter = '|',
        value = {
            "loose-pdus|input.csv|--profile autosar --common Engine,Brake --payload auto|",
            "messages|input.csv|--profile autosar --common Engine,Brake --payload 12B --pin Radar=A --pin Door=B"
                    + " --gateway-delay 300us --buffers 64 --reserve 2|",
            "events|input.csv|--profile autosar --common Engine,Brake --payload 8B --pin Radar=A --pin Door=B|",
            "variants|input.csv|--profile autosar --common Engine,Brake --payload 8B --protocol 3.0|",
            "own-baseline|input.csv|--profile autosar --common Engine,Brake --payload 12B|written/schedule.json",
            "extended-signals|bus.xml input.csv|--profile signals|bus.xml",
            "extended-autosar|bus.xml input.csv|--profile autosar|bus.xml"
        })
class ReleasedFolderTest {
    static final Path RELEASE = Path.of("src/test/resources/release-1d3f903");
    private static final List<Object> SEARCH = List.of("--effort", 1, "--seed", 3);

    private final Path released;
    private final Path schedule;
    private final List<String> input;
    private final String baseline;

    /** A copy of the case, for the runs that write into the old folder. */
    @TempDir
    Path copy;

    @TempDir
    Path out;

    ReleasedFolderTest(String name, String files, String settings, String baseline) {
        released = RELEASE.resolve(name);
        schedule = released.resolve("written/schedule.json");
        input = Cli.words(
                Arrays.stream(files.split(" ")).map(released::resolve).toList(), List.of(settings.split(" ")));
        this.baseline = baseline;
    }

    @BeforeEach
    void copyTheCase() throws IOException {
        try (Stream<Path> files = Files.walk(released)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, copy.resolve(released.relativize(file)));
            }
        }
    }

    @Test
    void theScheduleIsValidAndStaysAsABaseline() throws IOException {
        assertThat(Cli.ok("validate", input, "--schedule", schedule).out()).startsWith("valid: " + slots() + " slots");
        assertKeeps(schedule);
    }

    @Test
    void theCommandStillWritesEveryFileAndField() throws IOException {
        solveAgain(out);
        assertThat(Cli.json(out.resolve("schedule.json")).path("slots").asInt()).isLessThanOrEqualTo(slots());
        assertThat(fields(Cli.json(out.resolve("schedule.json")), "")).containsAll(fields(Cli.json(schedule), ""));
        assertThat(Cli.json(out.resolve("run.json")).fieldNames())
                .toIterable()
                .containsAll(Cli.json(schedule.resolveSibling("run.json")).properties().stream()
                        .map(field -> field.getKey())
                        .toList());
        for (Path table : written(".csv")) {
            assertThat(Files.readAllLines(out.resolve(table.getFileName())).get(0))
                    .startsWith(Files.readAllLines(table).get(0));
        }
        assertThat(written("xml")).allMatch(export -> Files.exists(out.resolve(export.getFileName())));
    }

    @Test
    void theExportsReadBackAsTheSameSchedule() throws IOException {
        assertThat(written(".fibex.xml")).isNotEmpty();
        for (List<Path> exports : List.of(written(".fibex.xml"), written(".arxml"))) {
            if (!exports.isEmpty()) {
                assertThat(Cli.ok("validate", exports).out()).startsWith("valid: " + slots() + " slots");
            }
            for (Path export : exports) {
                assertThat(Cli.ok("validate", input, "--schedule", export).out())
                        .startsWith("valid");
            }
            if (exports.size() == 1) {
                assertKeeps(exports.get(0));
            }
        }
    }

    @Test
    void theConvertedTableIsTheSameInput() {
        Path table = released.resolve("converted.csv");
        assertThat(Cli.ok("convert", table).out())
                .isEqualTo(Cli.ok("convert", input).out());
        assertThat(Cli.ok("validate", table, "--schedule", schedule).out()).startsWith("valid");
    }

    @Test
    void theFolderIsTakenOver() throws IOException {
        Path folder = copy.resolve("written");
        Files.writeString(folder.resolve("notes.txt"), "mine");
        solveAgain(folder);
        assertThat(folder.resolve("kept")).doesNotExist();
        assertThat(folder.resolve("notes.txt")).hasContent("mine");
        assertThat(folder.resolve("previous/run.json")).hasSameBinaryContentAs(schedule.resolveSibling("run.json"));
        Cli.ok("validate", input, "--schedule", folder.resolve("schedule.json"));
    }

    @Test
    void theCheckpointResumes() throws IOException {
        Path folder = copy.resolve("written");
        // A run on its own schedule has moved its baseline aside.
        Path earlier = folder.resolve("previous/schedule.json");
        if (Files.exists(earlier)) {
            Files.write(folder.resolve("schedule.json"), Files.readAllBytes(earlier));
        }
        assertThat(solveAgain(folder, "--resume").err()).contains("resumed with");
        assertThat(Cli.json(folder.resolve("schedule.json")).path("slots").asInt())
                .isLessThanOrEqualTo(slots());
        Cli.ok("validate", input, "--schedule", folder.resolve("schedule.json"));
    }

    private Cli solveAgain(Path folder, Object... flags) {
        List<Object> kept = baseline == null ? List.of() : List.of("--baseline", copy.resolve(baseline));
        return Cli.ok("solve", input, kept, SEARCH, "--out", folder, List.of(flags));
    }

    private void assertKeeps(Path old) throws IOException {
        assertThat(Cli.ok("solve", input, "--baseline", old, SEARCH, "--write", "json", "--out", out)
                        .out())
                .as("%s", old)
                .contains(" 0 signal(s) moved");
        // What rides in a faster frame of a foreign bus may fall back to its own period once that frame is not known.
        boolean withPeriod = !(old.equals(schedule) && "bus.xml".equals(baseline));
        List<String> released = positions(schedule, withPeriod);
        // Without PDUs, a release's export has the dynamic frames of a foreign bus, and its schedule.json has not.
        boolean lacksDynamic = !old.equals(schedule)
                && "bus.xml".equals(baseline)
                && released.stream().noneMatch(place -> place.startsWith("dynamic"));
        assertThat(positions(out.resolve("schedule.json"), withPeriod))
                .as("%s", old)
                .filteredOn(place -> !(lacksDynamic && place.startsWith("dynamic")))
                .containsExactlyInAnyOrderElementsOf(released);
    }

    private List<Path> written(String ending) throws IOException {
        try (Stream<Path> files = Files.list(schedule.getParent())) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .sorted()
                    .toList();
        }
    }

    private int slots() throws IOException {
        return Cli.json(schedule).path("slots").asInt();
    }

    /** The path and type of each value. Another search may give the key slots to other nodes. */
    private static Set<String> fields(JsonNode node, String path) {
        Set<String> fields = new HashSet<>(Set.of(path + " " + node.getNodeType()));
        if (node.isArray() || path.equals("/keySlots")) {
            node.forEach(item -> fields.addAll(fields(item, path + "/*")));
        } else {
            node.properties().forEach(field -> fields.addAll(fields(field.getValue(), path + "/" + field.getKey())));
        }
        return fields;
    }

    private static List<String> positions(Path file, boolean withPeriod) throws IOException {
        JsonNode json = Cli.json(file);
        List<String> positions = new ArrayList<>();
        for (String list : List.of("placements", "pdus", "dynamicPlacements", "dynamicPdus")) {
            json.path(list)
                    .forEach(at -> positions.add(Stream.of(
                                    "signal",
                                    "pdu",
                                    "sender",
                                    "channel",
                                    "slot",
                                    "cycle",
                                    "offset",
                                    "bits",
                                    "period",
                                    "updateBit")
                            .filter(field -> withPeriod || !field.equals("period"))
                            .map(field -> at.path(field).asText())
                            .collect(Collectors.joining(" ", list + " ", ""))));
        }
        for (String map : List.of("ecuChannels", "keySlots")) {
            json.path(map).properties().forEach(entry -> positions.add(map + " " + entry));
        }
        return positions;
    }
}
