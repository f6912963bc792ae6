package org.flexslot.model.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BitPositionsTest {
    /** Walks each signal's bits as a FIBEX tool would, and expects the bits that the schedule gave it. */
    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void aSignalCoversItsOwnBitsInEitherByteOrder(boolean busBig, boolean big) {
        for (int offset = 0; offset < 24; offset++) {
            for (int bits = 1; bits <= 24; bits++) {
                if (BitPositions.allows(busBig, big, offset, bits) && (big == busBig || bits <= 8 || bits % 8 == 0)) {
                    int position = BitPositions.toPosition(busBig, big, offset, bits);
                    assertThat(IntStream.iterate(position, bit -> !big ? bit + 1 : bit % 8 == 0 ? bit + 15 : bit - 1)
                                    .limit(bits)
                                    .sorted()
                                    .toArray())
                            .isEqualTo(IntStream.range(offset, offset + bits)
                                    .map(bit -> busBig ? bit ^ 7 : bit)
                                    .sorted()
                                    .toArray());
                    assertThat(BitPositions.toOffset(busBig, big, position, bits))
                            .isEqualTo(offset);
                }
            }
        }
    }
}
