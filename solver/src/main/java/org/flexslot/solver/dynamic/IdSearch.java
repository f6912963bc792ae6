package org.flexslot.solver.dynamic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.flexslot.model.Bus;
import org.flexslot.model.Limits;
import org.flexslot.model.problem.EventPlace;
import org.flexslot.model.schedule.Buffers;
import org.flexslot.model.schedule.DynamicSegment;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.Instance;

/**
 * Gives the events of a schedule their ids and cycles. Frames take the lowest ids in order of urgency, and are sent in as
 * many cycles as the minislots and the buffers allow. If some are still late, those move forward or change their
 * repetition, by local search.
 */
public final class IdSearch {
    /** Pairs of frames that the search within a build may look at. Most buses need only its first try. */
    public static final long QUICK = 15_000_000;

    /** The same for a task of its own, about a second's worth. */
    public static final long THOROUGH = 150_000_000;

    /** Cycles of its own that a frame is first given time for. */
    private static final int MOST_TURNS = 4;

    /** A try costs at least as much as so many pairs, which limits the steps for a few frames. */
    private static final long LEAST_WORK_OF_A_TRY = 100_000;

    /** What decides the places. */
    private record Recipe(List<Integer> order, List<Integer> repetitions, boolean staysBehind) {}

    private record Try(Recipe recipe, List<EventPlace> places, DynamicSegment.Lateness lateness, int missingBuffers) {
        static final Comparator<Try> BEST_FIRST = Comparator.<Try>comparingInt(each -> each.lateness.count())
                .thenComparingInt(Try::missingBuffers)
                .thenComparingDouble(each -> each.lateness.overrun());

        boolean works() {
            return lateness.count() == 0 && missingBuffers == 0;
        }

        Try orBetter(Try other) {
            return BEST_FIRST.compare(other, this) < 0 ? other : this;
        }
    }

    private final Instance instance;
    private final Bus bus;
    private final DynamicSegment segment;
    private final Buffers buffers;
    private final List<EventFrame> frames;

    private IdSearch(Instance instance, Schedule schedule) {
        this.instance = instance;
        bus = instance.network().bus();
        segment = new DynamicSegment(instance.problem(), schedule);
        buffers = new Buffers(instance.problem(), schedule);
        frames = EventFrame.all(instance.problem(), segment, schedule.assignment());
    }

    /** The schedule with places for its events. */
    public static Scored complete(Instance stated, Schedule schedule, long work, long seed) {
        Instance instance = stated.groupedBy(schedule.grouping());
        if (instance.network().events().isEmpty()) {
            return Scored.of(instance.problem(), schedule);
        }
        Try best = new IdSearch(instance, schedule).search(work, new SplittableRandom(seed));
        Schedule whole = schedule.withEvents(best.places());
        return new Scored(
                whole, Score.of(instance.problem(), whole, best.lateness().count()));
    }

    private Try search(long work, SplittableRandom random) {
        long tries = Math.max(1, work / Math.max(LEAST_WORK_OF_A_TRY, segment.work()));
        List<Recipe> plain = plainRecipes();
        Try best = attempt(plain.get(0));
        for (int next = 1; next < plain.size() && (next < tries || work >= THOROUGH) && !best.works(); next++) {
            best = best.orBetter(attempt(plain.get(next)));
        }
        for (long step = plain.size(); step < tries && !best.works(); step++) {
            // Equally good steps are taken, so that the search can cross a plateau.
            best = attempt(changed(best, random)).orBetter(best);
        }
        return best;
    }

    /** By urgency, with ever fewer cycles for each frame; and ahead of the bus's own frames only if nothing else helps. */
    private List<Recipe> plainRecipes() {
        List<Integer> byUrgency = IntStream.range(0, frames.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(f -> frames.get(f).budget())
                        .thenComparingInt(f -> frames.get(f).node()))
                .toList();
        Set<List<Integer>> ladder = new LinkedHashSet<>();
        for (int most = 1; most <= Limits.CYCLES; most *= 2) {
            // A frame that may lose a cycle must have time for two turns, or more.
            for (int turns = MOST_TURNS; turns >= 1; turns /= 2) {
                ladder.add(repetitions(most, turns));
            }
        }
        List<Recipe> recipes = new ArrayList<>();
        ladder.stream()
                .sorted(Comparator.comparing(this::lacksIds))
                .forEachOrdered(repetitions -> recipes.add(new Recipe(byUrgency, repetitions, true)));
        if (!segment.existingSlots().isEmpty()) {
            ladder.forEach(repetitions -> recipes.add(new Recipe(byUrgency, repetitions, false)));
        }
        return recipes;
    }

    private List<Integer> repetitions(int most, int turns) {
        return frames.stream()
                .map(frame -> Integer.highestOneBit((int) Math.max(
                        1, Math.min(most, (frame.budget() / bus.cycleMicros() - 0.5) / turns))))
                .toList();
    }

    /** Each id takes a minislot, even when nothing is sent. */
    private boolean lacksIds(List<Integer> repetitions) {
        double ids =
                repetitions.stream().mapToDouble(repetition -> 1.0 / repetition).sum();
        return ids > (double) segment.minislots().count() * bus.channels().size();
    }

    /** Helps a frame of a late event; or sends any frame in fewer cycles, which makes room and saves buffers. */
    private Recipe changed(Try known, SplittableRandom random) {
        List<Integer> order = new ArrayList<>(known.recipe().order());
        List<Integer> repetitions = new ArrayList<>(known.recipe().repetitions());
        List<Integer> late = known.lateness().events();
        int move = late.isEmpty() ? 0 : random.nextInt(4);
        int f = move == 0 ? random.nextInt(frames.size()) : aFrameOf(late.get(random.nextInt(late.size())), random);
        if (move == 0) {
            repetitions.set(f, Math.min(Limits.CYCLES, 2 * repetitions.get(f)));
        } else if (move == 1 && repetitions.get(f) > 1) {
            repetitions.set(f, repetitions.get(f) / 2);
        } else {
            int from = order.indexOf(f);
            int to = random.nextInt(from + 1);
            if (move == 2) {
                Collections.swap(order, from, to);
            } else {
                order.add(to, order.remove(from));
            }
        }
        return new Recipe(order, repetitions, known.recipe().staysBehind());
    }

    private int aFrameOf(int event, SplittableRandom random) {
        int[] own = IntStream.range(0, frames.size())
                .filter(f -> frames.get(f).event() == event)
                .toArray();
        return own[random.nextInt(own.length)];
    }

    private Try attempt(Recipe recipe) {
        instance.checkCancelled();
        IdFit fit = new IdFit(instance.network(), segment, recipe.staysBehind());
        BitSet kept = new BitSet();
        for (int f = 0; f < frames.size(); f++) {
            EventFrame frame = frames.get(f);
            kept.set(
                    f,
                    frame.kept().isPresent() && fit.tryTake(frame, frame.kept().get()));
        }
        recipe.order().stream()
                .filter(f -> !kept.get(f))
                .forEachOrdered(
                        f -> fit.take(frames.get(f), recipe.repetitions().get(f)));
        List<EventPlace> places = fit.places();
        // Without reuse each frame takes a buffer wherever it is.
        int missing = bus.profile().buffers().reuse() ? buffers.missing(places) : 0;
        return new Try(recipe, places, segment.lateness(places), missing);
    }
}
