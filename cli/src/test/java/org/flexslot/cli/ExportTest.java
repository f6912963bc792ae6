package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.model.Texts.groups;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.flexslot.model.Shared;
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
                $("signals").querySelector("td button").click();
                document.body.dataset.shown = $("variant").value + " " + $("frame").querySelector(".bits .found").title;
                </script>
                """, StandardOpenOption.APPEND);
        assertThat(Tools.browse(report.toUri(), folder))
                .contains(
                        "<title>FlexRay schedule: ",
                        ">1 signal(s)</p>",
                        "data-shown=\"con_ ../x\"",
                        "&lt;script&gt;",
                        "8 of 128 bits");
    }
}
