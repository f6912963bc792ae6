package org.flexslot.solver.dynamic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.database.FrameTiming;

/**
 * Chooses frame ids and cycle sets. Frames take the lowest ids in order of urgency, and are sent in as many cycles as the
 * minislots and the buffers allow. If some are still late, those move forward or change their repetition, by local search.
 */
final class IdSearch {
    /** Cycles of its own that a frame is first given time for. */
    private static final int MOST_TURNS = 4;

    /** Of the local search for late frames. */
    private static final int MOST_STEPS = 1500;

    /** Pairs of frames that it may look at, about a second's worth. */
    private static final long SEARCH_WORK = 150_000_000;

    /**
     * How far some places are from working; the fields in order of weight.
     *
     * @param overrun the sum of what the late ones take, each as a multiple of its limit
     */
    record Verdict(List<Integer> lateFrames, int missingBuffers, double overrun) {
        static final Comparator<Verdict> BEST_FIRST = Comparator.<Verdict>comparingInt(
                        verdict -> verdict.lateFrames.size())
                .thenComparingInt(Verdict::missingBuffers)
                .thenComparingDouble(Verdict::overrun);

        boolean works() {
            return lateFrames.isEmpty() && missingBuffers == 0;
        }
    }

    private record Plan(
            List<Integer> order, List<Integer> repetitions, List<Optional<FrameTiming>> places, Verdict verdict) {}

    private final EventFrames events;
    private final List<EventFrame> frames;
    private final Supplier<IdTable> emptyTable;
    private final Function<List<Optional<FrameTiming>>, Verdict> judge;
    private final Bus bus;

    IdSearch(
            Bus bus,
            EventFrames events,
            Supplier<IdTable> emptyTable,
            Function<List<Optional<FrameTiming>>, Verdict> judge) {
        this.bus = bus;
        this.events = events;
        this.emptyTable = emptyTable;
        this.judge = judge;
        frames = events.all();
    }

    /** By frame; empty where no id is left. Takes how much one verdict costs, in pairs of frames. */
    List<Optional<FrameTiming>> search(long verdictWork) {
        List<Integer> byUrgency = IntStream.range(0, frames.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(this::budget)
                        .thenComparing(f -> frames.get(f).node()))
                .toList();
        Plan best = plan(byUrgency, Collections.nCopies(frames.size(), 1));
        for (int most = 2; most <= Limits.CYCLES && !best.verdict().works(); most *= 2) {
            // A frame that may lose a cycle must have time for two turns, or more.
            for (int turns = MOST_TURNS; turns >= 1 && !best.verdict().works(); turns /= 2) {
                List<Integer> repetitions = repetitions(most, turns);
                best = repetitions.equals(best.repetitions()) ? best : better(best, plan(byUrgency, repetitions));
            }
        }
        SplittableRandom random = new SplittableRandom(1);
        long steps = Math.min(MOST_STEPS, SEARCH_WORK / (1 + verdictWork));
        for (long step = 0; step < steps && !best.verdict().works(); step++) {
            best = better(changed(best, random), best);
        }
        return best.places();
    }

    /** The time that a frame may take: half of what the gateway leaves, if it is one of two hops. */
    private double budget(int f) {
        long limit = frames.get(f).timing().limit();
        return events.isForwarded(frames.get(f)) ? (limit - bus.profile().gatewayDelayMicros()) / 2.0 : limit;
    }

    private List<Integer> repetitions(int most, int turns) {
        return IntStream.range(0, frames.size())
                .mapToObj(f -> Integer.highestOneBit((int) Math.max(
                        1, Math.min(most, (budget(f) / bus.cycleMicros() - 0.5) / turns))))
                .toList();
    }

    private static Plan better(Plan first, Plan second) {
        return Verdict.BEST_FIRST.compare(first.verdict(), second.verdict()) <= 0 ? first : second;
    }

    /** Helps a late frame, or its other hop; or sends any frame in fewer cycles, which makes room and saves buffers. */
    private Plan changed(Plan plan, SplittableRandom random) {
        List<Integer> order = new ArrayList<>(plan.order());
        List<Integer> repetitions = new ArrayList<>(plan.repetitions());
        List<Integer> late = plan.verdict().lateFrames();
        int kind = late.isEmpty() ? 0 : random.nextInt(4);
        int f = kind == 0 ? random.nextInt(frames.size()) : late.get(random.nextInt(late.size()));
        f = kind > 0 && frames.get(f).original() >= 0 && random.nextBoolean()
                ? frames.get(f).original()
                : f;
        if (kind == 0) {
            repetitions.set(f, Math.min(Limits.CYCLES, 2 * repetitions.get(f)));
        } else if (kind == 1 && repetitions.get(f) > 1) {
            repetitions.set(f, repetitions.get(f) / 2);
        } else {
            int from = order.indexOf(f);
            int to = random.nextInt(from + 1);
            if (kind == 2) {
                Collections.swap(order, from, to);
            } else {
                order.add(to, order.remove(from));
            }
        }
        return plan(order, repetitions);
    }

    private Plan plan(List<Integer> order, List<Integer> repetitions) {
        IdTable table = emptyTable.get();
        List<Optional<FrameTiming>> places = new ArrayList<>();
        frames.forEach(frame -> places.add(frame.kept().filter(at -> table.tryTake(frame, at))));
        order.forEach(f -> places.set(f, places.get(f).or(() -> table.take(frames.get(f), repetitions.get(f)))));
        return new Plan(order, repetitions, places, judge.apply(places));
    }
}
