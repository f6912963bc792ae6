package org.flexslot.model.database;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.Cycles;
import org.flexslot.model.Limits;

/**
 * A slot, and the cycles in which a frame is sent in it.
 *
 * @param repetition 0 where an old schedule.json does not state it. FlexRay 3.0 also has 5, 10, 20, 40 and 50.
 */
public record FrameTiming(int slot, int baseCycle, int repetition) {
    /** The mask of its cycles, on a bus whose counter wraps after {@code count}. */
    public long cycles(int count) {
        int step = repetition == 0 ? count : Math.min(repetition, count);
        long mask = 0;
        for (int cycle = baseCycle % step; cycle < count; cycle += step) {
            mask |= 1L << cycle;
        }
        return mask;
    }

    /** Such as A12_0_4, for the names of frames. */
    public String label(Channel channel) {
        return channel.name() + slot + "_" + baseCycle + "_" + repetition;
    }

    /** The fewest timings, with powers of two, that are sent in just these of 64 cycles. */
    public static List<FrameTiming> covering(int slot, long cycles) {
        List<FrameTiming> timings = new ArrayList<>();
        long left = cycles;
        for (int repetition = 1; left != 0; repetition *= 2) {
            for (int base = 0; base < repetition; base++) {
                if ((Cycles.of(repetition, base) & ~left) == 0) {
                    timings.add(new FrameTiming(slot, base, repetition));
                    left &= ~Cycles.of(repetition, base);
                }
            }
        }
        return timings;
    }

    /** After how many cycles the counter wraps: a multiple of every repetition. Empty if none up to 64 is. */
    public static OptionalInt cycleCount(Stream<FrameTiming> timings) {
        int[] repetitions = timings.mapToInt(FrameTiming::repetition).distinct().toArray();
        return IntStream.iterate(Limits.CYCLES, count -> count > 0, count -> count - 1)
                .filter(count ->
                        Arrays.stream(repetitions).allMatch(repetition -> repetition == 0 || count % repetition == 0))
                .findFirst();
    }
}
