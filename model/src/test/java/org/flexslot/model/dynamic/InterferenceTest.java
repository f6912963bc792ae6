package org.flexslot.model.dynamic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class InterferenceTest {
    @Property(seed = "1", tries = 3000)
    void neverRulesOutTurnsThatCanBeFilled(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int turns = random.nextInt(2, 5);
        int needed = random.nextInt(3, 30);
        int[] delays = random.ints(random.nextInt(1, 7), 2, 20).toArray();
        int[] times = random.ints(delays.length, 1, turns + 1).toArray();
        Interference earlier = new Interference(turns, needed);
        IntStream.range(0, delays.length).forEach(id -> earlier.add(id, delays[id], times[id]));

        boolean isPossible = canFill(new int[turns], needed, delays, times, 0);
        boolean isAllowed = earlier.turnsFilled() >= turns && earlier.mayFillEachTurn();

        assertThat(isAllowed || !isPossible).isTrue();
        assertThat(isAllowed == isPossible || turns > 2)
                .as("two turns are decided exactly")
                .isTrue();
    }

    @Test
    void framesInEveryTurnDoNotMakeUpForTheOneThatIsRare() {
        Interference earlier = new Interference(2, 20);
        earlier.add(1, 8, 2);
        earlier.add(2, 8, 2);
        earlier.add(3, 15, 1);

        assertThat(earlier.turnsFilled()).isEqualTo(2);
        assertThat(earlier.mayFillEachTurn()).isFalse();
    }

    private static boolean canFill(int[] filled, int needed, int[] delays, int[] times, int next) {
        if (next == delays.length) {
            return Arrays.stream(filled).allMatch(sum -> sum >= needed);
        }
        return IntStream.range(0, 1 << filled.length)
                .filter(chosen -> Integer.bitCount(chosen) == times[next])
                .anyMatch(chosen -> canFill(
                        IntStream.range(0, filled.length)
                                .map(turn -> filled[turn] + (chosen >> turn & 1) * delays[next])
                                .toArray(),
                        needed,
                        delays,
                        times,
                        next + 1));
    }
}
