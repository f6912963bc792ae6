package org.flexslot.solver.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.problem.Problem;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.Instance;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.schedule.QuickSchedule;
import org.flexslot.solver.slots.LoadModel;
import org.jspecify.annotations.Nullable;

/** A first schedule, and the figures that need no assignment. */
public final class Opening implements Subsolver {
    /** The schedule without variants is only quoted, so it may be rough. */
    private static final int COMPARISON_EFFORT = 50;

    private final SearchState state;

    /** It waits for the search proper, since each phase before that would wait for it. */
    private @Nullable CompareWithoutVariants comparison;

    /** Finds a first schedule fast. */
    public record FirstSchedule(List<Assignment> hints, long wiringWork, long seed) implements BuildTask {
        @Override
        public String kind() {
            return "first-schedule";
        }

        @Override
        public Built run(Workspace workspace) {
            return Built.of(
                    workspace,
                    QuickSchedule.of(
                            workspace.instance(),
                            workspace.loadModel(),
                            workspace.leastDemand(),
                            hints,
                            wiringWork,
                            0,
                            seed));
        }
    }

    public record Demands(List<Integer> byEcu, LowerBound bound, int singleChannelBound) {}

    /** Finds what each sender fills on its own. */
    public record BoundSenders() implements StrategyTask<Demands> {
        /** Dashboards know the task by this label. */
        @Override
        public String kind() {
            return "survey";
        }

        @Override
        public Demands run(Workspace workspace) {
            Instance instance = workspace.instance();
            int[] demand = workspace.leastDemand();
            int singleChannel = instance.problem().hasBaseline()
                    ? SenderBounds.singleChannel(instance)
                    : SenderBounds.stacked(instance, demand);
            return new Demands(
                    Arrays.stream(demand).boxed().toList(), SenderBounds.overall(instance, demand), singleChannel);
        }

        @Override
        public Stream<String> faults(ResultCheck check, Demands demands) {
            return check.demandFaults(demands.byEcu());
        }

        @Override
        public void merge(SearchState state, Demands demands) {
            state.leastDemand = demands.byEcu();
            state.incumbent.raise(demands.bound());
            state.incumbent.noteSingleChannelBound(demands.singleChannelBound());
        }
    }

    /** Schedules everything as if there were one variant, for comparison. */
    public record CompareWithoutVariants(long seed) implements StrategyTask<Integer> {
        /** Dashboards know the task by this label. */
        @Override
        public String kind() {
            return "flatten";
        }

        @Override
        public Integer run(Workspace workspace) {
            Instance oneCar = workspace.instance().withoutVariants();
            return QuickSchedule.of(oneCar, new LoadModel(oneCar), SenderBounds.demand(oneCar), COMPARISON_EFFORT, seed)
                    .slots();
        }

        @Override
        public Stream<String> faults(ResultCheck check, Integer slots) {
            return ResultCheck.countFaults(slots);
        }

        @Override
        public void merge(SearchState state, Integer slots) {
            state.incumbent.noteSlotsWithoutVariants(slots);
        }
    }

    Opening(SearchState state) {
        this.state = state;
    }

    @Override
    public void begin(Phase phase) {
        if (phase == Phase.SEARCH && comparison != null) {
            state.agenda.add(comparison);
        }
        if (phase != Phase.OPENING) {
            return;
        }
        if (!state.settings.paperOnly()) {
            // Where the best assignment is about to be known, a good one would only keep it waiting.
            long wiringWork = state.enumeratesQuickly() ? 0 : QuickSchedule.FIRST_WIRING_WORK;
            state.agenda.add(new FirstSchedule(state.hints, wiringWork, state.nextSeed()));
        }
        state.agenda.add(new BoundSenders());
        // Of several designs only the winner is compared, when the plan closes.
        if (state.isAlone && isComparable(state.instance.problem())) {
            comparison = new CompareWithoutVariants(state.nextSeed());
        }
    }

    static boolean isComparable(Problem problem) {
        return problem.network().variants().size() > 1 && !problem.extendsABus();
    }
}
