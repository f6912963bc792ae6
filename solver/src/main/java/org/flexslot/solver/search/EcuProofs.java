package org.flexslot.solver.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexslot.model.Arithmetic;
import org.flexslot.model.schedule.Schedule;
import org.flexslot.solver.bound.SenderBounds;
import org.flexslot.solver.ilp.IlpOutcome;
import org.flexslot.solver.ilp.PackingModel;
import org.flexslot.solver.schedule.Packing;
import org.flexslot.solver.slots.Candidate;

/** With {@code --prove}, solves the packing of each one-port ECU whose slots exceed its bound. */
final class EcuProofs implements Subsolver {
    private final SearchState state;
    private boolean packingsOffered;

    private boolean boundsRose;

    /** The dual bound of the packing model, and its solution if offsets could be found for that. */
    record ProvenPacking(int bound, List<Packing> packings) {}

    /** Solves the packing of one ECU, in its share of the time that is left. */
    record ProvePacking(Packing start, int leastDemand, double timeShare, int nodeLimit)
            implements StrategyTask<ProvenPacking> {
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
            state.subsolver(EcuProofs.class).onPacking(start.ecu(), proven);
        }
    }

    EcuProofs(SearchState state) {
        this.state = state;
    }

    @Override
    public List<Task<?>> offerProofs() {
        if (boundsRose) {
            boundsRose = false;
            state.incumbent.raise(SenderBounds.overall(state.instance, Workspace.array(state.leastDemand)));
            state.demandRevisions++;
        }
        boolean isDue = state.settings.prove() && !packingsOffered && !state.instance.sharesSlotsByCycle();
        packingsOffered = true;
        return isDue ? packingTasks() : List.of();
    }

    private List<Task<?>> packingTasks() {
        List<Packing> open = state.packings.above(state.leastDemand).toList();
        List<Task<?>> tasks = new ArrayList<>();
        for (Packing packing : open) {
            double timeShare = 1.0 / (open.size() - tasks.size() + 1);
            tasks.add(new ProvePacking(packing, state.leastDemand.get(packing.ecu()), timeShare, state.ilpNodeLimit()));
        }
        return tasks;
    }

    private void onPacking(int ecu, ProvenPacking proven) {
        if (proven.bound() > state.leastDemand.get(ecu)) {
            List<Integer> demand = new ArrayList<>(state.leastDemand);
            demand.set(ecu, proven.bound());
            state.leastDemand = List.copyOf(demand);
            boundsRose = true;
        }
        for (Packing packing : proven.packings()) {
            if (state.packings.offer(packing)) {
                state.incumbent.noteGain();
                state.wirings.bestFirst().stream()
                        .limit(1)
                        .map(Candidate::assignment)
                        .forEach(state.wishes::add);
                state.incumbent.schedule().map(Schedule::assignment).ifPresent(state.wishes::add);
            }
        }
    }
}
