package org.flexslot.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
    @Test
    void everyPublicSignatureOfRelease1d3f903IsStillThere() throws IOException {
        List<String> released = Files.readAllLines(Path.of("src/test/resources/release-1d3f903/api.txt"));
        assertThat(Stream.of(
                                BadInputException.class,
                                FlexSlot.class,
                                Progress.class,
                                Solution.class,
                                SolveOptions.class)
                        .flatMap(ReleasedApiTest::signatures))
                .containsAll(released);
    }

    private static Stream<String> signatures(Class<?> type) {
        String visibility = Modifier.isPublic(type.getModifiers()) ? "public " : "";
        return Stream.concat(
                Stream.<Class<?>>iterate(type.getSuperclass(), parent -> parent != null, Class::getSuperclass)
                        .map(parent -> visibility + "class " + type.getName() + " extends " + parent.getName()),
                Stream.concat(Arrays.stream(type.getConstructors()), Arrays.stream(type.getMethods()))
                        .map(member -> member.toGenericString()));
    }
}
