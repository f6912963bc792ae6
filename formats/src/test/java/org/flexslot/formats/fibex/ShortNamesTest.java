package org.flexslot.formats.fibex;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.formats.xml.ShortNames;
import org.flexslot.model.database.Names;
import org.junit.jupiter.api.Test;

class ShortNamesTest {
    @Property(seed = "1", tries = 200)
    void anyNamesBecomeLegalAndUnique(@ForAll List<String> names) {
        List<String> result = ShortNames.of(names);
        assertThat(result).hasSameSizeAs(names).allMatch(name -> name.matches("[A-Za-z]\\w{0,127}"));
        assertThat(result.stream().map(Names::fold)).doesNotHaveDuplicates();
    }

    @Test
    void legalNamesKeepTheirSpelling() {
        assertThat(ShortNames.of(List.of("Tür", "Tuer", "../x", "tuer")))
                .containsExactly("Tuer_2", "Tuer", "X_x", "tuer_3");
    }
}
