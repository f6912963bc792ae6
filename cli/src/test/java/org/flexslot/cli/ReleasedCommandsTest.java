package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexslot.cli.ReleasedFolderTest.RELEASE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Scripts that were written for release 1d3f903 keep working. */
class ReleasedCommandsTest {
    /** That release's exit code, and the arguments. {@code @} starts one of its files, and {@code OUT} a new one. */
    static List<String> commands() throws IOException {
        return Files.readAllLines(RELEASE.resolve("commands.txt"));
    }

    /** A command, and the flags that its help listed. */
    static List<String> flags() throws IOException {
        return Files.readAllLines(RELEASE.resolve("flags.txt"));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandEndsWithTheSameCode(String line, @TempDir Path folder) {
        Cli cli = Cli.run(Arrays.stream(line.split(" "))
                .skip(1)
                .map(word -> word.startsWith("@")
                        ? RELEASE.resolve(word.substring(1)).toString()
                        : word.startsWith("OUT") ? folder.resolve(word).toString() : word)
                .toList());
        assertThat(cli.exitCode()).as(cli.out() + cli.err()).isEqualTo(Integer.parseInt(line.split(" ")[0]));
    }

    @ParameterizedTest
    @MethodSource("flags")
    void aCommandHasAllItsFlags(String line) {
        List<String> words = List.of(line.split(" "));
        assertThat(Cli.ok("help", words.get(0)).out().split("[^a-z-]+")).containsAll(words.subList(1, words.size()));
    }
}
