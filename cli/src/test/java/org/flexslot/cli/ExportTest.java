package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.formats.fibex.FibexWriter;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.read.LoadedInput;
import org.flexslot.formats.read.ScheduleMatcher;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.Networks;
import org.flexslot.model.Shared;
import org.flexslot.model.VariantSet;
import org.flexslot.model.problem.Network;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.Instance;
import org.flexslot.solver.QuickSchedule;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.slots.LoadModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What solve writes, read by others and by flexslot itself. */
class ExportTest {
    private static final String HOSTILE = """
            signal,sender,bits,period_ms,receivers,variants
            </script><script>document.title='owned'</script>,=1+1,8,10,Türsteuergerät,../x
            =1+1,Türsteuergerät,8,10,<script>,../x CON
            ../x,<script>,8,20,=1+1,con_
            @SUM(A1)&amp;,<b>,8,20,<script>,
            """;

    @TempDir
    Path folder;

    @Property(seed = "1", tries = 40)
    void fibexReadsBackAsTheSameNetworkAndSchedule(@ForAll long seed) throws IOException {
        Network network = Networks.medium(seed);
        // Input names variants by their signals, so it never has an empty one.
        Assume.that(network.transmissions().stream()
                .map(Transmission::variants)
                .reduce(VariantSet.NONE, VariantSet::union)
                .equals(network.allVariants()));
        Instance instance = Instance.of(network);
        Schedule schedule = QuickSchedule.of(instance, new LoadModel(instance), SenderBounds.demand(instance), 0, seed);
        List<Path> files = new ArrayList<>();
        for (int variant : network.allVariants().toArray()) {
            files.add(Files.createTempFile(Path.of("target"), "variant", ".xml"));
            try (OutputStream out = Files.newOutputStream(files.get(variant))) {
                new FibexWriter(network, schedule).write(variant, out);
            }
            assertWellKnit(Files.readString(files.get(variant)));
        }
        LoadedInput read = Inputs.read(files, new Settings(), new Settings());
        assertThat(describe(read.network())).isEqualTo(describe(network));
        assertThat(read.network().bus()).isEqualTo(network.bus());
        ScheduleMatcher matcher = new ScheduleMatcher(network, read.existing().orElseThrow());
        assertThat(matcher.faults()).isEmpty();
        assertThat(matcher.baseline().placements()).containsExactlyInAnyOrderElementsOf(schedule.placements());
    }

    /** Ids are unique, references resolve, and no two triggerings of a slot meet in a cycle. */
    private static void assertWellKnit(String xml) {
        List<String> ids = groups(" ID=\"(.*?)\"", xml);
        assertThat(ids).doesNotHaveDuplicates();
        assertThat(new HashSet<>(ids).containsAll(groups(" (?:ID-REF|SOURCE|TARGET)=\"(.*?)\"", xml)))
                .isTrue();
        for (String channel : groups("(?s)<fx:CHANNEL (.*?)</fx:CHANNEL>", xml)) {
            assertThat(Pattern.compile(">(\\d+)</fx:SLOT-ID.*?>(\\d+)</fx:BASE.*?>(\\d+)</fx:CYCLE")
                            .matcher(channel)
                            .results()
                            .flatMap(t -> IntStream.iterate(
                                            Integer.parseInt(t.group(2)),
                                            c -> c < 64,
                                            c -> c + Integer.parseInt(t.group(3)))
                                    .mapToObj(c -> t.group(1) + "/" + c)))
                    .hasSizeGreaterThanOrEqualTo(
                            groups("(<fx:FRAME-REF)", channel).size())
                    .doesNotHaveDuplicates();
        }
    }

    private static List<String> groups(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /** A receiver that shares no variant with its signal is in no file, and means nothing. */
    private static Set<List<Object>> describe(Network network) {
        return network.transmissions().stream()
                .map(s -> List.<Object>of(
                        s.name(),
                        network.senderName(s.sender()),
                        s.bits(),
                        s.period(),
                        s.firstCycle(),
                        s.endCycle(),
                        s.faultTolerant(),
                        s.coding(),
                        network.variantNames(s.variants()),
                        s.receivers().stream()
                                .filter(e -> network.ecu(e).variants().intersects(s.variants()))
                                .map(network::senderName)
                                .sorted()
                                .toList()))
                .collect(Collectors.toSet());
    }

    @Test
    void codingsReachFibexWhichServesAsInputAndBaseline() {
        Path dbc = Shared.ROOT.resolve("formats/src/test/resources/powertrain.dbc");
        Path fibex = folder.resolve("network.fibex.xml");
        Cli.ok("solve", dbc, "--out", folder);
        assertThat(Cli.ok("convert", fibex).out()).contains("0.01,-5,km/h,unsigned,big", "0.1,0,°C,unsigned,little");
        Cli.ok("validate", fibex);
        assertThat(Cli.ok("solve", fibex, "--out", folder.resolve("again")).out())
                .contains("2 slots in the database, 2 now");
        assertThat(Cli.ok("solve", dbc, "--baseline", fibex, "--out", folder.resolve("kept"))
                        .out())
                .contains("0 signal(s) moved");
    }

    @Test
    void namesStayTextInFilesAndFileNames() throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), HOSTILE);
        Path out = folder.resolve("out");
        Cli.ok("solve", input, "--out", out);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.csv", "out");
        for (String csv : List.of(
                Files.readString(out.resolve("schedule.csv")),
                Cli.ok("convert", input).out())) {
            assertThat(csv).contains("'=1+1", "Türsteuergerät").doesNotContainPattern("(?m)(^|,)\"?[=@]");
        }
        Path fibex = out.resolve("network.X_x.fibex.xml");
        assertThat(groups("SHORT-NAME>([^<]+)</", Files.readString(fibex)))
                .contains("Tuersteuergeraet")
                .allMatch(name -> name.matches("[A-Za-z]\\w*"));
        assertThat(Cli.ok("convert", fibex).out()).contains("</script><script>", "@SUM(A1)&amp;");
        Cli.ok("validate", input, "--schedule", out.resolve("schedule.json"));
    }

    @Test
    void theReportWorksInABrowserAndShowsNamesAsText() throws IOException {
        Cli.ok("solve", Files.writeString(folder.resolve("in.csv"), HOSTILE), "--out", folder);
        Path report = folder.resolve("report.html");
        assertThat(report).content().doesNotContainPattern("(src|href)=\"(?!data:)");
        Files.writeString(report, """
                <script>
                $("search").value = "../X";
                $("search").dispatchEvent(new Event("input"));
                $("signals").querySelector("button").click();
                document.body.dataset.shown = $("variant").value + " " + $("frame").querySelector(".bits .found").title;
                </script>
                """, StandardOpenOption.APPEND);
        assertThat(Tools.browse(report.toUri(), folder))
                .contains(
                        "<title>FlexRay schedule: ",
                        "1 of 1 matching signals",
                        "data-shown=\"con_ ../x\"",
                        "&lt;script&gt;",
                        "8 of 128 bits");
    }
}
