package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.flexslot.model.Shared;

/** Programs beside Java that some tests need. */
public final class Tools {
    /** Checkers in Python, which share no code with the product. */
    public static final Path JUDGES = Shared.ROOT.resolve("tools");

    private Tools() {}

    public static String find(String... names) {
        Optional<Path> found = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .flatMap(folder -> Arrays.stream(names).map(name -> new File(folder, name)))
                .filter(File::canExecute)
                .map(File::toPath)
                .findFirst();
        Shared.require(found.isPresent(), names[0] + " is not on the PATH");
        return found.orElseThrow().toString();
    }

    public static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }

    /** Runs a program that must succeed, and returns what it printed. */
    public static String run(Object... command) throws IOException {
        Process process =
                new ProcessBuilder(Cli.words(command)).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
        return output;
    }

    /** Has the independent judge accept a schedule. */
    public static void judge(Path instance, Path folder) throws IOException {
        assertThat(run(find("python3"), JUDGES.resolve("check_schedule.py"), instance, folder.resolve("schedule.json")))
                .startsWith("valid");
    }

    /** The document after headless Chromium has run its scripts. */
    public static String browse(URI page, Path scratch) throws IOException {
        return run(
                find("chromium", "chromium-browser", "google-chrome"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                isRoot() ? List.of("--no-sandbox") : List.of(),
                "--user-data-dir=" + Files.createTempDirectory(scratch, "browser"),
                "--virtual-time-budget=1500",
                "--dump-dom",
                page);
    }
}
