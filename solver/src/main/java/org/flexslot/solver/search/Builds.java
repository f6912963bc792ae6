package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Effort;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.BuildStyle;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.flexslot.solver.slots.Candidate;

/** Builds the schedules of the best-ranked assignments. */
public final class Builds implements Subsolver {
    /** The work of one build; later builds get up to four times as much. */
    private static final long BUILD_WORK = 5_000_000;

    /** By what factor a build changes the price of a slot for the next: up if its buffers suffice, and else down. */
    private static final double PRICE_STEP = 1.07;

    /** Many builds are open at once, so their prices differ by up to this factor either way. */
    private static final double PRICE_SPREAD = 1.4;

    private static final int CUTTING_SHARE = 6;
    private static final int VARIANT_SHARE = 3;

    private final SearchState state;
    private double slotPrice;
    private boolean isSearching;
    private int builds;
    private int ranking;
    private int buildsOfRanking;

    /**
     * Builds one assignment.
     *
     * @param draft the successor of the {@link Draft} is wanted even if it beats nothing
     * @param carefulUpTo the slots beyond which it is not worth saving frames of loose signals
     */
    public record Build(
            Assignment assignment, List<Packing> packings, BuildStyle style, long seed, boolean draft, int carefulUpTo)
            implements BuildTask {
        @Override
        public String kind() {
            return "build";
        }

        @Override
        public Built run(Workspace workspace) {
            Instance instance = workspace.instance();
            boolean isInTwoGoes = instance.problem().loose().count() > 0 && !instance.isShortOfFrames();
            ScheduleBuilder builder =
                    new ScheduleBuilder(instance, assignment, packings, isInTwoGoes ? style.hasty() : style, seed);
            Schedule schedule = builder.build();
            if (isInTwoGoes && schedule.slots() <= carefulUpTo) {
                Schedule careful = new ScheduleBuilder(instance, assignment, packings, style, seed).build();
                schedule = careful.slots() <= schedule.slots() ? careful : schedule;
            }
            return Built.of(workspace, schedule).measuredBy(builder, workspace);
        }

        @Override
        public void merge(SearchState state, Built built) {
            built.offerTo(state, this);
            state.subsolver(Builds.class).steer(built.hasBuffers());

            if (built.scored() != null && Subsolvers.keepsItsTransmissions(state)) {
                state.draft.consider(built.scored(), draft);
            }
        }

        @Override
        public Score cutoff(SearchState state) {
            Score best = state.incumbent.score();
            Score asDraft = Subsolvers.keepsItsTransmissions(state) ? state.draft.cutoff(draft) : best;
            return best.beats(asDraft) ? asDraft : best;
        }
    }

    Builds(SearchState state) {
        this.state = state;
        slotPrice = BuildStyle.firstSlotPrice(state.instance);
    }

    @Override
    public void begin(Phase phase) {
        isSearching = phase == Phase.SEARCH;
        if (phase == Phase.FIRST_BUILDS) {
            state.agenda.add(next(false));
            state.agenda.add(next(false));
        }
    }

    @Override
    public Task<?> offer() {
        return next(state.draft.orderSuccessor());
    }

    /** Goes through the best few in order; later it picks at random, the best most often, and works harder. */
    private Task<?> next(boolean draft) {
        WiringRanking wirings = state.wirings;
        int built = ranking == wirings.restarts() ? buildsOfRanking : 0;
        ranking = wirings.restarts();
        buildsOfRanking = built + 1;
        long seed = state.nextSeed();
        List<Assignment> promising = new ArrayList<>();
        List<Candidate> ranked = wirings.bestFirst();
        // An estimate from measured costs is no bound, so the best are built whatever it says.
        int mostSlots = state.instance.problem().extendsABus()
                ? Integer.MAX_VALUE
                : MeasuredCosts.matter(state.instance) && !ranked.isEmpty()
                        ? Math.max(state.incumbent.slots(), ranked.get(0).slots() + 1)
                        : state.incumbent.slots();
        ranked.stream()
                .filter(candidate -> candidate.slots() <= mostSlots)
                .sorted(Comparator.comparing(candidate -> candidate.slots() == state.incumbent.slots()))
                .forEachOrdered(candidate -> promising.add(candidate.assignment()));
        promising.add(state.incumbent.schedule().orElseThrow().assignment());
        int rank = built < 4
                ? built % promising.size()
                : (int) (Math.pow(new SplittableRandom(seed).nextDouble(), 3) * promising.size());
        return build(promising.get(rank), BUILD_WORK << Math.min(2, built / 8), seed, draft);
    }

    /** Of the turns. Where PDUs are cut, only builds find shorter schedules, and with variants they find most. */
    int share() {
        return state.instance.problem().loose().count() > 0
                ? CUTTING_SHARE
                : MeasuredCosts.matter(state.instance) ? VARIANT_SHARE : 1;
    }

    @Override
    public void synchronize() {
        while (!state.wishes.isEmpty()) {
            state.agenda.add(build(state.wishes.remove(), BUILD_WORK, state.nextSeed(), false));
        }
    }

    private Task<?> build(Assignment assignment, long work, long seed, boolean draft) {
        SplittableRandom random = new SplittableRandom(~seed);

        BuildStyle style = new BuildStyle(
                Effort.perItem(work, state.network().transmissions().size()),
                state.instance.countsFrames() ? slotPrice * Math.pow(PRICE_SPREAD, random.nextDouble(-1, 1)) : 0,
                random.nextInt(4) > 0,
                builds++ % 2 == 0,
                state.costs());
        Score best = state.incumbent.score();
        int carefulUpTo = !best.works()
                ? Integer.MAX_VALUE
                : isSearching && random.nextInt(8) > 0 ? best.slots() - 1 : best.slots();
        return new Build(assignment, state.packings.all(), style, seed, draft, carefulUpTo);
    }

    /** The builds stay near the price of a slot at which the buffers just suffice. */
    private void steer(boolean hadBuffers) {
        if (state.instance.isShortOfFrames()) {
            slotPrice = Math.max(
                    1, Math.min(Integer.MAX_VALUE, hadBuffers ? slotPrice * PRICE_STEP : slotPrice / PRICE_STEP));
        }
    }
}
