package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.flexslot.model.Shared;
import org.flexslot.model.database.Database;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

class ArxmlTest {
    private static final Path MINIMAL = Cli.sample("minimal.arxml");

    /** Two tests look at each export, which is made once. */
    @TempDir
    static Path exports;

    @TempDir
    Path folder;

    /** Everything but where it was read. FIBEX, which has its own round trip, stands for what was meant. */
    private static List<Object> content(Database database) {
        return List.of(
                database.cluster(),
                database.variants(),
                database.nodes(),
                database.messages(),
                database.frames().stream()
                        .map(f -> List.of(
                                f.name(),
                                f.bytes(),
                                f.channel(),
                                f.timings(),
                                f.sender(),
                                Set.copyOf(f.readers()),
                                f.pdus()))
                        .toList(),
                database.signals().stream()
                        .map(s -> List.of(
                                s.name(),
                                s.sender(),
                                Set.copyOf(s.receivers()),
                                s.bits(),
                                s.timing(),
                                s.faultTolerant(),
                                s.variants(),
                                s.coding(),
                                s.comment()))
                        .toList());
    }

    private static void assertReferencesResolve(Path file) throws Exception {
        Map<String, String> kinds = new HashMap<>();
        List<Element> references = new ArrayList<>();
        gather(
                DocumentBuilderFactory.newDefaultInstance()
                        .newDocumentBuilder()
                        .parse(file.toFile())
                        .getDocumentElement(),
                "",
                kinds,
                references);
        assertThat(references)
                .isNotEmpty()
                .allSatisfy(reference -> assertThat(kinds.get(reference.getTextContent()))
                        .as(reference.getTextContent())
                        .isEqualTo(reference.getAttribute("DEST")));
    }

    private static void gather(Element element, String outer, Map<String, String> kinds, List<Element> references) {
        String path = outer;
        if (element.hasAttribute("DEST")) {
            references.add(element);
        }
        for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child.getNodeName().equals("SHORT-NAME")) {
                path = outer + "/" + child.getTextContent();
                assertThat(kinds.put(path, element.getTagName())).as(path).isNull();
            } else if (child instanceof Element inner) {
                gather(inner, path, kinds, references);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void anExportIsValidAndReadsBackTheSame(String kind) throws Exception {
        List<Path> files = export(kind);
        for (Path file : files) {
            assertReferencesResolve(file);
            assertThat(content(Cli.database(file)))
                    .zipSatisfy(
                            content(Cli.database(Path.of(file.toString().replace(".arxml", ".fibex.xml")))),
                            (read, meant) -> assertThat(read).isEqualTo(meant));
            assertThat(Cli.ok("diff", file.resolveSibling("schedule.json"), file)
                            .out()
                            .lines()
                            .filter(line -> line.matches("[~+] (place|key|update).*")))
                    .isEmpty();
        }
        Cli.ok("validate", files);
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void anExportPassesTheSchema(String kind) throws IOException {
        Path schema = Shared.file("arxml/xsd/AUTOSAR_4-1-3.xsd");
        assertThat(Tools.run(Tools.find("xmllint"), "--noout", "--nonet", "--schema", schema, export(kind)))
                .contains(" validates");
    }

    static List<String> kinds() {
        return List.of("ford", "car", "variants", "single-channel", "housed", "odd-names");
    }

    private List<Path> export(String kind) throws IOException {
        Path out = exports.resolve(kind);
        if (!Files.exists(out)) {
            Cli.ok(
                    "solve",
                    input(kind),
                    "--profile",
                    "autosar",
                    "--out",
                    out,
                    "--effort",
                    0,
                    "--write",
                    "json,fibex,arxml");
        }
        try (Stream<Path> all = Files.list(out)) {
            List<Path> files = all.filter(file -> file.toString().endsWith(".arxml"))
                    .sorted()
                    .toList();
            assertThat(files).hasSize(kind.equals("variants") ? 3 : 1);
            return files;
        }
    }

    private List<Object> input(String kind) throws IOException {
        Path chassis = Cli.CAR.resolveSibling("chassis.dbc");
        Path made = folder.resolve("in.csv");
        Cli.ok(
                "generate",
                "--signals",
                300,
                "--ecus",
                8,
                "--variants",
                3,
                "--windows",
                0.2,
                "--fault-tolerant",
                0.1,
                "--out",
                made);
        return switch (kind) {
            case "ford" -> List.of(Shared.file("real/ford_lincoln_base_pt.dbc"), "--payload", "34B");
            case "car" -> List.of(Cli.CAR);
            case "variants" -> List.of(made);
            case "single-channel" -> List.of(chassis, "--single-channel", "--protocol", 3, "--bit-rate", 2.5);
            case "housed" -> List.of(chassis, "--gateway", "Brake", "--pin", "Camera=A,Display=B,Battery=A");
            default ->
                List.of(
                        Files.writeString(
                                made,
                                "signal,sender,bits,period_ms,receivers,unit,comment\na__b,Tür_,8,10,<b>,°C,]]>\na_b,<b>,8,10,Tür_,%,\n1,<b>,70,20,Tuer,&,\n"));
        };
    }

    @Test
    void theSameInputGivesTheSameBytesAndOnlyTheHeaderNamesTheRelease() throws IOException {
        List<Object> solve =
                Cli.words("solve", Cli.sample("multiplexed.dbc"), "--profile", "autosar", "--effort", 1, "--out")
                        .stream()
                        .map(Object.class::cast)
                        .toList();
        Cli.ok(solve, folder.resolve("a"));
        Cli.ok(solve, folder.resolve("b"), "--arxml-release", "R21-11", "--workers", 1);
        assertThat(folder.resolve("b/network.arxml"))
                .hasContent(
                        Files.readString(folder.resolve("a/network.arxml")).replace("AUTOSAR_4-1-3", "AUTOSAR_00050"));
        assertThat(Cli.run(solve, folder, "--arxml-release", "3.2").err()).contains("'3.2' is no AUTOSAR release");
        assertThat(Cli.run("solve", Cli.EXAMPLE, "--out", folder, "--write", "arxml")
                        .err())
                .contains("ARXML needs PDUs");
    }

    @Test
    void readsAWholeSystemAlsoFromSeveralFiles() throws IOException {
        String text = Files.readString(MINIMAL);
        int root = text.indexOf("<AR-PACKAGES>") + "<AR-PACKAGES>".length();
        int cut = text.lastIndexOf("<AR-PACKAGE>", text.indexOf("<SHORT-NAME>Frames<"));
        Path first =
                Files.writeString(folder.resolve("first.xml"), text.substring(0, cut) + "</AR-PACKAGES></AUTOSAR>");
        Path second = Files.writeString(folder.resolve("second.arxml"), text.substring(0, root) + text.substring(cut));
        Database whole = Cli.database(MINIMAL);
        assertThat(content(Cli.database(second, first))).isEqualTo(content(whole));
        assertThat(whole.signals().stream()
                        .map(s -> s.name() + " " + s.sender() + s.receivers()
                                + s.timing().period() + (s.faultTolerant() ? " twice" : "")))
                .containsExactlyInAnyOrder(
                        "BrakePressure Brake[Engine, Dash]5000 twice",
                        "EngineSpeed Engine[Dash, Brake]10000",
                        "Gear Engine[Dash]10000",
                        "CoolantTemp Engine[Gateway]10000",
                        "OilLow Engine[Brake]10000",
                        "CoolantTemp_Image Gateway[Dash]5000",
                        "CruiseOn Dash[Brake]20000");
        assertThat(whole.cluster().parameters())
                .containsEntry("STATIC-SLOT", "36")
                .containsEntry("MACROTICK", "1");
        assertThat(Cli.ok("convert", first).err()).contains("in none of the files", "/Pdus/BrakeStatus");
        Cli.ok("validate", MINIMAL, "--profile", "signals");
    }

    /** The counts are those of the signal mappings that frames lead to, with a container as one. */
    @ParameterizedTest
    @CsvSource({
        "armodel_CanSystem,2,2",
        "autosar-data_flexray,0,2",
        "canmatrix_ContainerTest,6,5",
        "canmatrix_min_max,6,1",
        "cantools_system-3.2.3,12,2",
        "cantools_system-4.2,21,7"
    })
    void publicFilesBecomeTables(String name, int signals, int messages) {
        Path file = Shared.file("arxml/" + name + ".arxml");
        assertThat(Cli.ok("convert", file, "--out", folder.resolve("t.csv")).err())
                .contains("wrote " + signals + " signals");
        assertThat(Cli.database(file).messages()).hasSize(messages);
    }

    @Test
    void soDoesAMadeUpOne() {
        assertThat(Cli.ok("convert", MINIMAL, "--out", folder.resolve("t.csv")).err())
                .contains("wrote 7 signals");
        assertThat(Cli.database(folder.resolve("t.csv")).messages()).hasSize(5);
    }

    @Test
    void aDamagedFileEndsInAResultOrAClearError() throws IOException {
        Cli.ok("solve", Cli.CAR.resolveSibling("chassis.dbc"), "--profile", "autosar", "--out", folder);
        SplittableRandom random = new SplittableRandom(1);
        List<String> values = List.of(
                "",
                "0",
                "-1",
                "1e99",
                "0x10",
                "08",
                "99999999999",
                "4096",
                "x",
                "/",
                "/Pdus/CellVoltages",
                "/Pdus/EngineFast",
                "OUT",
                "IN");
        for (int round = 0; round < 500; round++) {
            List<String> lines =
                    new ArrayList<>(Files.readAllLines(round % 2 == 0 ? MINIMAL : folder.resolve("network.arxml")));
            for (int edit = random.nextInt(12); edit >= 0; edit--) {
                int at = random.nextInt(lines.size());
                String line = lines.get(at);
                lines.set(
                        at,
                        line.matches(".*>.*</.*") && random.nextInt(4) == 0
                                ? ""
                                : line.replaceFirst(
                                        ">[^<]+</", ">" + values.get(random.nextInt(values.size())) + "</"));
            }
            Path file = Files.write(
                    folder.resolve("damaged.arxml"),
                    round % 50 == 0 ? lines.subList(0, random.nextInt(lines.size())) : lines);
            Cli cli = round % 5 == 0
                    ? Cli.run(
                            "solve",
                            file,
                            "--baseline",
                            file,
                            "--out",
                            folder.resolve("out"),
                            "--effort",
                            0,
                            "--workers",
                            1)
                    : Cli.run(round % 5 == 1 ? "convert" : "validate", file);
            assertThat(cli.exitCode()).as("round %d: %s", round, cli.err()).isLessThan(4);
        }
    }

    @Test
    void aFilePastTheLimitIsRefusedAtOnce() throws IOException {
        Path file = Files.copy(MINIMAL, folder.resolve("large.arxml"));
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(513L << 20);
        }
        assertThat(Cli.run("inspect", file).err()).contains("512 MB");
    }
}
