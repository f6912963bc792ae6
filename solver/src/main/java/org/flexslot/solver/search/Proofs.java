package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.flexslot.model.problem.Assignment;
import org.flexslot.model.schedule.LowerBound;
import org.flexslot.solver.Arithmetic;
import org.flexslot.solver.SearchParameters;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.ilp.IlpOutcome;
import org.flexslot.solver.ilp.PackingModel;
import org.flexslot.solver.ilp.SlotModel;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.slots.Candidate;

/** The ILP tasks of {@code --prove}: first the ECUs whose packing and bound differ, then the assignment model. */
final class Proofs implements Subsolver {
    private final SearchState state;
    private boolean packingsOffered;
    private boolean assignmentOffered;
    private boolean boundsRose;

    /** The dual bound of the packing model, and its solution if offsets could be found for that. */
    record ProvenPacking(int bound, List<Packing> packings) {}

    /** Solves the packing of one ECU, in its share of the time that is left. */
    record ProvePacking(Packing start, int leastDemand, double timeShare, int nodeLimit)
            implements Task<ProvenPacking> {
        @Override
        public String kind() {
            return "ilp-packing";
        }

        @Override
        public ProvenPacking run(Workspace workspace) {
            Optional<PackingModel> model = PackingModel.of(workspace.instance(), start, leastDemand);
            if (model.isEmpty()) {
                return new ProvenPacking(0, List.of());
            }
            IlpOutcome outcome = workspace.ilp().solve(model.get().model(), timeShare, nodeLimit);
            return new ProvenPacking(
                    Arithmetic.ceilBound(outcome.dualBound()),
                    model.get().decode(outcome.solution()).stream().toList());
        }

        @Override
        public Stream<String> faults(ResultCheck check, ProvenPacking proven) {
            return proven.packings().stream().flatMap(check::packingFaults);
        }

        @Override
        public void merge(SearchState state, ProvenPacking proven) {
            state.subsolver(Proofs.class).onPacking(start.ecu(), proven);
        }
    }

    /** The dual bound of the assignment model, and its best solution. */
    record ProvenAssignment(int bound, Candidate best) {}

    /** Solves the slot-level assignment model. */
    record ProveAssignment(List<Integer> demand, Assignment start, int knownBound, int nodeLimit)
            implements Task<ProvenAssignment> {
        @Override
        public String kind() {
            return "ilp-assignment";
        }

        @Override
        public ProvenAssignment run(Workspace workspace) {
            SlotModel model = new SlotModel(
                    workspace.instance(), workspace.loadModel(), Workspace.array(demand), start, knownBound);
            IlpOutcome outcome = workspace.ilp().solve(model.model(), 1, nodeLimit);
            return new ProvenAssignment(Arithmetic.ceilBound(outcome.dualBound()), model.decode(outcome.solution()));
        }

        @Override
        public Stream<String> faults(ResultCheck check, ProvenAssignment proven) {
            return check.wiringFaults(proven.best().assignment());
        }

        @Override
        public void merge(SearchState state, ProvenAssignment proven) {
            // The model starts from the known bound, which is a slot id already.
            state.raise(proven.bound() > knownBound ? proven.bound() : 0, LowerBound.Source.ILP);
            if (proven.best().slots() < state.incumbent.slots()) {
                state.agenda.add(state.subsolver(Builds.class).of(proven.best().assignment()));
            }
        }
    }

    Proofs(SearchState state) {
        this.state = state;
    }

    @Override
    public List<Task<?>> offerProofs() {
        if (!state.settings.prove() || assignmentOffered) {
            return List.of();
        }
        List<Task<?>> packings = packingsOffered ? List.of() : packingTasks();
        packingsOffered = true;
        return packings.isEmpty() ? assignmentTasks() : packings;
    }

    private List<Task<?>> packingTasks() {
        List<Packing> open = state.instance.sharesSlotsByCycle()
                ? List.of()
                : state.subsolver(EcuPackings.class).aboveBound().toList();
        List<Task<?>> tasks = new ArrayList<>();
        for (Packing packing : open) {
            double timeShare = 1.0 / (open.size() - tasks.size() + 1);
            tasks.add(new ProvePacking(packing, state.leastDemand.get(packing.ecu()), timeShare, nodeLimit()));
        }
        return tasks;
    }

    private List<Task<?>> assignmentTasks() {
        assignmentOffered = true;
        BoundSearch bounds = state.subsolver(BoundSearch.class);
        if (boundsRose) {
            state.incumbent.raise(SenderBounds.overall(state.instance, Workspace.array(state.leastDemand)));
            bounds.renew();
        }
        // Enumeration has solved this very model already.
        return bounds.isExact()
                ? List.of()
                : List.of(new ProveAssignment(
                        state.leastDemand,
                        state.incumbent.schedule().orElseThrow().assignment(),
                        state.incumbent.bound().slots(),
                        nodeLimit()));
    }

    private int nodeLimit() {
        OptionalInt effort = state.settings.effort();
        long perRound = SearchParameters.DEFAULT.plan().nodesPerRound();
        return effort.isPresent()
                ? (int) Math.min(Integer.MAX_VALUE, (1L + effort.getAsInt()) * perRound)
                : Integer.MAX_VALUE;
    }

    private void onPacking(int ecu, ProvenPacking proven) {
        if (proven.bound() > state.leastDemand.get(ecu)) {
            List<Integer> demand = new ArrayList<>(state.leastDemand);
            demand.set(ecu, proven.bound());
            state.leastDemand = List.copyOf(demand);
            boundsRose = true;
        }
        EcuPackings packings = state.subsolver(EcuPackings.class);
        List<Integer> before = packings.demand();
        packings.keepBest(proven.packings());
        if (!packings.demand().equals(before)) {
            state.agenda.add(state.subsolver(Builds.class).next(false));
        }
    }
}
