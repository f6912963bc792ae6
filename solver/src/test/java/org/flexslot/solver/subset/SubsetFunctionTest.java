package org.flexslot.solver.subset;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SubsetFunctionTest {
    @Property(seed = "1", tries = 200)
    void deltaEvaluationEqualsARecountBeyond64Ecus(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        SubsetFunction function = function(random, random.nextInt(1, 130));
        walk(random, function, new DeltaCursor(function));
    }

    @Property(seed = "1", tries = 200)
    void tableLookUpEqualsARecount(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        SubsetFunction function = function(random, random.nextInt(1, 13));
        int[] table = new int[1 << function.ecuCount()];
        function.tabulate(table, 0);
        walk(random, function, new TableCursor(table));
    }

    @Property(seed = "1", tries = 50)
    void aBlockOfALargeTableEqualsARecount(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        SubsetFunction function = function(random, 40);
        long high = random.nextLong(1L << 34) << 6;
        int[] table = new int[64];
        function.tabulate(table, high);
        for (int low = 0; low < table.length; low++) {
            assertThat((long) table[low]).isEqualTo(function.valueAt(BitSet.valueOf(new long[] {high | low})));
        }
    }

    private static SubsetFunction function(SplittableRandom random, int ecus) {
        SubsetFunction.Builder builder = new SubsetFunction.Builder(ecus);
        for (int term = 0; term < 200; term++) {
            builder.add(
                    random.ints(random.nextInt(6), 0, ecus).distinct().sorted().toArray(), random.nextInt(-500, 500));
        }
        return builder.build();
    }

    private static void walk(SplittableRandom random, SubsetFunction function, SubsetCursor cursor) {
        BitSet set = new BitSet();
        for (int step = 0; step < 200; step++) {
            if (step % 150 == 0) {
                cursor.fill();
                set.set(0, function.ecuCount());
            }
            int ecu = random.nextInt(function.ecuCount());
            long predicted = cursor.value() + cursor.change(ecu);
            cursor.toggle(ecu);
            set.flip(ecu);
            assertThat(cursor.value()).isEqualTo(predicted).isEqualTo(function.valueAt(set));
        }
    }
}
