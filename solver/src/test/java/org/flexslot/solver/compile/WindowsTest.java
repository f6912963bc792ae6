package org.flexslot.solver.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flexslot.model.database.Timing;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowsTest {
    private static final long CYCLE = 5000;

    /** Walks through every period until the releases and the bus are in step again. */
    @Property(seed = "1", tries = 3000)
    void aWindowHoldsInEveryPeriodAndNoSlowerOneWould(@ForAll long seed) {
        Timing timing = timing(new SplittableRandom(seed));
        Assume.that(timing.hasWindow());
        Optional<Windows.Window> fitted = Windows.fit(timing, CYCLE);
        fitted.ifPresent(window -> assertThat(holds(timing, window)).isTrue());
        for (int period = Windows.longestPeriod(timing, CYCLE);
                period > fitted.map(Windows.Window::period).orElse(0);
                period /= 2) {
            for (int base = 0; base < period; base++) {
                assertThat(holds(timing, new Windows.Window(period, base, base + 1)))
                        .isFalse();
            }
        }
    }

    @Property(seed = "1", tries = 500)
    void theDeadlineThatAnErrorSuggestsWorks(@ForAll long seed) {
        Timing timing = timing(new SplittableRandom(seed));
        long deadline = Windows.earliestDeadline(timing, CYCLE);
        assertThat(Windows.fit(new Timing(timing.period(), timing.release(), deadline, 0, timing.sendType()), CYCLE))
                .isPresent();
    }

    @ParameterizedTest
    @CsvSource({
        "100,0,10, 4,0,2",
        "100,85,100, 4,1,4",
        "40,50,60, 8,2,4",
        "40,3,17, 8,1,3",
        "100,0,100, 16,0,16",
        "40,5,100, 8,1,8"
    })
    void fitsTheseAsCountedByEye(long period, long release, long deadline, int cycles, int first, int end) {
        assertThat(Windows.fit(
                        new Timing(1000 * period, 1000 * release, 1000 * deadline, 0, Timing.SendType.UNSTATED), CYCLE))
                .contains(new Windows.Window(cycles, first, end));
    }

    static Timing timing(SplittableRandom random) {
        long period = 2500L * random.nextInt(2, random.nextBoolean() ? 20 : 200);
        long release = random.nextBoolean() ? 0 : 1000L * random.nextLong(period / 800);
        long deadline = random.nextInt(4) == 0 ? Timing.NO_DEADLINE : release + 1000L * random.nextLong(period / 800);
        return new Timing(period, release, deadline, 0, Timing.SendType.UNSTATED);
    }

    private static boolean holds(Timing timing, Windows.Window window) {
        long repeat = window.period() * CYCLE;
        return LongStream.range(0, 128).map(k -> k * timing.period()).allMatch(start -> {
            long round = (start + timing.release() - window.first() * CYCLE + repeat - 1) / repeat;
            return round * repeat + window.end() * CYCLE <= start + timing.windowEnd();
        });
    }
}
