package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.flexslot.model.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launchers, beside the jar as in the zip. */
@EnabledOnOs(OS.LINUX)
class LauncherIT {
    /** Stands in for java.exe: tells the version in JAVA_SAYS, and otherwise its arguments. */
    private static final String STAND_IN = """
            #include <stdio.h>
            #include <stdlib.h>
            #include <string.h>
            int main(int count, char **words) {
              if (!strcmp(words[1], "-version")) return fprintf(stderr, "openjdk version \\"%s\\"\\n", getenv("JAVA_SAYS")) < 0;
              char *archive = strstr(words[1], "AtExit=");
              if (archive && getenv("JAVA_SHARES")) fputs("classes", fopen(archive + 7, "w"));
              for (int i = 1; i < count; i++) printf("%s ", words[i]);
              return 0;
            }
            """;

    @TempDir
    Path folder;

    private Path install(String name, String launcher) throws IOException {
        Path home = Files.createDirectories(folder.resolve(name + "/examples")).getParent();
        Files.copy(Processes.JAR, home.resolve("flexslot.jar"));
        Files.createSymbolicLink(home.resolve("lib"), Processes.JAR.resolveSibling("lib"));
        Files.copy(Cli.EXAMPLE, home.resolve("examples/car.csv"));
        return Files.copy(Shared.ROOT.resolve(launcher), home.resolve(launcher), StandardCopyOption.COPY_ATTRIBUTES);
    }

    @Test
    void worksWithASpaceInItsPathASmallHeapAMissingLocaleAndAPipe() throws Exception {
        Path launcher = install("flex slot", "flexslot");
        try (Processes processes = new Processes(folder)) {
            processes.environment.putAll(
                    Map.of("XDG_CACHE_HOME", folder.toString(), "FLEXSLOT_OPTS", "-Xmx64m", "LC_ALL", "xx_XX.UTF-8"));
            String script =
                    "name=$(printf 'Gr\\303\\266\\303\\237e.csv'); cp \"$1\" $name; \"$0\" inspect $name && cat $name | \"$0\" solve /dev/stdin --out out; code=$?; rm $name; exit $code";
            assertThat(processes
                            .start(Tools.find("sh"), "-c", script, launcher, Cli.EXAMPLE)
                            .awaitExit(0))
                    .contains("5 slots, proven optimal");
        }
    }

    @Test
    void aJavaThatCannotStartIsAFailureAndNoFault() throws Exception {
        try (Processes processes = new Processes(folder)) {
            processes.environment.putAll(Map.of("XDG_CACHE_HOME", folder.toString(), "FLEXSLOT_OPTS", "-Xmx1k"));
            assertThat(processes
                            .start(install("home", "flexslot"), "validate", Cli.EXAMPLE)
                            .awaitExit(4))
                    .contains("Java cannot start", "heap");
        }
    }

    @Test
    void keepsItsArchiveWhenCopied() throws Exception {
        // Java 17 archives no class from a path with a space.
        Path launcher = install("home", "flexslot");
        Path jar = launcher.resolveSibling("flexslot.jar");
        try (Processes processes = new Processes(folder)) {
            processes.environment.put("XDG_CACHE_HOME", folder.toString());
            processes.start(launcher, "--version").awaitExit(0);
            String[] archives = folder.resolve("flexslot").toFile().list();

            // As in an image: another inode, another time zone.
            Files.move(
                    Files.copy(jar, folder.resolve("copy.jar"), StandardCopyOption.COPY_ATTRIBUTES),
                    jar,
                    StandardCopyOption.REPLACE_EXISTING);
            processes.environment.putAll(Map.of("TZ", "JST-9", "FLEXSLOT_OPTS", "-Xlog:class+load"));
            assertThat(processes.start(launcher, "--version").awaitExit(0))
                    .contains("org.flexslot.cli.Main source: shared objects file");
            assertThat(folder.resolve("flexslot").toFile().list()).hasSize(1).isEqualTo(archives);
        }
    }

    @Test
    void theWindowsScriptChecksJavaAndPassesOnlyAnArchiveThatIsGood() throws Exception {
        String compiler = "/usr/bin/x86_64-w64-mingw32-gcc";
        assumeTrue(
                new File(compiler).exists() && new File("/usr/bin/wine").exists(),
                "this needs Debian's wine, wine64 and gcc-mingw-w64-x86-64");
        Path bin = Files.createDirectories(folder.resolve("Java (x64)/bin"));
        Tools.run(compiler, Files.writeString(folder.resolve("java.c"), STAND_IN), "-o", bin.resolve("java.exe"));
        install("flex slot", "flexslot.cmd");
        List<String> run = List.of("/usr/bin/wine", "cmd", "/c", "flex slot\\flexslot.cmd", "solve");
        try (Processes processes = new Processes(folder)) {
            processes.environment.putAll(Map.of(
                    "WINEPREFIX",
                    Path.of("target/wine").toAbsolutePath().toString(),
                    "WINEDEBUG",
                    "-all",
                    "JAVA_HOME",
                    "Z:" + bin.getParent().toString().replace('/', '\\'),
                    "JAVA_SAYS",
                    "1.8.0_402"));
            assertThat(processes.start(run).awaitExit(4)).contains("needs Java 17");
            processes.environment.put("JAVA_SAYS", "17.0.9");
            assertThat(processes.start(run).awaitExit(0))
                    .contains("-Xshare:auto", "-Xms96m", "solve")
                    .doesNotContain("SharedArchiveFile");
            processes.environment.putAll(Map.of("JAVA_SAYS", "21", "JAVA_SHARES", "yes", "FLEXSLOT_OPTS", "-Xmx64m"));
            assertThat(processes.start(run).awaitExit(0))
                    .containsPattern("SharedArchiveFile=.*classes-21-")
                    .doesNotContain("-Xms96m");
        }
    }
}
