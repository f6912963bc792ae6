package org.flexslot.solver.search;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexslot.model.BusTiming;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Design;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.model.schedule.Scored;
import org.flexslot.solver.Instance;
import org.flexslot.solver.schedule.KeySlots;
import org.jspecify.annotations.Nullable;

/** The search of one design: the strategies go through their {@link Phase}s. */
final class Contender {
    /** Tasks without a gain before a search without {@code --effort} gives up. */
    private static final int PATIENCE = 240;

    /** The same for a brief search: a few seconds on two cores. */
    private static final int BRIEF_PATIENCE = 32;
    /** The heuristics close most gaps within this many tasks, which spares the ILP. */
    private static final int TASKS_BEFORE_PROOFS = 32;

    final int number;
    final Design design;
    private final Designs designs;
    private final PlanSettings settings;
    /** Null until its first task is asked for. */
    private @Nullable SearchState state;

    private Turns turns = new Turns(0);
    private Phase phase = Phase.OPENING;
    private boolean isRetired;
    private int openTasks;
    private int openProofs;
    private long optionalTasks;
    private long merged;
    private long lastGainAt;

    Contender(int number, Design design, Designs designs, PlanSettings settings) {
        this.number = number;
        this.design = design;
        this.designs = designs;
        this.settings = settings;
    }

    /** Goes on from a checkpoint's schedule. */
    void adopt(HeadStart start) {
        SearchState started = start(List.of(start.schedule().assignment()));
        Schedule schedule = KeySlots.complete(started.instance, start.schedule());
        started.incumbent.offer(Scored.of(started.instance.problem(), schedule), "checkpoint");
        started.incumbent.raise(start.bound());
        if (started.incumbent.score().lateEvents() > 0) {
            started.agenda.addFirst(new Mending.PlaceEvents(schedule, 1));
        }
    }

    private SearchState start(List<Assignment> hints) {
        boolean isAlone =
                designs.payloads().size() == 1 && designs.purpose() != Designs.Purpose.ADVICE && design.isPayloadOnly();
        SearchState started = new SearchState(makeInstance(), settings, hints, isAlone);
        state = started;
        turns = new Turns(started.subsolvers().size());
        started.subsolvers().forEach(subsolver -> subsolver.begin(phase));
        return started;
    }

    private Instance makeInstance() {
        return Instance.of(design.applyTo(designs.problem()));
    }

    /** For one that was read from a checkpoint. */
    void restore() {
        if (state != null) {
            state.instance = makeInstance();
        }
    }

    /** Only once it has started. */
    SearchState state() {
        return requireNonNull(state);
    }

    Optional<Incumbent> incumbent() {
        return Optional.ofNullable(state).map(started -> started.incumbent);
    }

    /** {@link Score#WORST} while it has no schedule. */
    Score score() {
        return state == null ? Score.WORST : state.incumbent.score();
    }

    boolean hasSchedule() {
        return state != null && state.incumbent.schedule().isPresent();
    }

    Optional<BestSchedule> best() {
        return incumbent()
                .flatMap(best -> best.schedule()
                        .map(schedule -> new BestSchedule(
                                design,
                                new Scored(schedule, best.score()),
                                best.bound(),
                                best.origin(),
                                best.singleChannelBound(),
                                best.slotsWithoutVariants())));
    }

    BusTiming timing(int slots) {
        return new BusTiming(designs.problem().network().bus().withPayloadBits(design.payloadBits()), slots);
    }

    int openTasks() {
        return openTasks;
    }

    boolean hasReached(Phase other) {
        return phase.compareTo(other) >= 0;
    }

    /** Whether all that must run up to the end of that phase has. */
    boolean isThrough(Phase last) {
        return state != null
                && (phase.compareTo(last) > 0
                        || (phase == last && openTasks == 0 && state.agenda.isEmpty())
                        || isRetired);
    }

    boolean isProven() {
        return isThrough(Phase.OPENING) && state().incumbent.isSettled();
    }

    boolean isRetired() {
        return isRetired;
    }

    /** Its open tasks are withdrawn, and it gets no more. */
    void retire() {
        isRetired = true;
        openTasks = 0;
        openProofs = 0;
    }

    /**
     * Where buffers are limited, the phases before the search proper take their results in order. They then find the same in
     * every run, which is what lets a remedy be tried in advance.
     */
    boolean keepsOrder() {
        return phase != Phase.SEARCH
                && designs.problem().network().bus().profile().buffers().areLimited();
    }

    /** Its next task, or null while it waits for results or has nothing more to do up to that phase. */
    Race.@Nullable Offer next(Phase last, int width) {
        SearchState started = state != null ? state : start(List.of());
        while (!isProven()) {
            Task<?> task = started.agenda.isEmpty() ? optionalTask(started, width) : started.agenda.remove();
            if (task != null) {
                return issue(task, problem());
            } else if (openTasks > 0 || hasReached(last)) {
                break;
            }
            phase = phase.next();
            started.subsolvers().forEach(subsolver -> subsolver.begin(phase));
        }
        return null;
    }

    private Race.Offer issue(Task<?> task, int problem) {
        openTasks++;
        return new Race.Offer(number, problem, task);
    }

    /** The number of its problem in a {@link Job}. */
    int problem() {
        return design.equals(designs.stated()) ? Job.STATED : number + 1;
    }

    private @Nullable Task<?> optionalTask(SearchState started, int width) {
        // The paper's chains start at once.
        if (!settings.paperOnly() && phase != Phase.SEARCH) {
            return null;
        }
        boolean isEffortSpent = settings.effort().isPresent()
                ? optionalTasks
                        >= (long) SearchPlan.TASKS_PER_ROUND * settings.effort().getAsInt()
                : merged - lastGainAt > patience(width);
        Task<?> task =
                turns.next(started.subsolvers(), subsolver -> Subsolvers.share(subsolver, settings, isEffortSpent));
        optionalTasks += task == null ? 0 : 1;
        return task;
    }

    /** Tasks for the ILP, if it is their turn. With an effort they wait for all others, whose order would otherwise depend on timing. */
    List<Race.Offer> proofs() {
        boolean isDue = openTasks == 0 || (settings.effort().isEmpty() && merged > TASKS_BEFORE_PROOFS);
        if (phase != Phase.SEARCH || openProofs > 0 || !isDue) {
            return List.of();
        }
        List<Race.Offer> offers = state().subsolvers().stream()
                .flatMap(subsolver -> subsolver.offerProofs().stream())
                .map(task -> new Race.Offer(number, problem(), task))
                .toList();
        openProofs = offers.size();
        state().subsolvers().forEach(Subsolver::synchronize);
        return offers;
    }

    @SuppressWarnings("unchecked") // The result has passed its task's check.
    void merge(Task<?> task, Object result, boolean isProof) {
        openProofs -= isProof ? 1 : 0;
        openTasks -= isProof ? 0 : 1;
        merged += isProof ? 0 : 1;
        if (result != OrderedJobs.Skipped.INSTANCE) {
            SearchState started = state();
            int gains = started.incumbent.gains();
            ((StrategyTask<Object>) task).merge(started, result);
            started.subsolvers().forEach(Subsolver::synchronize);
            boolean hasGained = started.incumbent.gains() != gains;
            lastGainAt = hasGained ? merged : lastGainAt;
            if (phase == Phase.SEARCH) {
                IntStream.range(0, started.subsolvers().size())
                        .filter(s -> started.subsolvers().get(s).getClass()
                                == task.getClass().getEnclosingClass())
                        .forEach(s -> turns.credit(s, hasGained));
            }
        }
    }

    @SuppressWarnings("unchecked")
    void salvage(Task<?> task, Object result) {
        if (task instanceof StrategyTask<?> own) {
            ((StrategyTask<Object>) own).salvage(state(), result);
        }
    }

    /** A search that has gained for long gets longer to gain again. */
    private long patience(int width) {
        // Once the length is proven, only slots in use are left to save.
        boolean isBrief = settings.isBrief() || state().incumbent.isOptimal();
        return Math.max(
                2L * width, isBrief ? Math.max(BRIEF_PATIENCE, lastGainAt / 2) : Math.max(PATIENCE, lastGainAt));
    }
}
