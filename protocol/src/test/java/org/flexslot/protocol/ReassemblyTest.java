package org.flexslot.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ReassemblyTest {
    @Property(seed = "1", tries = 60)
    void aLostChunkLosesItsMessageAndNoOther(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Reassembly reassembly = new Reassembly();
        for (int n = 0; n < 5; n++) {
            byte[] message = new byte[Chunk.MOST_BYTES * random.nextInt(4) + random.nextInt(2)];
            random.nextBytes(message);
            List<Chunk> chunks = new ArrayList<>(Chunk.split(message));
            boolean intact = !(random.nextBoolean() && chunks.remove(chunks.get(random.nextInt(chunks.size()))));
            assertThat(chunks.stream()
                            .flatMap(chunk -> reassembly.add(chunk).stream())
                            .map(whole -> Arrays.equals(whole, message)))
                    .isEqualTo(intact ? List.of(true) : List.of());
        }
    }
}
