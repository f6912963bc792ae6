package org.flexslot.solver.compile;

import java.util.Optional;
import java.util.stream.IntStream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.Limits;
import org.flexslot.model.database.Timing;

/**
 * Turns a stated period, release and deadline into cycles. A stated window comes round with the stated period, and the
 * bus repeats with a power of two. Where those differ the two drift against each other, and the window must hold in
 * every phase of that.
 */
public final class Windows {
    /** A period in cycles, and the base cycles from {@code first} up to, not including, {@code end}. */
    record Window(int period, int first, int end) {}

    private Windows() {}

    /** The longest period in cycles that the bus has and that is not slower than the stated one; at least 1. */
    static int longestPeriod(Timing timing, long cycle) {
        return (int) Math.max(1, Math.min(Limits.CYCLES, Long.highestOneBit(timing.period() / cycle)));
    }

    /** The period in cycles that a signal with this timing is sent with; 1 if none keeps its window. */
    public static int period(Timing timing, long cycle) {
        return fit(timing, cycle).map(Window::period).orElse(1);
    }

    /** The longest period that keeps the window, with its widest range of base cycles. Empty if none does. */
    static Optional<Window> fit(Timing timing, long cycle) {
        int longest = longestPeriod(timing, cycle);
        if (!timing.hasWindow()) {
            return Optional.of(new Window(longest, 0, longest));
        }
        return IntStream.iterate(longest, period -> period > 0, period -> period / 2)
                .mapToObj(period -> at(timing, timing.allowance(), period, cycle))
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** The widest range of base cycles at a period that is fast enough. Takes the time from the release that may be used. */
    static Optional<Window> at(Timing timing, long length, int period, long cycle) {
        // A deadline in the next period is only made use of if this one has no room.
        long restOfPeriod = timing.period() - timing.release() % timing.period();
        return widest(timing, Math.min(restOfPeriod, length), period, cycle)
                .or(() -> widest(timing, length, period, cycle));
    }

    /** The earliest deadline that {@link #fit} can meet. */
    static long earliestDeadline(Timing timing, long cycle) {
        return timing.release() + longestWait(timing, 1, 0, cycle) + cycle;
    }

    /** The widest range of base cycles that all end within this time of every release. */
    static Optional<Window> widest(Timing timing, long length, int period, long cycle) {
        Window best = new Window(period, 0, 0);
        for (int first = 0; first < period; first++) {
            long cycles = Math.min(period - first, (length - longestWait(timing, period, first, cycle)) / cycle);
            if (cycles > best.end() - best.first()) {
                best = new Window(period, first, first + (int) cycles);
            }
        }
        return best.end() == 0 ? Optional.empty() : Optional.of(best);
    }

    /** From a release to the next start of the base cycle that suits it least. */
    static long longestWait(Timing timing, int period, long cycle) {
        return IntStream.range(0, period)
                .mapToLong(base -> longestWait(timing, period, base, cycle))
                .max()
                .orElseThrow();
    }

    /** From a release to the next start of this base cycle. Releases fall on all multiples of the periods' divisor. */
    private static long longestWait(Timing timing, int period, int baseCycle, long cycle) {
        long repeat = period * cycle;
        long step = Arithmetic.gcd(timing.period(), repeat);
        return repeat - step + Math.floorMod(baseCycle * cycle - timing.release(), step);
    }
}
