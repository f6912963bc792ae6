package org.flexslot.coordinator.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.model.Channel;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.protocol.Job;
import org.flexslot.protocol.Result;
import org.flexslot.protocol.Task;
import org.flexslot.solver.Instance;
import org.jspecify.annotations.Nullable;

/**
 * The course of a search. Results are merged strictly in the order of their tasks, and new tasks are made only at a
 * merge, while fewer than a fixed number are open. So the course depends on neither timing nor the number of workers,
 * yet no worker waits for a round to end.
 */
public final class SearchPlan {
    public static final int TASKS_PER_ROUND = 16;

    private static final int PATIENCE = 240;
    /** The heuristics get this many tasks before the ILP starts on what they leave. */
    private static final int TASKS_BEFORE_PROOFS = 32;

    private static final int WIDEST = 4096;
    private static final int PAPER_CHAINS = 3;
    private static final int PAPER_ITERATIONS = 10;

    enum Phase {
        SURVEY,
        BOUNDS,
        RANKING,
        FIRST_BUILDS,
        SEARCH
    }

    private final SearchState state;
    private final OrderedJobs search = new OrderedJobs(0);
    private final OrderedJobs ilp = new OrderedJobs(1);
    private final BoundSearch bounds;
    private final BetaChains chains;
    private final Portfolio portfolio;
    private final Proofs proofs;
    private final List<Job> fresh = new ArrayList<>();
    private Phase phase = Phase.SURVEY;
    private int searchers;
    private long optionalTasks;
    private int gainsSeen;
    private long lastGainAt;

    public SearchPlan(Instance instance, PlanSettings settings) {
        state = new SearchState(instance, settings);
        bounds = new BoundSearch(state);
        boolean paper = settings.paperOnly();
        chains = new BetaChains(
                state, paper ? PAPER_CHAINS : 2, paper ? settings.effort().orElse(PAPER_ITERATIONS) : PAPER_ITERATIONS);
        portfolio = new Portfolio(state, bounds, chains);
        proofs = new Proofs(state, bounds, portfolio);
        if (!paper) {
            state.agenda.add(new Task.FirstSchedule(state.nextSeed()));
        }
        state.agenda.add(new Task.Survey());
        if (instance.network().variants().size() > 1) {
            state.agenda.add(new Task.Flatten(state.nextSeed()));
        }
        refill();
    }

    /** Starts from what a checkpoint knew, where its plan cannot be continued. */
    public void adopt(Schedule schedule, LowerBound bound) {
        state.incumbent.offer(state.network(), schedule, "checkpoint");
        state.incumbent.raise(bound);
    }

    public Incumbent incumbent() {
        return state.incumbent;
    }

    /** How many search results are merged. */
    public long position() {
        return search.merged();
    }

    /** Without {@code --effort}, the plan keeps enough tasks open for this many worker actors. */
    public void expectSearchers(int count) {
        searchers = count;
    }

    /** The jobs made since the last call. */
    public List<Job> takeNewJobs() {
        List<Job> jobs = List.copyOf(fresh);
        fresh.clear();
        return jobs;
    }

    /** All jobs without a result, for a plan that was restored. */
    public List<Job> reopenJobs() {
        refill();
        fresh.clear();
        return Stream.concat(search.awaited(), ilp.awaited()).toList();
    }

    /**
     * The score that a task's schedule must beat to change anything. It only ever gets stricter, so the course is the
     * same whenever it is asked for.
     */
    public Score cutoff(Task task) {
        Score best = state.incumbent.score();
        if (task instanceof Task.Build build) {
            Score asDraft = portfolio.polish.cutoff(build);
            return best.beats(asDraft) ? asDraft : best;
        }
        return task instanceof Task.BetaSchedule ? best : Score.WORST;
    }

    /** Takes a result that has been checked. */
    public void complete(long job, Result result) {
        search.accept(job, result);
        ilp.accept(job, result);
        for (OrderedJobs.Finished next = poll(); next != null; next = poll()) {
            merge(next.task(), next.result());
            if (state.incumbent.gains() != gainsSeen) {
                gainsSeen = state.incumbent.gains();
                lastGainAt = position();
            }
            refill();
        }
    }

    /** Empty while there is work to do. */
    public Optional<StopReason> stopReason() {
        if (isProven()) {
            return Optional.of(StopReason.OPTIMAL);
        }
        if (search.size() > 0 || ilp.size() > 0) {
            return Optional.empty();
        }
        return Optional.of(state.settings.effort().isPresent() ? StopReason.EFFORT : StopReason.NO_PROGRESS);
    }

    /** When a search is cut short, schedules that wait for their turn count too, unless it must resume on its exact course. */
    public void salvage() {
        if (isReproducible() && state.incumbent.schedule().isPresent()) {
            return;
        }
        search.early().forEach(finished -> {
            if (finished.result() instanceof Result.Scheduled scheduled) {
                state.incumbent.offer(
                        state.network(), scheduled.schedule(), finished.task().kind());
            }
        });
    }

    private boolean isProven() {
        return phase != Phase.SURVEY && state.incumbent.isOptimal();
    }

    private OrderedJobs.@Nullable Finished poll() {
        if (isProven()) {
            return null;
        }
        OrderedJobs.Finished next = search.poll();
        // With --effort the two streams take turns, since their interleaving would depend on timing.
        return next != null || (isReproducible() && search.size() > 0) ? next : ilp.poll();
    }

    private boolean isReproducible() {
        return state.settings.effort().isPresent();
    }

    private void merge(Task task, Result result) {
        if (result instanceof Result.Scheduled scheduled) {
            state.incumbent.offer(state.network(), scheduled.schedule(), task.kind());
            if (task instanceof Task.BetaSchedule step) {
                chains.merge(
                        step,
                        scheduled.schedule().length(Channel.A),
                        scheduled.schedule().length(Channel.B));
            } else if (task instanceof Task.Build build) {
                portfolio.polish.consider(build, scheduled.schedule());
            }
        } else if (result instanceof Result.Outdone outdone && task instanceof Task.BetaSchedule step) {
            chains.merge(step, outdone.lengthA(), outdone.lengthB());
        } else if (result instanceof Result.Surveyed survey) {
            state.leastDemand = survey.demand();
            state.incumbent.raise(survey.bound());
            state.incumbent.noteSingleChannelBound(survey.singleChannelBound());
        } else if (result instanceof Result.Assigned assigned) {
            chains.merge((Task.CahBatch) task, assigned.assignment());
        } else if (result instanceof Result.Packed packed) {
            portfolio.packings.merge(packed.packings());
        } else if (result instanceof Result.Found found && task instanceof Task.Enumerate share) {
            bounds.mergeShare(found.candidates());
            portfolio.candidates.merge(share.demand(), found.candidates());
        } else if (result instanceof Result.Found found) {
            portfolio.merge((Task.Tabu) task, found.candidates());
        } else if (result instanceof Result.Counted counted && task instanceof Task.Relax) {
            state.incumbent.raise(new LowerBound(counted.slots(), LowerBound.Source.RELAXATION));
        } else if (result instanceof Result.Counted counted) {
            state.incumbent.noteSlotsWithoutVariants(counted.slots());
        } else if (result instanceof Result.Repacked repacked) {
            portfolio.polish.merge((Task.Repack) task, repacked.images());
        } else if (result instanceof Result.Proved proved) {
            proofs.merge(task, proved);
        }
    }

    private void refill() {
        issueSearch();
        while (phase != Phase.SEARCH && search.size() == 0) {
            enterNextPhase();
            issueSearch();
        }
        boolean proofsMayStart = phase == Phase.SEARCH
                && (search.size() == 0 || (!isReproducible() && position() > TASKS_BEFORE_PROOFS));
        while (proofsMayStart && !proofs.isDone() && ilp.size() == 0) {
            proofs.advance().forEach(task -> fresh.add(ilp.issue(task)));
            issueSearch();
        }
    }

    /** The opening's phases each need all results of the one before. */
    private void enterNextPhase() {
        boolean best = !state.settings.paperOnly();
        phase = switch (phase) {
            case SURVEY -> {
                bounds.open();
                if (best) {
                    portfolio.packings.start();
                }
                yield best ? Phase.BOUNDS : Phase.FIRST_BUILDS;
            }
            case BOUNDS -> {
                portfolio.rank();
                yield Phase.RANKING;
            }
            case RANKING -> {
                state.agenda.add(portfolio.candidates.build(false));
                state.agenda.add(portfolio.candidates.build(false));
                yield Phase.FIRST_BUILDS;
            }
            case FIRST_BUILDS, SEARCH -> {
                if (best) {
                    bounds.followUp();
                }
                yield Phase.SEARCH;
            }
        };
    }

    private void issueSearch() {
        while (!isProven() && search.size() < width()) {
            Task task = state.agenda.isEmpty() ? optionalTask() : state.agenda.remove();
            if (task == null) {
                return;
            }
            fresh.add(search.issue(task));
        }
    }

    private @Nullable Task optionalTask() {
        if (state.settings.paperOnly()) {
            return chains.next();
        }
        boolean spent = isReproducible()
                ? optionalTasks
                        >= (long) TASKS_PER_ROUND * state.settings.effort().getAsInt()
                : position() - lastGainAt > Math.max(lastGainAt, Math.max(PATIENCE, 2L * width()));
        if (phase != Phase.SEARCH || spent) {
            return null;
        }
        optionalTasks++;
        return portfolio.next();
    }

    /** How many tasks may be open. A wider plan feeds more workers, and reacts later to what they find. */
    private int width() {
        int wanted = isReproducible() ? state.settings.effort().getAsInt() / 2 : 4 * searchers;
        return Math.max(TASKS_PER_ROUND, Math.min(WIDEST, wanted));
    }
}
