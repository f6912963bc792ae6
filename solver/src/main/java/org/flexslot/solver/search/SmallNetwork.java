package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Grouping;
import org.flexslot.model.problem.Transmission;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.model.schedule.Score;
import org.flexslot.solver.Instance;
import org.flexslot.solver.ilp.FlowModel;
import org.flexslot.solver.schedule.ScheduleBuilder;
import org.flexslot.solver.schedule.ScheduleSqueezer;
import org.flexslot.solver.slots.Candidate;
import org.flexslot.solver.slots.SlotEnumeration;
import org.jspecify.annotations.Nullable;

/**
 * Settles a small network assignment by assignment. Each that could beat the best schedule is either squeezed into fewer
 * slots, or shown by the ILP to need as many. The least bound among them holds for the network.
 */
final class SmallNetwork implements Subsolver {
    /** Only the cheapest are listed, so the bound cannot pass the cost of the last. */
    private static final int MOST_ASSIGNMENTS = 256;

    /** The work of the first tries at an assignment, of which most succeed soon or never. */
    private static final long SQUEEZE_WORK = 2_000_000;

    /** Tries, each longer, after which an assignment is given up. */
    private static final int MOST_SQUEEZES = 64;

    /** ILP tasks in a row; more would keep proving what a shorter schedule has made needless. */
    private static final int PROOFS_AT_ONCE = 4;

    private final SearchState state;

    /** The cheapest assignments, with what is proven of each. */
    private final List<Candidate> candidates = new ArrayList<>();

    private int[] squeezes = {};
    private int[] proofs = {};

    /** No assignment that is not listed takes fewer slots. */
    private int leastUnlisted;

    /** Lists the assignments that cost at most so many slots, the cheapest first. */
    record ListAssignments(List<Integer> demand, int slotLimit) implements StrategyTask<List<Candidate>> {
        @Override
        public String kind() {
            return "list-assignments";
        }

        @Override
        public List<Candidate> run(Workspace workspace) {
            return new SlotEnumeration(
                            workspace.instance(), workspace.loadModel(), Workspace.array(demand), MOST_ASSIGNMENTS)
                    .cheapest(0, 1, slotLimit);
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Candidate> listed) {
            return check.candidateFaults(listed);
        }

        @Override
        public void merge(SearchState state, List<Candidate> listed) {
            state.subsolver(SmallNetwork.class).onList(listed, slotLimit);
        }
    }

    /** Takes one slot after the other off an assignment, from the most to the least. Yields the last success, if any. */
    record Squeeze(Assignment assignment, int most, int least, long work, long seed)
            implements StrategyTask<List<Built>> {
        @Override
        public String kind() {
            return "squeeze";
        }

        @Override
        public List<Built> run(Workspace workspace) {
            Instance stated = workspace.instance();
            Grouping grouping = stated.problem().loose().count() == 0
                    ? Grouping.NONE
                    : new ScheduleBuilder(stated, assignment, List.of(), 100, seed)
                            .build()
                            .grouping();
            Instance instance = stated.groupedBy(grouping);
            List<Schedule> best = List.of();
            for (int slots = most; slots >= least; slots = best.get(0).slots() - 1) {
                Optional<Schedule> found = ScheduleSqueezer.squeeze(instance, assignment, slots, work, seed);
                if (found.isEmpty()) {
                    break;
                }
                best = List.of(found.get().withGrouping(grouping));
            }
            return best.stream().map(schedule -> Built.of(workspace, schedule)).toList();
        }

        @Override
        public Stream<String> faults(ResultCheck check, List<Built> found) {
            return found.stream().flatMap(built -> built.faults(check));
        }

        @Override
        public void merge(SearchState state, List<Built> found) {
            found.forEach(built -> built.offerTo(state, this));
        }

        @Override
        public Score cutoff(SearchState state) {
            return state.incumbent.score();
        }
    }

    /** Yields the slots that an assignment needs, or one more than the most if it needs more. */
    record ProveAssignment(
            int index,
            Candidate candidate,
            List<Integer> demand,
            int resolution,
            int most,
            double timeShare,
            int nodeLimit)
            implements StrategyTask<Integer> {
        @Override
        public String kind() {
            return "ilp-assignment";
        }

        @Override
        public Integer run(Workspace workspace) {
            return FlowModel.of(
                            workspace.instance(),
                            candidate.assignment(),
                            Workspace.array(demand),
                            resolution,
                            candidate.slots(),
                            most)
                    .map(model ->
                            workspace.ilp().solve(model, timeShare, nodeLimit).dualBound())
                    .map(bound -> Arithmetic.ceilBound(Math.min(most + 1, bound)))
                    .orElse(0);
        }

        @Override
        public Stream<String> faults(ResultCheck check, Integer slots) {
            return ResultCheck.countFaults(slots);
        }

        @Override
        public void merge(SearchState state, Integer slots) {
            state.subsolver(SmallNetwork.class).onProof(index, slots);
        }
    }

    SmallNetwork(SearchState state) {
        this.state = state;
    }

    @Override
    public void begin(Phase phase) {
        if (phase == Phase.FIRST_BUILDS
                && state.isSmall()
                && !state.network().hasFastPdus()
                && state.enumeratesQuickly()) {
            state.agenda.add(new ListAssignments(state.leastDemand, state.incumbent.slots() - 1));
        }
    }

    private void onList(List<Candidate> listed, int slotLimit) {
        candidates.addAll(listed);
        squeezes = new int[listed.size()];
        proofs = new int[listed.size()];
        leastUnlisted = listed.size() < MOST_ASSIGNMENTS
                ? slotLimit + 1
                : listed.get(listed.size() - 1).slots();
    }

    /** Those that the ILP has failed to rule out are the likeliest to succeed. */
    @Override
    public @Nullable Task<?> offer() {
        return open().filter(i -> squeezes[i] < MOST_SQUEEZES)
                .min(Comparator.comparingDouble(i -> (1.0 + squeezes[i])
                        * (1
                                + candidates.get(i).slots()
                                - state.incumbent.bound().slots())
                        / (1 + 3 * proofs[i])))
                .map(this::squeeze)
                .orElse(null);
    }

    private Task<?> squeeze(int i) {
        Candidate candidate = candidates.get(i);
        long work = SQUEEZE_WORK * (1 + squeezes[i]++ / 4);
        return new Squeeze(
                candidate.assignment(), state.incumbent.slots() - 1, candidate.slots(), work, state.nextSeed());
    }

    /** All go through the coarse model before any goes through the fine one. */
    @Override
    public List<Task<?>> offerProofs() {
        int finest = state.network().transmissions().stream()
                .mapToInt(Transmission::period)
                .max()
                .orElse(1);
        int[] resolutions = IntStream.of(1, finest).distinct().toArray();
        List<Integer> next = open().filter(i -> state.settings.prove() && proofs[i] < resolutions.length)
                .sorted(Comparator.<Integer>comparingInt(i -> proofs[i])
                        .thenComparingInt(i -> candidates.get(i).slots()))
                .toList();
        return next.stream()
                .limit(PROOFS_AT_ONCE)
                .<Task<?>>map(i -> new ProveAssignment(
                        i,
                        candidates.get(i),
                        state.leastDemand,
                        resolutions[proofs[i]++],
                        state.incumbent.slots() - 1,
                        next.size() == 1 && proofs[i] == resolutions.length ? 1 : 0.5,
                        state.ilpNodeLimit()))
                .toList();
    }

    private void onProof(int i, int slots) {
        Candidate known = candidates.get(i);
        candidates.set(i, new Candidate(known.assignment(), Math.max(slots, known.slots()), known.tightness()));
        state.raise(
                candidates.stream().mapToInt(Candidate::slots).reduce(leastUnlisted, Math::min), LowerBound.Source.ILP);
        if (isOpen(i)) {
            state.agenda.add(squeeze(i));
        }
    }

    private Stream<Integer> open() {
        return IntStream.range(0, candidates.size()).filter(this::isOpen).boxed();
    }

    private boolean isOpen(int i) {
        return state.network().bus().idOfSlot(candidates.get(i).slots()) < state.incumbent.slots();
    }
}
