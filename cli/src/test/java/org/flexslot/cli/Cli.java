package org.flexslot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.formats.read.Inputs;
import org.flexslot.formats.source.Settings;
import org.flexslot.model.Shared;
import org.flexslot.model.database.Database;

/** A finished command, run inside the test's JVM. */
public record Cli(int exitCode, String out, String err) {
    public static final Path CAR = Shared.ROOT.resolve("examples/car.csv");
    public static final Path EXAMPLE = Shared.ROOT.resolve("examples/example1.csv");

    public static Cli run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.run(words(arguments).toArray(String[]::new), new PrintWriter(out), new PrintWriter(err));
        return new Cli(code, out.toString(), err.toString());
    }

    /** Runs a command that must succeed. */
    public static Cli ok(Object... arguments) {
        Cli cli = run(arguments);
        assertThat(cli.exitCode).as(cli.out + cli.err).isZero();
        return cli;
    }

    /** Lists among the arguments are spread out. */
    public static List<String> words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                .map(String::valueOf)
                .toList();
    }

    /** One of the small made-up inputs. */
    public static Path sample(String name) {
        return Path.of("src/test/resources/cases", name);
    }

    /** Makes up a network with the options of {@code generate}. The file's name picks the format. */
    public static Path generate(Path file, String options) {
        ok("generate", List.of(options.split(" ")), "--out", file);
        return file;
    }

    public static Database database(Path... files) {
        return Inputs.read(List.of(files), new Settings(), new Settings()).database();
    }

    public static JsonNode json(Path file) throws IOException {
        return new ObjectMapper().readTree(file.toFile());
    }
}
