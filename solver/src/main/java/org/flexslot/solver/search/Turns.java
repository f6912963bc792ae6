package org.flexslot.solver.search;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whose turn it is to offer a task. Each strategy has its share, and up to three times that while it gains. */
final class Turns {
    private static final double MOST_BOOST = 2;

    /** What is left of a strategy's boost after each of its results that gains nothing. */
    private static final double DECAY = 0.9;

    /** By strategy, the turns that it has had, each divided by its weight then. The lowest is next. */
    private final double[] spent;

    private final double[] boost;

    Turns(int strategies) {
        spent = new double[strategies];
        boost = new double[strategies];
    }

    /** Null if all pass. */
    @Nullable
    Task<?> next(List<Subsolver> subsolvers, ToIntFunction<Subsolver> share) {
        double[] step = IntStream.range(0, spent.length)
                .mapToDouble(s -> 1 / (share.applyAsInt(subsolvers.get(s)) * (1 + boost[s])))
                .toArray();
        List<Integer> due = IntStream.range(0, spent.length)
                .filter(s -> Double.isFinite(step[s]))
                .boxed()
                .sorted(Comparator.comparingDouble(s -> spent[s] + step[s] / 2))
                .toList();
        for (int asked = 0; asked < due.size(); asked++) {
            int chosen = due.get(asked);
            Task<?> task = subsolvers.get(chosen).offer();
            if (task != null) {
                // One that passes cannot save its turns up.
                due.subList(0, asked).forEach(passed -> spent[passed] = Math.max(spent[passed], spent[chosen]));
                spent[chosen] += step[chosen];
                return task;
            }
        }
        return null;
    }

    void credit(int strategy, boolean hasGained) {
        boost[strategy] = hasGained ? MOST_BOOST : DECAY * boost[strategy];
    }
}
