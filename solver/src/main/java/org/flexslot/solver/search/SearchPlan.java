package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.ilp.IlpSolver;
import org.jspecify.annotations.Nullable;

/**
 * The course of a search. New tasks are made only at a merge, while fewer than a fixed number are open. With an effort,
 * and in the paper's strategy, results are merged strictly in the order of their tasks, so that the course depends on
 * neither timing nor the number of workers. Otherwise they are merged as they come, and a slow task holds up no other.
 */
public final class SearchPlan {
    /** One unit of {@code --effort}, and the fewest open tasks: enough for a desktop's cores. */
    public static final int TASKS_PER_ROUND = 16;

    /** Tasks without a gain before a search without {@code --effort} gives up. */
    private static final int PATIENCE = 240;

    /** The heuristics close most gaps within this many, which spares the ILP. */
    private static final int TASKS_BEFORE_PROOFS = 32;

    /** Bounds the coordinator's memory with thousands of workers. */
    private static final int MOST_OPEN_TASKS = 4096;

    private final SearchState state;
    private final OrderedJobs search = new OrderedJobs(0);
    private final OrderedJobs ilp = new OrderedJobs(1);
    private final List<Job> fresh = new ArrayList<>();
    private Phase phase = Phase.OPENING;
    private int turn;
    private int searchers;
    private long optionalTasks;
    private int gainsSeen;
    private long lastGainAt;

    public SearchPlan(Instance instance, PlanSettings settings) {
        state = new SearchState(instance, settings);
        beginPhase();
        refill();
    }

    /** Runs a whole search on the calling thread. */
    public static Incumbent solve(Problem problem, PlanSettings settings, IlpSolver ilpSolver) {
        return solve(Workspace.of(problem).forTask(ilpSolver, Score.WORST), settings, best -> false);
    }

    /** Ends early once the best so far is enough. */
    static Incumbent solve(Workspace workspace, PlanSettings settings, Predicate<Incumbent> isEnough) {
        SearchPlan plan = new SearchPlan(workspace.instance(), settings);
        ResultCheck check = new ResultCheck(workspace.instance());
        Deque<Job> jobs = new ArrayDeque<>(plan.takeNewJobs());
        while (plan.stopReason().isEmpty() && !isEnough.test(plan.incumbent())) {
            Job job = jobs.remove();
            Object result = job.task().run(workspace.forTask(workspace.ilp(), plan.cutoff(job.task())));
            check.objection(job.task(), result).ifPresent(fault -> {
                throw new IllegalStateException("a " + job.task().kind() + " task went wrong: " + fault);
            });
            plan.complete(job.id(), result);
            jobs.addAll(plan.takeNewJobs());
        }
        return plan.incumbent();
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

    /** See {@link Task#cutoff}. */
    public Score cutoff(Task<?> task) {
        return task.cutoff(state);
    }

    /** Takes a result that has passed the {@link ResultCheck}. */
    public void complete(long job, Object result) {
        search.accept(job, result);
        ilp.accept(job, result);
        for (OrderedJobs.Finished next = poll(); next != null; next = poll()) {
            next.merge(state);
            if (state.incumbent.gains() != gainsSeen) {
                gainsSeen = state.incumbent.gains();
                lastGainAt = position();
            }
            refill();
        }
    }

    /** Goes on without an ILP job that no worker can run. */
    public void skip(Job job) {
        complete(job.id(), OrderedJobs.Skipped.INSTANCE);
    }

    /** Empty while there is work to do. */
    public Optional<StopReason> stopReason() {
        if (isProven()) {
            return Optional.of(StopReason.OPTIMAL);
        }
        if (search.size() > 0 || ilp.size() > 0) {
            return Optional.empty();
        }
        return Optional.of(isReproducible() ? StopReason.EFFORT : StopReason.NO_PROGRESS);
    }

    /** When a search is cut short, schedules that wait for their turn count too, unless it must resume on its exact course. */
    public void salvage() {
        if (!isReproducible() || state.incumbent.schedule().isEmpty()) {
            search.early().forEach(finished -> finished.salvage(state));
        }
    }

    private boolean isProven() {
        return phase != Phase.OPENING && state.incumbent.isOptimal();
    }

    private OrderedJobs.@Nullable Finished poll() {
        if (isProven()) {
            return null;
        }
        OrderedJobs.Finished next = search.poll(isReproducible() || state.settings.paperOnly());
        // With --effort the two streams take turns, since their interleaving would depend on timing.
        return next != null || (isReproducible() && search.size() > 0) ? next : ilp.poll(isReproducible());
    }

    private boolean isReproducible() {
        return state.settings.effort().isPresent();
    }

    private void refill() {
        issueSearch();
        while (phase != Phase.SEARCH && search.size() == 0) {
            phase = phase.next();
            beginPhase();
            issueSearch();
        }
        boolean proofsMayStart = phase == Phase.SEARCH
                && (search.size() == 0 || (!isReproducible() && position() > TASKS_BEFORE_PROOFS));
        if (proofsMayStart && ilp.size() == 0) {
            for (Subsolver subsolver : Subsolvers.active(state)) {
                subsolver.offerProofs().forEach(task -> fresh.add(ilp.issue(task)));
            }
            issueSearch();
        }
    }

    private void beginPhase() {
        Subsolvers.active(state).forEach(subsolver -> subsolver.begin(phase));
    }

    private void issueSearch() {
        while (!isProven() && search.size() < width()) {
            Task<?> task = state.agenda.isEmpty() ? optionalTask() : state.agenda.remove();
            if (task == null) {
                return;
            }
            fresh.add(search.issue(task));
        }
    }

    private @Nullable Task<?> optionalTask() {
        // The paper's chains start at once, and end by themselves.
        if (!state.settings.paperOnly() && phase != Phase.SEARCH) {
            return null;
        }
        List<Class<? extends Subsolver>> turns = Subsolvers.turns(state.settings, isEffortSpent());
        for (int passes = 0; passes < turns.size(); passes++) {
            Task<?> task = state.subsolver(turns.get(turn++ % turns.size())).offer();
            if (task != null) {
                optionalTasks++;
                return task;
            }
        }
        return null;
    }

    private boolean isEffortSpent() {
        return isReproducible()
                ? optionalTasks
                        >= (long) TASKS_PER_ROUND * state.settings.effort().getAsInt()
                : position() - lastGainAt > Math.max(lastGainAt, Math.max(PATIENCE, 2L * width()));
    }

    /** How many tasks may be open. A wider plan feeds more workers, and reacts later to what they find. */
    private int width() {
        int wanted = isReproducible() ? state.settings.effort().getAsInt() / 2 : 4 * searchers;
        return Math.max(TASKS_PER_ROUND, Math.min(MOST_OPEN_TASKS, wanted));
    }
}
