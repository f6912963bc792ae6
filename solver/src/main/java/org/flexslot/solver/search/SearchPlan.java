package org.flexslot.solver.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flexslot.model.problem.Designs;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.ilp.IlpSolver;
import org.jspecify.annotations.Nullable;

/**
 * The course of a run, from the first PDU to the polish. New tasks are made only at a merge, while fewer than a fixed number
 * are open. With an effort, and in the paper's strategy, results are merged strictly in the order of their tasks, so that
 * the course depends on neither timing nor the number of workers. Otherwise they are merged as they come, and a slow task
 * holds up no other.
 */
public final class SearchPlan {
    /** One unit of {@code --effort}, and the fewest open tasks: enough for a desktop's cores. */
    public static final int TASKS_PER_ROUND = 16;

    /** Bounds the coordinator's memory with thousands of workers. */
    private static final int MOST_OPEN_TASKS = 4096;

    private final Designs designs;
    private final PlanSettings settings;
    private final Race race;
    private final OrderedJobs search = new OrderedJobs(0);
    private final OrderedJobs ilp = new OrderedJobs(1);
    private final List<Job> fresh = new ArrayList<>();
    private final List<Long> withdrawn = new ArrayList<>();
    private int searchers;

    /** Not saved, so that a plan which was cut short goes on where it was. */
    private transient @Nullable Closing closing;

    private transient @Nullable Instance stated;

    public SearchPlan(Designs designs, PlanSettings settings, Optional<HeadStart> headStart) {
        this.designs = designs;
        this.settings = settings;
        race = new Race(designs, settings, headStart);
        refill();
    }

    /** Runs the search of one problem on the calling thread. */
    public static Incumbent solve(Problem problem, PlanSettings settings, IlpSolver ilpSolver) {
        return solve(Designs.of(problem, Designs.Purpose.MEASURE), settings, ilpSolver, () -> false, best -> false)
                .incumbent();
    }

    /** Runs a whole plan on the calling thread. */
    public static Standings solve(Designs designs, PlanSettings settings, IlpSolver ilpSolver) {
        return solve(designs, settings, ilpSolver, () -> false, best -> false).standings();
    }

    /** Ends early once the best so far is enough. */
    static SearchPlan solve(
            Designs designs,
            PlanSettings settings,
            IlpSolver ilpSolver,
            BooleanSupplier cancelled,
            Predicate<Incumbent> isEnough) {
        SearchPlan plan = new SearchPlan(designs, settings, Optional.empty());
        Map<Integer, Workspace> workspaces = new HashMap<>();
        Deque<Job> jobs = new ArrayDeque<>(plan.takeNewJobs());
        while (plan.stopReason().isEmpty() && !isEnough.test(plan.incumbent())) {
            Job job = jobs.remove();
            Workspace workspace = workspaces.computeIfAbsent(
                    job.problem(), number -> Workspace.of(plan.problem(number)).cancelledBy(cancelled));
            Object result = job.task().run(workspace.forTask(ilpSolver, plan.cutoff(job)));
            plan.checkOf(job).objection(job.task(), result).ifPresent(fault -> {
                throw new IllegalStateException("a " + job.task().kind() + " task went wrong: " + fault);
            });
            plan.complete(job.id(), result);
            jobs.addAll(plan.takeNewJobs());
            List<Long> gone = plan.takeWithdrawnJobs();
            jobs.removeIf(waiting -> gone.contains(waiting.id()));
        }
        return plan;
    }

    /** What the jobs of this number run on. */
    public Problem problem(int number) {
        return number == Job.STATED ? designs.problem() : instance(number).problem();
    }

    private Instance instance(int number) {
        if (number != Job.STATED) {
            return race.contender(number - 1).state().instance;
        } else if (stated == null) {
            stated = Instance.of(designs.problem());
        }
        return stated;
    }

    /** Safe to use on any thread. */
    public ResultCheck checkOf(Job job) {
        return new ResultCheck(instance(job.problem()));
    }

    /** That of the leading design. */
    public Incumbent incumbent() {
        return race.leader().flatMap(Contender::incumbent).orElseGet(Incumbent::new);
    }

    /** The leading design's schedule as the search has it, without the polish. */
    public Optional<BestSchedule> leader() {
        return race.leader().flatMap(Contender::best);
    }

    public Standings standings() {
        return race.standings(leader().map((closing != null ? closing : new Closing(StopReason.FAILED))::applyTo));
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

    /** The ids of the jobs that have become needless since the last call. Take the new ones first. */
    public List<Long> takeWithdrawnJobs() {
        List<Long> ids = List.copyOf(withdrawn);
        withdrawn.clear();
        return ids;
    }

    /** Lines for the user on what the plan has begun since the last call. */
    public List<String> takeNews() {
        return race.takeNews();
    }

    /** For a plan that was read from a checkpoint: all its jobs without a result count as new. */
    public void reopen() {
        race.restore();
        fresh.clear();
        withdrawn.clear();
        Stream.concat(search.awaited(), ilp.awaited()).forEach(fresh::add);
        refill();
    }

    /** See {@link StrategyTask#cutoff}. */
    public Score cutoff(Job job) {
        return job.task() instanceof StrategyTask<?> task
                ? search.find(job.id())
                        .map(open -> task.cutoff(race.contender(open.owner()).state()))
                        .orElse(Score.WORST)
                : Score.WORST;
    }

    /** Takes a result that has passed the {@link ResultCheck}. */
    public void complete(long job, Object result) {
        if (closing != null) {
            closing.accept(job, result);
            return;
        }
        search.accept(job, result);
        ilp.accept(job, result);
        while (mergeNext()) {
            refill();
        }
    }

    /** Goes on without an ILP job that no worker can run. */
    public void skip(Job job) {
        complete(job.id(), OrderedJobs.Skipped.INSTANCE);
    }

    /** Empty while there is work to do. */
    public Optional<StopReason> stopReason() {
        return Optional.ofNullable(closing)
                .filter(last -> last.awaited().findAny().isEmpty())
                .map(Closing::reason);
    }

    /** Before a search is cut short: schedules that wait for their turn count too, unless it must resume on its exact course. */
    public void salvage() {
        if (closing == null && (!isReproducible() || incumbent().schedule().isEmpty())) {
            search.early()
                    .filter(finished -> finished.owner() != Race.NOBODY)
                    .forEach(finished -> race.contender(finished.owner()).salvage(finished.task(), finished.result()));
        }
    }

    /** Ends the search with what it has. Its open jobs are withdrawn, and stay in its checkpoint. */
    public void cutShort(StopReason reason) {
        if (closing == null) {
            Stream.concat(search.awaited(), ilp.awaited()).map(Job::id).forEach(withdrawn::add);
            close(reason, false);
        }
    }

    private void close(StopReason reason, boolean hasTime) {
        Closing last = new Closing(reason);
        closing = last;
        race.leader()
                .filter(winner -> winner.hasSchedule() && designs.purpose() == Designs.Purpose.BUILD)
                .ifPresent(winner -> {
                    if (!settings.paperOnly()) {
                        fresh.add(last.issue(
                                winner.problem(),
                                new Closing.PolishWinner(
                                        winner.best().orElseThrow().scored())));
                    }
                    if (hasTime
                            && Opening.isComparable(designs.problem())
                            && winner.state().incumbent.slotsWithoutVariants() == 0) {
                        fresh.add(last.issue(winner.problem(), new Opening.CompareWithoutVariants(settings.seed())));
                    }
                });
    }

    private boolean mergeNext() {
        boolean inOrder = isReproducible() || settings.paperOnly();
        OrderedJobs.Finished next = inOrder
                ? search.pollInOrder()
                : search.poll(
                        owner -> owner != Race.NOBODY && race.contender(owner).keepsOrder());
        boolean isProof = next == null;
        // With --effort the two streams take turns, since their interleaving would depend on timing.
        if (isProof && (!isReproducible() || search.size() == 0)) {
            next = isReproducible() ? ilp.pollInOrder() : ilp.poll(owner -> false);
        }
        if (next != null) {
            race.merge(next, isProof);
        }
        return next != null;
    }

    private boolean isReproducible() {
        return settings.effort().isPresent();
    }

    private void refill() {
        do {
            for (int retired : race.takeRetired()) {
                withdrawn.addAll(search.withdraw(retired));
                withdrawn.addAll(ilp.withdraw(retired));
            }
            issueSearch();
            race.proofs().forEach(offer -> fresh.add(ilp.issue(offer)));
            issueSearch();
        } while (isIdle() && race.advance());
        if (isIdle()) {
            close(
                    incumbent().isOptimal()
                            ? StopReason.OPTIMAL
                            : isReproducible() ? StopReason.EFFORT : StopReason.NO_PROGRESS,
                    true);
        }
    }

    private boolean isIdle() {
        return search.size() == 0 && ilp.size() == 0;
    }

    private void issueSearch() {
        while (search.size() < width()) {
            Race.Offer offer = race.next(width());
            if (offer == null) {
                return;
            }
            fresh.add(search.issue(offer));
        }
    }

    /** How many tasks may be open. A wider plan feeds more workers, and reacts later to what they find. */
    private int width() {
        int wanted = isReproducible() ? settings.effort().getAsInt() / 2 : 4 * searchers;
        return Math.max(TASKS_PER_ROUND, Math.min(MOST_OPEN_TASKS, wanted));
    }
}
