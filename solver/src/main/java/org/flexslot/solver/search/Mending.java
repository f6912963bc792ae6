package org.flexslot.solver.search;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.ImageOrder;
import org.flexslot.model.schedule.DynamicSegment;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.dynamic.IdSearch;
import org.flexslot.solver.slots.Costs;
import org.flexslot.solver.slots.TabuSearch;
import org.flexslot.solver.slots.Tolls;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a bus that works, where the shortest one misses deadlines or has too few buffers. It searches harder for the
 * events' ids, and asks for wirings that spare the gateway at the cost of slots. Those also shorten a small bus whose images
 * wait for the gateway's delay.
 */
final class Mending implements Subsolver {
    private static final long TABU_WORK = 2_000_000;

    /** Searches for the ids of one best schedule, after which more of them seldom help. */
    private static final int MOST_ID_SEARCHES = 3;

    /** Tolls that are tried whatever the effort, in slots: one that few wirings feel, and one that outweighs any length. */
    private static final List<Double> FIRST_TOLLS = List.of(0.5, 100.0);

    /** Rewirings in a row that find nothing new, after which it passes until the best schedule changes. */
    private static final int MOST_REPEATS = 8;

    private final SearchState state;
    private final Set<Assignment> wished = new HashSet<>();
    private Score seen = Score.WORST;
    private int idSearches;
    private int repeats;

    /** Searches the ids and cycles of a schedule's events anew. */
    record PlaceEvents(Schedule schedule, long seed) implements BuildTask {
        @Override
        public String kind() {
            return "place-events";
        }

        @Override
        public Built run(Workspace workspace) {
            return Built.of(workspace, schedule, IdSearch.THOROUGH, seed);
        }
    }

    /**
     * Searches for a wiring, with a toll on the gateway for each event that is late in this schedule.
     *
     * @param savesBuffers whether all traffic pays a share of that toll
     */
    record Rewire(Schedule schedule, Costs costs, double toll, boolean savesBuffers, long seed)
            implements StrategyTask<Assignment> {
        @Override
        public String kind() {
            return "rewire";
        }

        @Override
        public Assignment run(Workspace workspace) {
            Instance instance = workspace.instance();
            int events = instance.network().events().size();
            Set<Integer> late = events == 0
                    ? Set.of()
                    : Set.copyOf(new DynamicSegment(instance.problem(), schedule)
                            .lateness(schedule.events())
                            .events());
            // Every event that crosses takes minislots from the others.
            double others = toll / (savesBuffers ? 1 : 50);
            List<Double> byEvent = IntStream.range(0, events)
                    .mapToObj(event -> late.contains(event) ? toll : others)
                    .toList();
            return new TabuSearch(
                            instance,
                            workspace.loadModel(),
                            costs,
                            new Tolls(byEvent, savesBuffers ? toll : 0, toll),
                            seed)
                    .search(List.of(schedule.assignment()), TABU_WORK)
                    .get(0)
                    .assignment();
        }

        @Override
        public Stream<String> faults(ResultCheck check, Assignment found) {
            return check.wiringFaults(found);
        }

        @Override
        public void merge(SearchState state, Assignment found) {
            state.subsolver(Mending.class).onWiring(found);
        }
    }

    Mending(SearchState state) {
        this.state = state;
    }

    @Override
    public void begin(Phase phase) {
        if (phase == Phase.SEARCH && isCalledFor()) {
            Optional.ofNullable(placeEvents()).ifPresent(state.agenda::add);
            if (state.instance.freeEcus().length > 0 && !state.settings.paperOnly()) {
                FIRST_TOLLS.forEach(toll -> state.agenda.add(rewire(toll, state.nextSeed())));
            }
        }
    }

    @Override
    public void synchronize() {
        Score best = state.incumbent.score().withoutTieBreaks();
        if (!best.equals(seen)) {
            seen = best;
            idSearches = 0;
            repeats = 0;
        }
    }

    /** It goes on once a bus works, since a lower toll may give a shorter one that does. */
    @Override
    public @Nullable Task<?> offer() {
        Task<?> task = placeEvents();
        if (task != null || !isCalledFor() || state.instance.freeEcus().length == 0 || repeats >= MOST_REPEATS) {
            return task;
        }
        long seed = state.nextSeed();
        return rewire(Math.pow(10, new SplittableRandom(seed).nextDouble(-2, 1)), seed);
    }

    /** The cost of a wiring counts slots in use, and knows nothing of the ids that stay empty while the gateway works. */
    private boolean isCalledFor() {
        ImageOrder order = state.instance.imageOrder();
        return state.incumbent.wasEverBroken()
                || (state.incumbent.bound().slots() < 2 * order.slotsToImage()
                        && state.network().transmissions().stream()
                                .anyMatch(sent -> order.isPressing(sent)
                                        && state.network().mayCross(sent)));
    }

    private @Nullable Task<?> placeEvents() {
        Score best = state.incumbent.score();
        boolean idsMayHelp = best.lateEvents() > 0
                || (best.missingBuffers() > 0
                        && state.network().bus().profile().buffers().reuse());
        if (!idsMayHelp || state.network().events().isEmpty() || idSearches >= MOST_ID_SEARCHES) {
            return null;
        }
        idSearches++;
        return new PlaceEvents(state.incumbent.schedule().orElseThrow(), state.nextSeed());
    }

    private Task<?> rewire(double toll, long seed) {
        return new Rewire(
                state.incumbent.schedule().orElseThrow(),
                state.costs(),
                toll,
                state.incumbent.hasLackedBuffers(),
                seed);
    }

    private void onWiring(Assignment found) {
        if (wished.add(found)) {
            state.wishes.add(found);
            repeats = 0;
        } else {
            repeats++;
        }
    }
}
