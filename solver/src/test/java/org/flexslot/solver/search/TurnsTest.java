package org.flexslot.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private static final class Counting implements Subsolver {
        int turns;
        boolean passes;

        @Override
        public Task<?> offer() {
            turns += passes ? 0 : 1;
            return passes ? null : new Opening.BoundSenders();
        }
    }

    private final Counting first = new Counting();
    private final Counting second = new Counting();
    private final Turns turns = new Turns(2);

    private List<Integer> play(int rounds, int shareOfSecond) {
        first.turns = 0;
        second.turns = 0;
        IntStream.range(0, rounds)
                .forEach(n -> turns.next(List.of(first, second), each -> each == first ? 1 : shareOfSecond));
        return List.of(first.turns, second.turns);
    }

    @Test
    void eachGetsItsShare() {
        assertThat(play(50, 4)).containsExactly(10, 40);
        assertThat(play(5, 0)).containsExactly(5, 0);
    }

    @Test
    void aGainTriplesItUntilResultsStopGaining() {
        turns.credit(1, true);
        assertThat(play(40, 1)).containsExactly(10, 30);
        IntStream.range(0, 100).forEach(n -> turns.credit(1, false));
        assertThat(play(40, 1)).containsExactly(20, 20);
    }

    @Test
    void oneThatPassedCannotCatchUp() {
        first.passes = true;
        assertThat(play(100, 1)).containsExactly(0, 100);
        first.passes = false;
        assertThat(play(10, 1).get(0)).isBetween(5, 6);
    }
}
