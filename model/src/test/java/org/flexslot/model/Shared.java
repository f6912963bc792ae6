package org.flexslot.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The reference inputs beside the checkout. Tests that need them are skipped without them, except in CI. */
public final class Shared {
    /** Tests run in a module's folder. */
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private Shared() {}

    public static Path instance(String name) {
        return file("instances/" + name + ".txt");
    }

    public static Path file(String name) {
        Path file = ROOT.resolveSibling("shared").resolve(name);
        require(Files.exists(file), file + " is absent");
        return file;
    }

    /** Skips the test on a machine that lacks something, and fails it in CI. */
    public static void require(boolean present, String otherwise) {
        if (System.getenv("CI") != null) {
            assertThat(present).as(otherwise).isTrue();
        }
        assumeTrue(present, otherwise);
    }
}
